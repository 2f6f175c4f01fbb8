import type { Script } from '../../1-scan/language';
import type { Code } from '../../4-resolve/code';
import { overlapping, type Range, rangeAt, subtract, textOf, union } from '../../core/ranges';

/** Pairs the brackets of a script's live code. That needs its literals, which cost a scan, so they wait for a question. */
export class Brackets {
  private literalRanges: Range[] | undefined;
  /** Earlier answers, at which a later walk can stop. */
  private readonly openers = new Map<number, number>();

  constructor(
    private readonly code: Code,
    private readonly script: Script,
  ) {}

  /** The live code from one offset up to another, with spaces for all else. */
  slice(from: number, to: number): string {
    const { code } = this;
    const range = { start: Math.max(this.script.start, from), end: Math.max(this.script.start, to) };
    const hidden = union(
      [code.comments, code.drops, this.literals()].flatMap((ranges: readonly Range[]) => overlapping(ranges, range)),
    );
    let live = '';
    for (const { start, end } of subtract(range, hidden))
      live = live.padEnd(start - range.start) + code.text.slice(start, end);
    return live.padEnd(range.end - range.start);
  }

  /** The offset of the innermost bracket open at `offset`, or of the one that the bracket there closes; else -1. */
  opener(offset: number): number {
    const { text } = this.code;
    const pending = [offset];
    let index = offset;
    while (pending.length > 0 && index >= this.script.start) {
      const known = this.openers.get(index);
      const character = known === undefined ? text[--index]! : '';
      const isOpener = known !== undefined || character === '(' || character === '[' || character === '{';
      const isCloser = character === ')' || character === ']' || character === '}';
      if (known === undefined && (!(isOpener || isCloser) || this.isHidden(index))) continue;
      index = known ?? index;
      if (isOpener) this.openers.set(pending.pop()!, index);
      else pending.push(index);
    }
    for (const unclosed of pending) this.openers.set(unclosed, -1);
    return this.openers.get(offset)!;
  }

  /** The code before `offset`, back to the last `;` or the enclosing bracket, without what other brackets hold. */
  statementBefore(offset: number, most = 400): string {
    const parts: string[] = [];
    for (let index = offset - 1; index >= this.script.start && parts.length < most; index--) {
      const character = this.isHidden(index) ? ' ' : this.code.text[index]!;
      if (';([{'.includes(character)) break;
      parts.push(character);
      if (')]}'.includes(character)) index = this.opener(index);
    }
    return parts.reverse().join('');
  }

  /** Whether a range of text, live or not, opens a brace that it does not close. Of its own blocks, first branches count. */
  leavesOpen(range: Range): boolean {
    const { code } = this;
    const skipped: Range[] = overlapping(this.literals(), range);
    const alternatives: (number | undefined)[] = [];
    for (const comment of overlapping(code.comments, range)) {
      const role = comment.token?.spelling.role;
      if (role === 'open') alternatives.push(undefined);
      if (role === 'branch' && alternatives.length > 0) alternatives[alternatives.length - 1] ??= comment.start;
      skipped.push({ start: (role === 'close' ? alternatives.pop() : undefined) ?? comment.start, end: comment.end });
    }
    const bare = textOf(code.text, subtract(range, union(skipped)));
    return bare.split('{').length > bare.split('}').length;
  }

  private literals(): Range[] {
    return (this.literalRanges ??= this.script.literals());
  }

  private isHidden(offset: number): boolean {
    const { comments, drops } = this.code;
    return Boolean(rangeAt(comments, offset) ?? rangeAt(drops, offset) ?? rangeAt(this.literals(), offset));
  }
}
