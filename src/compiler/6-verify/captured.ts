import { isText } from '../1-scan/language';
import { shown } from '../1-scan/token';
import type { Code } from '../4-resolve/code';
import { ENDS_AT_LINE_BREAK } from '../5-text/repairs/spacing';
import type { Note } from '../core/diagnostics';
import { lineStart } from '../core/lines';
import { overlapping } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { expectsOperand, keywordEndingAt } from '../javascript/lookbehind';

/** Advises where a lost branch took the `;` of a statement that began before it, so that the next has become its value. */
export function capturedStatements(code: Code, source: Source): Note[] {
  const notes: Note[] = [];
  let reported = -1;
  for (const drop of code.drops) {
    if (drop.kind !== 'branch' || drop.winner || isText(drop.directive.comment.site)) continue;
    const last = code.before(drop.end);
    if (last < drop.start || code.at(last) !== ';') continue;
    const [before, after] = [code.liveBefore(drop.start), code.liveAfter(drop.end)];
    if (after === reported || !awaitsValue(code, before, after) || /^[;})]?$/.test(code.at(after))) continue;
    // The value may be given by the next block, under another condition.
    const entered = overlapping(code.drops, { start: drop.end, end: after }).at(-1)?.directive.spelling.role;
    if (entered === 'open' || entered === 'branch') continue;
    const message =
      `The branch of \`${shown(drop.directive)}\` took the \`;\` of the statement on line ${lineOf(source, before)}, so this code has become its value. ` +
      'Add an `#else` with another value, or guard the whole statement.';
    notes.push({ severity: 'warning', code: 'captured', message, source, offset: (reported = after) });
  }
  return notes;
}

function awaitsValue(code: Code, before: number, after: number): boolean {
  const { text } = code;
  const word = keywordEndingAt(text, before);
  if (/^[;{}()]?$/.test(code.at(before)) || word === 'else' || word === 'do') return false;
  if (
    ENDS_AT_LINE_BREAK.test(word) &&
    !code.onOneLine(before, overlapping(code.drops, { start: before, end: after })[0]!.start)
  )
    return false;
  // A colon may as well end a `case` or a label.
  if (text[before] === ':')
    return (
      /\?[^;{}]*$/.test(text.slice(Math.max(0, before - 200), before)) &&
      !/\bcase\b/.test(text.slice(lineStart(text, before), before))
    );
  return after > before && expectsOperand(text, before) === true;
}
