import { bisect, type Range, union } from './ranges';
import type { Source } from './source';

/** A stretch of a derived text, as a range of the file that it comes from. One that was written for a place is empty. */
export interface Span extends Range {
  source: Source;
  text: string;
  copied: boolean;
}

/** Cuts a derived text into its spans, in order. */
export function spansOf(source: Source, start = 0, end = source.text.length, spans: Span[] = []): Span[] {
  const { pieces, text } = source;
  if (!pieces?.length) {
    if (start < end) spans.push({ source, start, end, text: text.slice(start, end), copied: true });
    return spans;
  }
  let index = Math.max(0, bisect(pieces.length, (each) => pieces[each]!.at > start) - 1);
  for (let piece; (piece = pieces[index]) && piece.at < end; index++) {
    const [from, to] = [Math.max(start, piece.at), Math.min(end, pieces[index + 1]?.at ?? end)];
    const shift = piece.offset - piece.at;
    const { source: file, offset } = source.origin(from);
    if (piece.copied) spansOf(piece.source, from + shift, to + shift, spans);
    else spans.push({ source: file, start: offset, end: offset, text: text.slice(from, to), copied: false });
  }
  return spans;
}

/** The parts of a file that a text made from it has, or a range of that text. What one run of a loop loses, another may keep. */
export function keptOf(file: Source, derived: Source, range?: Range): Range[] {
  return union(spansOf(derived, range?.start, range?.end).filter((span) => span.copied && span.source === file));
}
