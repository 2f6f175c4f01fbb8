import type { Range } from './ranges';
import { type Piece, Source } from './source';

/** Puts `text`, or nothing, in the place of a range. */
export interface Edit extends Range {
  text?: string;
}

/** Builds a text from parts of others, and keeps track of their origins. */
export class Splicer {
  length = 0;
  private readonly pieces: Piece[] = [];
  private readonly written: string[] = [];

  constructor(private readonly base: Source) {}

  copy(source: Source, start: number, end: number): void {
    if (end <= start) return;
    const last = this.pieces.at(-1);
    const continues = last?.copied && last.source === source && last.offset + this.length - last.at === start;
    if (!continues) this.pieces.push({ at: this.length, source, offset: start, copied: true });
    this.length += end - start;
  }

  /** Adds new text on behalf of a place in `source`. */
  write(text: string, source: Source, offset: number): void {
    if (!text) return;
    this.pieces.push({ at: this.length, source, offset, copied: false });
    this.written.push(text);
    this.length += text.length;
  }

  /** The result; the base itself if that was copied whole and nothing else. */
  finish(): Source {
    const { base, pieces, length } = this;
    const [first] = pieces;
    if (pieces.length <= 1 && length === base.text.length && (!first || (first.copied && first.source === base)))
      return base;
    let text = '';
    let next = 0;
    pieces.forEach(({ at, source, offset, copied }, index) => {
      const size = (pieces[index + 1]?.at ?? length) - at;
      text += copied ? source.text.slice(offset, offset + size) : this.written[next++];
    });
    return new Source(text, base.filename, base.legacy, pieces);
  }
}

/** Applies sorted edits. */
export function splice(source: Source, edits: readonly Edit[]): Source {
  const splicer = new Splicer(source);
  let cursor = 0;
  for (const { start, end, text } of edits) {
    splicer.copy(source, cursor, start);
    if (text) splicer.write(text, source, start);
    cursor = Math.max(cursor, end);
  }
  splicer.copy(source, cursor, source.text.length);
  return splicer.finish();
}

export function slice(source: Source, { start, end }: Range): Source {
  const splicer = new Splicer(source);
  splicer.copy(source, start, end);
  return splicer.finish();
}
