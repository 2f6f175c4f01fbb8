import { groupBy } from '../../compiler/core/groups';
import { type Range, rangeAt } from '../../compiler/core/ranges';
import { gatedPointsIn } from '../editor/mentions';
import type { Served, Variant } from '../editor/variant';
import type { Variants } from '../editor/variants';
import { type Filled, filled } from './filler';

/** One of the texts that a file with directives is linted as. */
export interface LintText extends Filled {
  view: Served;
  /** The variants that give this text. `view` is that of the first. */
  variants: Variant[];
}

/** The different texts of a file, with the one that lacks the fewest parts last. None if it has no directive. */
export function textsOf(path: string, variants: Variants): LintText[] {
  const all = variants.covering(gatedPointsIn([path], variants)).filter((variant) => variant.has({ path }));
  if (!all.some((variant) => variant.viewAt(path))) return [];

  // An `#error` says that the file is not meant for a build.
  const meant = all.filter((variant) => variant.viewAt(path)?.fault?.code !== 'error-directive');
  const { settings } = variants.workspaces.buildFor(path, undefined).context;
  const alike = groupBy(
    meant.length > 0 ? meant : all,
    (variant) => `${variant.textAt(path)}\0${variant.servedAt(path).result.text}`,
  );
  const texts = Array.from(alike.values(), (group) => {
    const view = group[0]!.servedAt(path);
    return { ...filled(view, settings), view, variants: group };
  });
  return texts.sort((a, b) => b.view.dead.length - a.view.dead.length);
}

/** Whether a text has the character at an offset of the file. */
export function holds({ view: { own, file } }: Pick<LintText, 'view'>, offset: number): boolean {
  return rangeAt(own, Math.min(offset, file.text.length - 1)) !== undefined;
}

/** Where a range of a text is in the file. An end that lies in added or removed text comes to the start of that. */
export function rangeInFile({ source }: LintText, { start, end }: Range): Range {
  const from = source.origin(start).offset;
  return { start: from, end: start === end ? from : Math.max(from, source.origin(end - 1).offset + 1) };
}

/** The same for a range that has only the file's own text, in one piece. Nothing for any other. */
export function ownRangeOf({ source }: LintText, { start, end }: Range): Range | undefined {
  const { text, pieces = [{ at: 0, offset: 0, copied: true }] } = source;
  const piece = pieces.find(
    ({ at, copied }, index) => copied && at <= start && end <= (pieces[index + 1]?.at ?? text.length),
  );
  return piece && { start: start - piece.at + piece.offset, end: end - piece.at + piece.offset };
}
