import type { Comment } from '../1-scan/language';
import type { Drop } from '../3-plan/types';
import { isBreak, isSpace } from '../core/lines';
import { type Range, rangeAt, subtract, textOf } from '../core/ranges';
import { withTargets } from './lines';

/** How many characters a message quotes on either side of a place. */
const QUOTED = 40;

/** Steps through a script's code, over its white space and comments, and if asked over what is dropped. */
export class Code {
  private readonly nextLive = new Map<Drop, number>();
  private readonly previousLive = new Map<Drop, number>();

  constructor(
    readonly text: string,
    readonly range: Range,
    readonly comments: readonly Comment[],
    readonly drops: readonly Drop[],
  ) {}

  withTargets(targets: readonly Drop[]): Code {
    if (targets.length === 0) return this;
    return new Code(this.text, this.range, this.comments, withTargets(this.drops, targets));
  }

  /** The offset of the first character of code at or after `offset`; the end of the script if there is none. */
  after(offset: number): number {
    const { text, range } = this;
    for (;;) {
      while (offset < range.end && isSpace(text.charCodeAt(offset))) offset++;
      const first = offset < range.end && text[offset];
      const comment = (first === '/' || first === '{' || first === '<') && rangeAt(this.comments, offset);
      if (!comment) return Math.min(offset, range.end);
      offset = comment.end;
    }
  }

  /** The offset of the last character of code before `offset`; -1 if there is none. */
  before(offset: number): number {
    const { text, range } = this;
    for (;;) {
      while (offset > range.start && isSpace(text.charCodeAt(offset - 1))) offset--;
      if (offset <= range.start) return -1;
      const comment = rangeAt(this.comments, offset - 1);
      if (!comment) return offset - 1;
      offset = comment.start;
    }
  }

  liveAfter(offset: number): number {
    offset = this.after(offset);
    const drop = offset < this.range.end ? rangeAt(this.drops, offset) : undefined;
    return drop ? this.across(drop, this.nextLive, ({ end }) => this.after(end)) : offset;
  }

  liveBefore(offset: number): number {
    offset = this.before(offset);
    const drop = rangeAt(this.drops, offset);
    return drop ? this.across(drop, this.previousLive, ({ start }) => this.before(start)) : offset;
  }

  /** Whether the branch that won instead follows a lost one and has code, which then takes the lost code's place. */
  isReplaced({ winner, end }: Drop): boolean {
    return winner !== undefined && winner.start >= end && this.hasLiveCode(winner);
  }

  /** Whether a range has more than white space and comments. */
  holdsCode({ start, end }: Range): boolean {
    return this.after(start) < end;
  }

  hasLiveCode({ start, end }: Range): boolean {
    return this.liveAfter(start) < end;
  }

  /** Steps over a row of drops. The answer is kept for each, or a long row would be crossed again from every one. */
  private across(first: Drop, known: Map<Drop, number>, step: (drop: Drop) => number): number {
    const row: Drop[] = [];
    let offset = 0;
    for (
      let drop: Drop | undefined = first;
      drop;
      drop = offset < this.range.end ? rangeAt(this.drops, offset) : undefined
    ) {
      row.push(drop);
      offset = known.get(drop) ?? step(drop);
    }
    for (const drop of row) known.set(drop, offset);
    return offset;
  }

  /** The character at an offset that a step returned; '' past the ends of the script. */
  at(offset: number): string {
    return offset < this.range.end ? (this.text[offset] ?? '') : '';
  }

  /** The text of a range without its comments. */
  codeIn(range: Range): string {
    return textOf(this.text, subtract(range, this.comments), ' ');
  }

  liveCodeIn(range: Range): string {
    return subtract(range, this.drops)
      .map((part) => this.codeIn(part))
      .join(' ');
  }

  /** The live code of a range on one line, for a message. Of a long one, only what is near `focus` is shown. */
  quote({ start, end }: Range, focus = start, lineBreak = ' '): string {
    const middle = Math.min(Math.max(start, focus), end);
    const onOneLine = (part: Range): string =>
      this.liveCodeIn(part).replace(/\s+/g, (space) => (/[\r\n]/.test(space) ? lineBreak : ' '));
    const head = onOneLine({ start, end: middle });
    const tail = onOneLine({ start: middle, end });
    const shownHead = head.length > QUOTED ? `…${head.slice(-QUOTED)}` : head;
    const shownTail = tail.length > QUOTED ? `${tail.slice(0, QUOTED)}…` : tail;
    return (shownHead + shownTail).trim();
  }

  onOneLine(from: number, to: number): boolean {
    while (from < to) if (isBreak(this.text.charCodeAt(from++))) return false;
    return true;
  }
}
