import { withEmptyLines } from '../core/empty-lines';
import { spacesFor } from '../core/lines';
import { bisect, type Range, subtract, union } from '../core/ranges';
import type { Source } from '../core/source';
import { type Edit, splice } from '../core/splicer';

/**
 * A file as the build has it, with every character that stays in its place and spaces for the rest. What the repairs
 * write takes the room of removed text. Text that a directive adds has no room, and is left out.
 */
export function blankedText(file: Source, expanded: Source, edits: readonly Edit[]): string {
  if (expanded !== file) return redactedSources(expanded, union(edits), file).get(file.filename)!;
  let blanked = '';
  let cursor = 0;
  for (const edit of withEmptyLines(file.text, edits)) {
    const spaces = spacesFor(file.text, edit);
    blanked += file.text.slice(cursor, edit.start);
    blanked += edit.text ? spaces.replace(' '.repeat(edit.text.length), edit.text) : spaces;
    cursor = edit.end;
  }
  return blanked + file.text.slice(cursor);
}

/** The files that a text was made from, each with spaces in place of all that does not reach the output. */
export function redactedSources(expanded: Source, drops: readonly Range[], main: Source): Map<string, string> {
  const kept = new Map<Source, Range[]>([[main, []]]);
  const follow = (source: Source, range: Range): void => {
    const { pieces } = source;
    if (!pieces) return void (kept.get(source)?.push(range) ?? kept.set(source, [range]));
    for (
      let index = Math.max(0, bisect(pieces.length, (at) => pieces[at]!.at > range.start) - 1);
      (pieces[index]?.at ?? Infinity) < range.end;
      index++
    ) {
      const { at, copied, source: from, offset } = pieces[index]!;
      const [start, end] = [Math.max(range.start, at), Math.min(range.end, pieces[index + 1]?.at ?? Infinity)];
      follow(from, copied ? { start: offset + start - at, end: offset + end - at } : { start: offset, end: offset });
    }
  };
  for (const range of subtract({ start: 0, end: expanded.text.length }, drops)) follow(expanded, range);

  return new Map(
    Array.from(kept, ([source, ranges]) => {
      const lost = subtract({ start: 0, end: source.text.length }, union(ranges));
      return [
        source.filename,
        splice(
          source,
          lost.map((range) => ({ ...range, text: spacesFor(source.text, range) })),
        ).text,
      ];
    }),
  );
}
