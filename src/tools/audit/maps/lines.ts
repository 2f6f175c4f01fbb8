import { contentStart, isBlank, isBreak } from '../../../compiler/core/lines';

/** Turns the lines and columns of a source map into offsets of a text. Both count from 0, and from behind a byte-order mark. */
export class Lines {
  private readonly starts: number[];

  constructor(readonly text: string) {
    this.starts = [contentStart(text)];
    // `test` makes no object for each match, and a bundle may have a million lines.
    for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text);) this.starts.push(lineBreak.lastIndex);
  }

  get count(): number {
    return this.starts.length;
  }

  startOf(line: number): number {
    return this.starts[line] ?? this.text.length;
  }

  endOf(line: number): number {
    if (line + 1 >= this.count) return this.text.length;
    return this.starts[line + 1]! - (this.text.startsWith('\r\n', this.starts[line + 1]! - 2) ? 2 : 1);
  }

  at(line: number): string {
    return this.text.slice(this.startOf(line), this.endOf(line));
  }

  /** The first character that is not blank at or behind a place. `end` if the line has none there, and `outside` if there is no such place. */
  tokenAt(line: number, column: number): number | 'end' | 'outside' {
    let offset = this.startOf(line) + column;
    if (line >= this.count || offset > this.endOf(line)) return 'outside';
    while (isBlank(this.text.charCodeAt(offset))) offset++;
    return offset === this.text.length || isBreak(this.text.charCodeAt(offset)) ? 'end' : offset;
  }
}
