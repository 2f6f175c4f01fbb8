import { lineStart, spacesFor, standsAlone } from '../../compiler/core/lines';
import { overlapping, type Range, rangeAt, union } from '../../compiler/core/ranges';
import { spansOf } from './spans';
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
  let added = '';
  let addedAt: number | undefined;
  let appendix = '';
  const own: Range[] = [];
  const repeats: Range[] = [];
  /** Whether `added` has text of another file, or code that a value has become. */
  let isForeign = false;
  const fillUpTo = (end: number): void => {
    const gap = { start: text.length, end };
    const at = Math.min(Math.max(addedAt ?? 0, gap.start), end);
    const directive = rangeAt(directives, at) ?? overlapping(directives, gap)[0];
    if (added.length > end - gap.start) {
      const isValue = directive && (directive.kind === 'echo' || !standsAlone(file.text, directive));
      const start = file.text.length + appendix.length;
      if (!isValue) appendix += `\n;${added}`;
      if (!isValue && !isForeign) repeats.push({ start, end: file.text.length + appendix.length });
      added = isValue && !directive.isQuoted && STAND_IN.length <= end - gap.start ? STAND_IN : '';
    }
    if (added !== '' && !isForeign) repeats.push(gap);
    // A line break within a line of code could end its statement.
    const takesLines = added === '' && lineStart(file.text, gap.start) === gap.start;
    text += takesLines ? spacesFor(file.text, gap) : added.padEnd(end - gap.start);
    [added, addedAt, isForeign] = ['', undefined, false];
  };
  for (const span of spansOf(result)) {
    if (span.copied && span.source === file && span.start >= text.length) {
      fillUpTo(span.start);
      text += span.text;
      own.push(span);
    } else {
      isForeign ||= span.source !== file || (!span.copied && rangeAt(directives, span.start)?.kind === 'exec');
      if (!span.copied && span.source === file) addedAt ??= span.start;
      added += span.text;
    }
  }
  fillUpTo(file.text.length);
  return { text: text + appendix, own: union(own), repeats: union(repeats) };
}
