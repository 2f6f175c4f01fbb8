import { beginsLine } from '../../compiler/core/lines';
import { inOrder, type Range } from '../../compiler/core/ranges';
import { objectorTo, obstacleIn, type Poll } from '../editor/agreement';
import type { Change } from '../editor/changes';
import { gatedPointsIn } from '../editor/mentions';
import type { Variant } from '../editor/variant';
import type { Variants } from '../editor/variants';
import { FILLER_MARK } from './filler';
import { holds, type LintText, ownRangeOf } from './texts';

/** A fix or a suggestion that every text with its problem's code has proposed alike. */
export interface Fix extends Change {
  /** The offset of that problem. */
  spot: number;
}

/**
 * What an edit of a text really changes, as a change of the file. A rule may replace more than that, to keep other fixes
 * away. Nothing if the change is not within the file's own text.
 */
export function changeOf({ start, end, text }: Range & { text: string }, linted: LintText): Change | undefined {
  const { text: old, filename: path } = linted.source;
  let [from, to] = [0, text.length];
  for (; start < end && from < to && old[start] === text[from]; from++) start++;
  for (; start < end && from < to && old[end - 1] === text[to - 1]; to--) end--;
  const range = ownRangeOf(linted, { start, end });
  return range && { ...range, path, text: text.slice(from, to) };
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

/** Whether the comparison of the builds' texts, which passes over white space, can judge a fix by itself. */
function isSelfContained({ start, end, text }: Fix, texts: LintText[]): boolean {
  const file = texts[0]!.view.file.text;
  const replaced = file.slice(start, end);
  // In JSX, a line break or a blank beside a directive means something else once that is gone.
  const isIndentation = /^[ \t]*$/.test(text + replaced) && beginsLine(file, start);
  const isNear = (range: Range): boolean => range.start <= end && start <= range.end;
  if (!isIndentation && texts.some(({ splitTexts }) => splitTexts.some(isNear))) return false;
  // Prettier inserts `(` and `)` by two fixes, and the other one might be withheld.
  return !text.includes(FILLER_MARK) && balanceOf(text) === balanceOf(replaced);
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
