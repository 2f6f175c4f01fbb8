import type { Drop } from '../../core/plan/plan';
import type { Range } from '../../core/source/ranges';
import type { Code } from '../code';

/** Drops with no live code between them, and the offsets of the characters of code around and in them. */
export interface Gap extends Range {
  drops: Drop[];
  before: number;
  after: number;
  /** The first and last characters of the code that is lost, if any is. */
  lost: Range | undefined;
  /** It begins or ends among JSX children, where the characters around it are text. */
  inJsx: boolean;
}

export function gapsOf(code: Code): Gap[] {
  const gaps: Gap[] = [];
  const { drops } = code;
  for (let first = 0, next = 1; first < drops.length; first = next++) {
    while (
      next < drops.length &&
      (drops[next]!.start === drops[next - 1]!.end || code.after(drops[next - 1]!.end) >= drops[next]!.start)
    )
      next++;
    const own = drops.slice(first, next);
    const { start } = own[0]!;
    const { end } = own.at(-1)!;
    const after = code.after(end);
    const lostStart = own.some(({ kind }) => kind !== 'directive') ? code.after(start) : end;
    gaps.push({
      start,
      end,
      drops: own,
      before: code.before(start),
      after,
      lost: lostStart < end ? { start: lostStart, end: code.before(end) + 1 } : undefined,
      inJsx: own[0]!.directive.comment.site === 'jsx' || own.at(-1)!.directive.comment.site === 'jsx',
    });
  }
  return gaps;
}
