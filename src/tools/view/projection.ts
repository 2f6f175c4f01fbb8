import { lineStart, spacesFor, standsAlone } from '../../compiler/core/lines';
import { overlapping, type Range, rangeAt, union } from '../../compiler/core/ranges';
import { type Span, spansOf } from '../../compiler/core/spans';
import type { View } from './view';

/** An expression of any type, shorter than the shortest `#echo`. */
const STAND_IN = 'eval("")';

export interface Projection {
  text: string;
  /** Where it has the file's own text. Only there does an edit of the projection have a place in the file. */
  own: Range[];
  /** Where it has only own text over again, as the later runs of a loop are. */
  repeats: Range[];
}

/**
 * The build's text with every live character at its offset in the file, so that an editor's positions need no mapping.
 * Added text takes the room of its directive. What does not fit there goes to the end, or has a stand-in.
 */
export function projectionOf({ file, result, directives }: View): Projection {
  let text = '';
  let appendix = '';
  const own: Range[] = [];
  const repeats: Range[] = [];
  /** The spans since the last own one. */
  let pending: Span[] = [];

  const noteRepeats = (start: number): void => {
    for (const { source, copied, text: piece } of pending) {
      if (copied && source === file) repeats.push({ start, end: start + piece.length });
      start += piece.length;
    }
  };
  const fillUpTo = (end: number): void => {
    const gap = { start: text.length, end };
    let added = pending.map((span) => span.text).join('');
    const addedAt = pending.find(({ source, copied }) => !copied && source === file)?.start ?? 0;
    const directive =
      rangeAt(directives, Math.min(Math.max(addedAt, gap.start), end)) ?? overlapping(directives, gap)[0];
    if (added.length <= end - gap.start) {
      noteRepeats(gap.start);
    } else if (directive && (directive.kind === 'echo' || !standsAlone(file.text, directive))) {
      added = !directive.isQuoted && STAND_IN.length <= end - gap.start ? STAND_IN : '';
    } else {
      appendix += '\n;';
      noteRepeats(file.text.length + appendix.length);
      appendix += added;
      added = '';
    }
    // A line break within a line of code could end its statement.
    const takesLines = added === '' && lineStart(file.text, gap.start) === gap.start;
    text += takesLines ? spacesFor(file.text, gap) : added.padEnd(end - gap.start);
    pending = [];
  };

  for (const span of spansOf(result)) {
    if (span.copied && span.source === file && span.start >= text.length) {
      fillUpTo(span.start);
      text += span.text;
      own.push(span);
    } else {
      pending.push(span);
    }
  }
  fillUpTo(file.text.length);
  return { text: text + appendix, own: union(own), repeats: union(repeats) };
}
