import { bisect } from '../../../compiler/core/ranges';
import type { BuiltFile } from '../built-files';
import { firstTraceOf, type Part } from './parts';

/** A text belongs to the last mapping before it, if that is no further away than this. */
const LONGEST_TOKEN = 200;

/** Says of the places in one built file whether their text is innocent: from a package, or put together from live text. */
export class Origins {
  private readonly offsets: number[];
  private readonly innocent: Set<number>;

  constructor(
    private readonly file: BuiltFile,
    parts: Part[],
  ) {
    this.offsets = parts.flatMap(({ mappings }) => mappings.built).sort((a, b) => a - b);
    this.innocent = new Set(parts.flatMap((part) => innocentIn(part, file)));
  }

  explains(offset: number): boolean {
    const { offsets, innocent, file } = this;
    const last = offsets[bisect(offsets.length, (index) => offsets[index]! > offset) - 1];
    if (last === undefined || offset - last >= LONGEST_TOKEN) return false;
    return innocent.has(last) && !/[\n;]/.test(file.text().slice(last, offset));
  }
}

/**
 * The mappings at which the built text may look like a loss by chance: in a package, in a stylesheet, whose names Sass
 * composes, and at a string, which a minifier may have joined to the next. At a name of ours it may be an inlined constant.
 */
function innocentIn(part: Part, file: BuiltFile): number[] {
  const { built, lines, columns } = part.mappings;
  if (part.identity.kind === 'package') return built;
  const text = firstTraceOf(part)?.text;
  if (!text) return [];
  return built.filter((_, index) => {
    const offset = text.tokenAt(lines[index]!, columns[index]!);
    return file.code === 'style' || (typeof offset === 'number' && `"'\``.includes(text.text[offset]!));
  });
}
