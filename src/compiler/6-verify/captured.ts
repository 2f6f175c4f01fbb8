import { isText } from '../1-scan/language';
import { shown } from '../1-scan/token';
import type { Drop } from '../3-plan/types';
import type { Code } from '../4-resolve/code';
import { ENDS_AT_LINE_BREAK } from '../5-text/repairs/spacing';
import type { Note } from '../core/diagnostics';
import { lineStart } from '../core/lines';
import { overlapping } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { expectsOperand, keywordEndingAt } from '../javascript/lookbehind';

// In both sets, the empty string is what `Code.at` gives beyond the ends of the script.
/** Behind these characters, no statement is waiting for its value. */
const NEEDS_NO_VALUE = new Set(['', ';', '{', '}', '(', ')']);
/** No value begins with these characters. */
const STARTS_NO_VALUE = new Set(['', ';', '}', ')']);

/** A `?` in the statement that the text ends with, as in `x = a ? b`. */
const OPEN_CONDITIONAL = /\?[^;{}]*$/;
/** How many characters before a colon are searched for its `?`. */
const LOOK_BACK = 200;

/**
 * Warns where a losing branch took the `;` of a statement that began before it. The next statement is then captured as
 * its value. With `PRO` off, this becomes `const limit = start();`:
 *
 *     const limit =
 *       // #if PRO
 *       100;
 *       // #endif
 *     start();
 */
export function capturedStatements(code: Code, source: Source): Note[] {
  const notes: Note[] = [];
  for (const drop of code.drops) {
    if (!isLostWithoutReplacement(drop) || !endsWithSemicolon(code, drop)) continue;
    const before = code.liveBefore(drop.start);
    const after = code.liveAfter(drop.end);
    // Several losing branches in a row lead to the same code.
    const isReported = notes.at(-1)?.offset === after;
    if (isReported || !awaitsValue(code, before, after) || STARTS_NO_VALUE.has(code.at(after))) continue;
    if (entersBranch(code, drop, after)) continue;
    const message =
      `The branch of \`${shown(drop.directive)}\` took the \`;\` of the statement on line ${lineOf(source, before)}, so this code has become its value. ` +
      'Add an `#else` with another value, or guard the whole statement.';
    notes.push({ severity: 'warning', code: 'captured', message, source, offset: after });
  }
  return notes;
}

/** A branch of code in a block in which no branch has won. */
function isLostWithoutReplacement({ kind, winner, directive }: Drop): boolean {
  return kind === 'branch' && !winner && !isText(directive.comment.site);
}

function endsWithSemicolon(code: Code, { start, end }: Drop): boolean {
  const last = code.before(end);
  return last >= start && code.at(last) === ';';
}

/** Whether the code at `after` begins a branch of a later block, such as `#if !PRO`, which gives the value on purpose. */
function entersBranch(code: Code, drop: Drop, after: number): boolean {
  const lastCrossed = overlapping(code.drops, { start: drop.end, end: after }).at(-1);
  const role = lastCrossed?.directive.spelling.role;
  return role === 'open' || role === 'branch';
}

/** Whether the live code that ends at `before` takes the live code at `after` as its value, as `const a =` would. */
function awaitsValue(code: Code, before: number, after: number): boolean {
  const { text } = code;
  const keyword = keywordEndingAt(text, before);
  const awaitsStatement = keyword === 'else' || keyword === 'do';
  if (NEEDS_NO_VALUE.has(code.at(before)) || awaitsStatement) return false;
  if (ENDS_AT_LINE_BREAK.test(keyword) && breaksLineBeforeDrop(code, before, after)) return false;
  if (text[before] === ':') return isColonOfConditional(text, before);
  return after > before && expectsOperand(text, before) === true;
}

/** A line break directly behind a keyword such as `return` ends its statement. */
function breaksLineBeforeDrop(code: Code, before: number, after: number): boolean {
  const [firstDrop] = overlapping(code.drops, { start: before, end: after });
  return !code.onOneLine(before, firstDrop!.start);
}

/** The colon of `a ? b :` awaits a value. That of `case 1:` or of a label does not. */
function isColonOfConditional(text: string, colon: number): boolean {
  const nearby = text.slice(Math.max(0, colon - LOOK_BACK), colon);
  return OPEN_CONDITIONAL.test(nearby) && !/\bcase\b/.test(text.slice(lineStart(text, colon), colon));
}
