import type { Script } from '../../core/language';
import { overlapping, type Range, subtract, textOf, union } from '../../core/source/ranges';
import type { Code } from '../code';

/** The live code of a script with all else blanked, and its brackets paired. It costs a pass, so it is made on demand. */
export class Brackets {
  private cache: { text: string; enclosing: Int32Array } | undefined;

  private literalRanges: Range[] | undefined;

  constructor(
    private readonly code: Code,
    private readonly script: Script,
  ) {}

  /** The live code from one offset up to another. */
  slice(from: number, to: number): string {
    const { start } = this.script;
    return this.table().text.slice(Math.max(0, from - start), Math.max(0, to - start));
  }

  /** The offset of the innermost bracket open at `offset`, or of the one that the bracket there closes; else -1. */
  opener(offset: number): number {
    return this.table().enclosing[offset - this.script.start] ?? -1;
  }

  /** The code before `offset`, back to the last `;` or the enclosing bracket, without what other brackets hold. */
  statementBefore(offset: number, most = 400): string {
    const { text } = this.table();
    const { start } = this.script;
    const parts: string[] = [];
    for (let index = offset - 1; index >= start && parts.length < most; index--) {
      const character = text[index - start]!;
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
      const role = comment.directive?.spelling.role;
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

  private table(): { text: string; enclosing: Int32Array } {
    if (this.cache) return this.cache;
    const { code, script } = this;
    const hidden: Range[] = union([...code.comments, ...code.drops, ...this.literals()]);
    let text = '';
    for (const { start, end } of hidden)
      text += code.text.slice(script.start + text.length, start) + ' '.repeat(end - start);
    text += code.text.slice(script.start + text.length, script.end);

    const enclosing = new Int32Array(text.length);
    const open: number[] = [];
    for (let index = 0; index < text.length; index++) {
      const character = text[index]!;
      enclosing[index] = open[open.length - 1] ?? -1;
      if (character === '(' || character === '[' || character === '{') open.push(script.start + index);
      else if (character === ')' || character === ']' || character === '}') open.pop();
    }
    return (this.cache = { text, enclosing });
  }
}
