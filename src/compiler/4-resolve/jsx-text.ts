import type { Drop } from '../3-plan/types';
import { skipBlanks, standsAlone } from '../core/lines';
import type { Range } from '../core/ranges';
import type { Edit } from '../core/splicer';
import type { Code } from './code';

// JSX trims its text at line breaks, so two texts can show other spaces once they are joined: `You have ` keeps its space
// before a `{…}`, and loses it before the end of its line. A directive that shares its line with other children must
// change no space. So where joining its two sides would, an empty `{}` stays in its place.

/**
 * The `{}` that keep JSX texts apart, each at the end of what is dropped between them. `needsBraces` names the cuts
 * that get them in any case.
 */
export function textPartings(code: Code, needsBraces?: (cut: Range) => boolean): Edit[] {
  const { text } = code;
  const cuts = cutsAmongChildren(code);
  const partings: Edit[] = [];
  /** The text on the left of the present cut, back to the last parting or other child. */
  let left = '';
  let leftEnd = -1;
  cuts.forEach((cut, index) => {
    if (standsAlone(text, cut)) return;
    if (leftEnd !== cut.start) left = textBefore(text, cuts, index);
    const { right, end } = textBehind(text, cuts, index);
    const canJoin = !needsBraces?.(cut) && shown(left + right) === shown(left) + shown(right);
    if (!canJoin) partings.push({ start: cut.end, end: cut.end, text: '{}' });
    left = canJoin ? left + right : right;
    leftEnd = end;
  });
  return partings;
}

/** What a JSX text shows: its lines without the blanks at their breaks, and a space between those that are not empty. */
export function shown(text: string): string {
  return text
    .replaceAll('\t', ' ')
    .split(/ *[\r\n] */)
    .filter((line) => line !== '')
    .join(' ');
}

/** The stretches of dropped text that begin and end among JSX children. */
function cutsAmongChildren({ text, drops }: Code): Range[] {
  const isAmongChildren = (drop: Drop): boolean => drop.isAmongChildren ?? drop.directive.comment.site === 'jsx';
  // The blanks between a one-line directive and its target are no child if the two have their line to themselves.
  const shareALine = (first: Drop, second: Drop): boolean =>
    first.directive === second.directive &&
    skipBlanks(text, first.end) >= second.start &&
    standsAlone(text, { start: first.start, end: second.end });
  const cuts: Range[] = [];
  for (let index = 0; index < drops.length; index++) {
    const first = drops[index]!;
    let last = first;
    for (let next; (next = drops[index + 1]) && (next.start === last.end || shareALine(last, next)); index++)
      last = next;
    if (isAmongChildren(first) && isAmongChildren(last)) cuts.push({ start: first.start, end: last.end });
  }
  return cuts;
}

/** The text in front of a cut, back to the child before it. It runs on across the cuts that stand alone. */
function textBefore(text: string, cuts: readonly Range[], index: number): string {
  let left = '';
  for (; ; index--) {
    const limit = cuts[index - 1]?.end ?? 0;
    let start = cuts[index]!.start;
    while (start > limit && text[start - 1] !== '>' && text[start - 1] !== '}') start--;
    left = text.slice(start, cuts[index]!.start) + left;
    if (start > limit || index === 0) return left;
  }
}

/** The text behind a cut and its end, which is at the next child or at the next cut that shares its line. */
function textBehind(text: string, cuts: readonly Range[], index: number): { right: string; end: number } {
  let right = '';
  for (; ; index++) {
    const next = cuts[index + 1];
    let { end } = cuts[index]!;
    while (end < (next?.start ?? text.length) && text[end] !== '<' && text[end] !== '{') end++;
    right += text.slice(cuts[index]!.end, end);
    if (end !== next?.start || !standsAlone(text, next)) return { right, end };
  }
}
