import { groupBy } from '../../compiler/core/groups';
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

/** The different texts of a file. None if it has no directive. */
export function textsOf(path: string, variants: Variants): LintText[] {
  const all = variants.covering(gatedPointsIn([path], variants)).filter((variant) => variant.has({ path }));
  if (!all.some((variant) => variant.viewAt(path))) return [];

  // An `#error` says that the file is not meant for a build.
  const meant = all.filter((variant) => variant.viewAt(path)?.fault?.code !== 'error-directive');
  const { settings } = variants.workspaces.buildFor(path, undefined).context;
  const alike = groupBy(meant.length > 0 ? meant : all, (variant) => variant.textAt(path));
  return Array.from(alike.values(), (group) => {
    const view = group[0]!.servedAt(path);
    return { source: new Source(withFillers(view, settings), path), view, variants: group };
  });
}
