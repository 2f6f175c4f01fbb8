import { groupBy } from '../../compiler/core/groups';
import { rangeAt } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { gatedPointsIn } from '../editor/mentions';
import type { Served, Variant } from '../editor/variant';
import type { Variants } from '../editor/variants';
import { withFillers } from './filler';

/** One of the texts that a file with directives is linted as. Each character that it has of the file is at its offset. */
export interface LintText {
  source: Source;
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
  const alike = groupBy(meant.length > 0 ? meant : all, (variant) => variant.textAt(path));
  const texts = Array.from(alike.values(), (group) => {
    const view = group[0]!.servedAt(path);
    return { source: new Source(withFillers(view, settings), path), view, variants: group };
  });
  return texts.sort((a, b) => b.view.dead.length - a.view.dead.length);
}

/** Whether a text has the character at an offset of the file. */
export function holds({ view: { own, file } }: Pick<LintText, 'view'>, offset: number): boolean {
  return rangeAt(own, Math.min(offset, file.text.length - 1)) !== undefined;
}
