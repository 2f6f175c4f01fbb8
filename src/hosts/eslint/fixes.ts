import type { Rule } from 'eslint';
import { inOrder } from '../../compiler/core/ranges';
import type { Change } from '../../tools/editor/changes';
import type { Variants } from '../../tools/editor/variants';
import { agreedFixes, changeOf, type Fix } from '../../tools/lint/fixes';
import type { Shared } from '../../tools/lint/problems';
import { type LintText, rangeInFile } from '../../tools/lint/texts';
import type { Found } from './problems';

/** For each fix or suggestion of these problems that is right for every build, the same as a fix of the file. */
export function offeredFixesOf(
  problems: Shared<Found>[],
  texts: LintText[],
  variants: Variants,
): Map<Rule.Fix, Rule.Fix> {
  const proposals = problems.flatMap((shared) =>
    unanimousFixesOf(shared).map(([given, fix]) => ({ given, fix, shared })),
  );
  const agreed = agreedFixes(
    proposals.map(({ fix }) => fix),
    texts,
    variants,
  );
  return new Map(
    proposals
      .filter(({ fix }) => agreed.has(fix))
      .map(({ given, fix, shared }) => [given, widened(fix, given, shared.text)]),
  );
}

/** Those of a problem's fixes and suggestions that every text with its code proposes, each with what ESLint has given. */
function unanimousFixesOf({ text: first, spot, found, holders }: Shared<Found>): [Rule.Fix, Fix][] {
  const changesIn = (text: LintText): [Rule.Fix, Change][] => {
    const message = found.get(text)?.message;
    return [message, ...(message?.suggestions ?? [])].flatMap((each): [Rule.Fix, Change][] => {
      const fix = each?.fix;
      const change = fix && changeOf({ start: fix.range[0], end: fix.range[1], text: fix.text }, text);
      return change ? [[fix, change]] : [];
    });
  };
  const isSame = (a: Change, b: Change): boolean => a.text === b.text && inOrder(a, b) === 0;
  return changesIn(first)
    .filter(([, change]) => holders.every((text) => changesIn(text).some(([, other]) => isSame(change, other))))
    .map(([fix, change]) => [fix, { ...change, spot }]);
}

/** A change with as much of the file around it as the rule has claimed, so that ESLint still keeps other fixes away. */
function widened(change: Change, { range }: Rule.Fix, text: LintText): Rule.Fix {
  const claimed = rangeInFile(text, { start: range[0], end: range[1] });
  const [start, end] = [Math.min(claimed.start, change.start), Math.max(claimed.end, change.end)];
  const file = text.view.file.text;
  return { range: [start, end], text: file.slice(start, change.start) + change.text + file.slice(change.end, end) };
}
