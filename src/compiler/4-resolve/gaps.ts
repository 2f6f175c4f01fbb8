import { isText } from '../1-scan/language';
import type { Drop } from '../3-plan/types';
import type { Range } from '../core/ranges';
import type { Code } from './code';

/** Drops with no live code between them, and the offsets of the characters of code around and in them. */
export interface Gap {
  drops: Drop[];
  before: number;
  after: number;
  /** The first and last characters of the code that is lost, if any is. */
  lost: Range | undefined;
  /** It begins or ends among JSX children or in a template, where the characters around it are text. */
  inText: boolean;
}

/** The gaps of a script. Those that hold only directives are left out, unless they are asked for. */
export function gapsOf(code: Code, { withDirectives } = { withDirectives: false }): Gap[] {
  const gaps: Gap[] = [];
  const { drops } = code;
  for (let first = 0, last = 0; first < drops.length; first = ++last) {
    let after = 0;
    let firstLoss: Drop | undefined;
    let lastLoss: Drop | undefined;
    for (; ; last++) {
      const drop = drops[last]!;
      if (drop.kind !== 'directive') {
        firstLoss ??= drop;
        lastLoss = drop;
      }
      const next = drops[last + 1]?.start ?? Infinity;
      if (next === drop.end) continue;
      if (after < drop.end) after = code.after(drop.end);
      if (after < next) break;
    }
    if (!firstLoss && !withDirectives) continue;
    const lostStart = firstLoss ? code.after(firstLoss.start) : Infinity;
    gaps.push({
      drops: drops.slice(first, last + 1),
      before: code.before(drops[first]!.start),
      after,
      lost: lastLoss && lostStart < lastLoss.end ? { start: lostStart, end: code.before(lastLoss.end) + 1 } : undefined,
      inText: isText(drops[first]!.directive.comment.site) || isText(drops[last]!.directive.comment.site),
    });
  }
  return gaps;
}
