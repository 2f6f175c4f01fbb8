import { inOrder } from '../../compiler/core/ranges';
import { objectorTo, obstacleIn, type Poll } from '../editor/agreement';
import type { Change } from '../editor/changes';
import { gatedPointsIn } from '../editor/mentions';
import type { Variant } from '../editor/variant';
import type { Variants } from '../editor/variants';
import { FILLER_MARK } from './filler';
import { holds, type LintText } from './texts';

/** A fix or a suggestion that every text with its problem's code has proposed alike. */
export interface Fix extends Change {
  /** The offset of that problem. */
  spot: number;
}

/** The fixes that are right for every build, by the editor's rule. */
export function agreedFixes(fixes: Fix[], texts: LintText[], variants: Variants): Set<Fix> {
  const path = texts[0]!.source.filename;
  if (fixes.length === 0 || obstacleIn([path], variants)) return new Set();

  // A fix must not change what a directive removes, even if no build has that removed today.
  const gated = gatedPointsIn([path], variants);
  const all = variants.covering(gated, gated).filter((variant) => variant.has({ path }));
  const judges = [...new Map(all.map((variant) => [variant.textAt(path), variant])).values()];
  const proposalOf = (variant: Variant, batch: Fix[]): Fix[] =>
    batch.filter(({ spot }) => holds({ view: variant.servedAt(path) }, spot));

  // Each poll builds the file anew, so many fixes are put to it at once, and halved if it objects.
  const agreedAmong = (batch: Fix[]): Fix[] => {
    const poll: Poll = new Map(judges.map((variant) => [variant, proposalOf(variant, batch)]));
    if (!objectorTo(batch, [path], poll, variants)) return batch;
    const half = batch.length >> 1;
    return half === 0 ? [] : [batch.slice(0, half), batch.slice(half)].flatMap(agreedAmong);
  };
  return new Set(batchesOf(fixes.filter((fix) => isSelfContained(fix, texts))).flatMap(agreedAmong));
}

/** Whether a fix replaces only text that it has seen, and does not rely on another fix. */
function isSelfContained({ start, end, text, spot }: Fix, texts: LintText[]): boolean {
  const holders = texts.filter((each) => holds(each, spot));
  const isSeen = holders.every(({ view }) => view.own.some((range) => range.start <= start && end <= range.end));
  // Prettier inserts `(` and `)` by two fixes, and the other one might be withheld.
  const replaced = texts[0]!.view.file.text.slice(start, end);
  return holders.length > 0 && isSeen && !text.includes(FILLER_MARK) && balanceOf(text) === balanceOf(replaced);
}

function balanceOf(text: string): number {
  return text.replace(/[^([{]/g, '').length - text.replace(/[^)\]}]/g, '').length;
}

/** Sorts fixes into lists in which no two touch. */
function batchesOf(fixes: Fix[]): Fix[][] {
  const batches: Fix[][] = [];
  for (const fix of fixes.toSorted(inOrder)) {
    const batch = batches.find((each) => each.at(-1)!.end < fix.start);
    if (batch) batch.push(fix);
    else batches.push([fix]);
  }
  return batches;
}
