import type { Code } from '../4-resolve/code';
import { textPartings } from '../4-resolve/jsx-text';
import { withEmptyLines } from '../core/empty-lines';
import { beginsLine, endsLine, firstBreak } from '../core/lines';
import { merged, type Range, within } from '../core/ranges';
import type { Source } from '../core/source';
import { type Edit, splice } from '../core/splicer';
import { type Lines, spacing } from './repairs/spacing';

/** The text that is left of one script. */
export function liveText(code: Code, expanded: Source, repairs: readonly Edit[]): Source {
  const { text, range } = code;
  const inside = withSpacing(text, merged<Edit>(code.drops, repairs), [code], 'removed');
  return splice(expanded, [{ start: 0, end: range.start }, ...inside, { start: range.end, end: text.length }]);
}

/** Adds to the edits the lines that they leave empty, and what must keep tokens and JSX texts apart. */
export function withSpacing(text: string, edits: readonly Edit[], codes: readonly Code[], lines: Lines): Edit[] {
  // Line breaks that are kept within a line of JSX go between braces, which part the text as well.
  const holdsBreaks = ({ start, end }: Range): boolean =>
    lines === 'kept' && !beginsLine(text, start) && !endsLine(text, end) && firstBreak(text, start, end) !== undefined;
  const parted = merged(
    edits,
    codes.flatMap((code) => textPartings(code, holdsBreaks)),
  );
  const runs = withEmptyLines(text, parted);
  const spaces = codes.flatMap((code) => spacing(code, within(runs, code.range), lines));
  return spaces.length === 0 ? runs : withEmptyLines(text, merged(parted, spaces));
}
