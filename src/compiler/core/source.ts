import { bisect } from './ranges';

/** Counted as Babel counts: lines from 1, columns from 0. */
export interface Position {
  line: number;
  column: number;
}

export interface Place {
  source: Source;
  offset: number;
}

/** A stretch of a derived text, from `at` to the next piece. It was copied from its place, or written for it. */
export interface Piece extends Place {
  at: number;
  copied: boolean;
}

/** The text of a file, or a text made from others that remembers where each part came from. */
export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly filename: string,
    /** The file is in an unknown code page, and each character above ASCII stands for a byte. */
    readonly legacy = false,
    readonly pieces?: readonly Piece[],
  ) {}

  /** Follows an offset back to the file it came from, or only as far as `ancestor`. */
  origin(offset: number, ancestor?: Source): Place {
    const { pieces } = this;
    if (!pieces?.length || this === ancestor) return { source: this, offset };
    const piece = pieces[Math.max(0, bisect(pieces.length, (index) => pieces[index]!.at > offset) - 1)]!;
    return piece.source.origin(piece.offset + (piece.copied ? offset - piece.at : 0), ancestor);
  }

  position(offset: number): Position {
    const starts = this.lines();
    const line = bisect(starts.length, (index) => starts[index]! > offset);
    return { line, column: offset - starts[line - 1]! };
  }

  /** The reverse of `position`, kept within the text. */
  offsetAt({ line, column }: Position): number {
    const start = line < 1 ? 0 : (this.lines()[line - 1] ?? Infinity);
    return Math.min(start + Math.max(0, column), this.text.length);
  }

  /** A line without its break, or nothing past the last one. */
  line(line: number): string | undefined {
    const starts = this.lines();
    const start = starts[line - 1];
    return start === undefined
      ? undefined
      : this.text.slice(start, starts[line]).replace(/\r?\n$|[\r\u2028\u2029]$/, '');
  }

  private lines(): number[] {
    if (!this.lineStarts) {
      this.lineStarts = [0];
      const breaks = /\r\n?|[\n\u2028\u2029]/g;
      while (breaks.test(this.text)) this.lineStarts.push(breaks.lastIndex);
    }
    return this.lineStarts;
  }
}

/** The line, in the file it came from, of an offset. */
export function lineOf(source: Source, offset: number): number {
  const origin = source.origin(offset);
  return origin.source.position(origin.offset).line;
}
