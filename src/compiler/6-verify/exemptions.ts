import type { Comment, Site } from '../1-scan/language';
import type { LookAlike } from '../1-scan/loose-grammar';
import { SPELLINGS } from '../1-scan/spellings';
import { isToggleMark } from '../1-scan/toggle-marks';
import { beginsLine, firstBreak } from '../core/lines';
import { followsMargin } from './comment-openers';

// Tells the look-alikes that their author meant as directives from the prose and code that only resemble one.

/** A look-alike that was not obeyed. */
export interface Leftover extends LookAlike {
  /** The comment that the scanner saw around it. */
  comment: Comment | undefined;
  /** What seems to open a comment right before it, with the blanks behind that. It is empty if nothing does. */
  opener: string;
}

/** Where a leftover stands. */
type Place =
  | 'in no comment'
  | 'is the opener' // `#if A` in YAML
  | 'first in comment' // `// #if A`
  | 'behind signs' // `// === dev:start ===`, for a marker only
  | 'behind other text'; // `// see #if A`

/** `text` is the whole text of the file, and `site` that of its language. */
type Exemption = [where: Place | 'anywhere', applies: (leftover: Leftover, text: string, site?: Site) => boolean];

/** How many characters beside a look-alike the rules look at. */
const REACH = 40;
/** No toggle mark is longer than this. */
const LONGEST_MARK = 8;

const CONDITIONAL = { spelling: SPELLINGS.get('if')!, argument: '' };
/** In these, a line such as `#if A` is neither the language's own preprocessor, nor a comment, nor a syntax error. */
const SITES_WITHOUT_HASH_LINES: (Site | undefined)[] = ['markup', 'component', 'markdown', 'css', 'scss'];

/** Only blanks are left of the line or the comment. */
const NOTHING_FOLLOWS = /^[ \t]*(?:$|[\r\n]|\*\/|-->)/;
/** What follows a name that is only spoken of, as in `#ifdef/#ifndef`, `#if, #else` and `#if's`. */
const PROSE_PUNCTUATION = /^[/,'’]/;
const ONLY_SIGNS = /^[^\p{L}\p{N}'"`\r\n]+$/u;

const EXEMPTIONS: Exemption[] = [
  // The comment belongs to another tool, as the one above Go's `import "C"` does.
  ['anywhere', ({ comment }, text) => Boolean(comment?.language.isForeign?.(text, comment, CONDITIONAL))],
  ['anywhere', isSpacedProse],
  // `// # else if (a)` is a line of code that the `toggle` output has hidden behind `// # `.
  [
    'anywhere',
    ({ isSpaced, role, start, end }, text) => isSpaced && role === 'branch' && /else/i.test(text.slice(start, end)),
  ],

  ['in no comment', isPlainCode],

  // `#if A` in YAML was meant as `# #if A`. But any sentence may begin `# if`, and `#echo a` is commented-out code.
  ['is the opener', ({ isSpaced, role }) => isSpaced || role === 'single' || role === 'value'],
  // In an unknown language, it may be a line of that language's own preprocessor.
  ['is the opener', ({ comment }) => comment!.language.site === undefined],

  // It touches an opener that only the scanner knows.
  ['first in comment', ({ opener }) => opener === ''],
  // `// #ifdef/#ifndef explained` only speaks of directives. `// #debug, for now` is still meant as one.
  ['first in comment', ({ role, end }, text) => role !== 'single' && PROSE_PUNCTUATION.test(text.charAt(end))],

  // In `// old(); // #if A`, the directive was commented out on purpose.
  ['behind other text', ({ comment }, text) => isLineComment(comment!, text)],
  ['behind other text', ({ comment }, text) => isHiddenByToggle(comment!, text)],
  // It stands in the middle of a sentence.
  ['behind other text', (leftover, text) => !leadsInnerLine(leftover, text)],
];

/** Whether a leftover that is in no directive's comment was probably not meant as a directive. */
export function isExempt(leftover: Leftover, text: string, site: Site | undefined): boolean {
  const place = placeOf(leftover, text);
  return EXEMPTIONS.some(
    ([where, applies]) => (where === 'anywhere' || where === place) && applies(leftover, text, site),
  );
}

function placeOf(leftover: Leftover, text: string): Place {
  const { comment, isMarker, start } = leftover;
  if (!comment) return 'in no comment';
  if (isMarker && start - comment.bodyStart < REACH && ONLY_SIGNS.test(text.slice(comment.bodyStart, start)))
    return 'behind signs';
  if (comment.start === start) return 'is the opener';
  return followsOtherText(leftover) ? 'behind other text' : 'first in comment';
}

/** True of the `#if` in `// see #if`. False in `// #if A`, and outside all comments. */
export function followsOtherText({ comment, start, opener }: Leftover): boolean {
  return comment !== undefined && start - opener.length > comment.bodyStart;
}

/** Inside a longer comment, a directive would follow an opener (`// #endif`) or begin a line (` * #endif`). */
export function leadsInnerLine({ opener, start }: Leftover, text: string): boolean {
  return opener !== '' || followsMargin(text, start);
}

/**
 * `// # echo the result` is a sentence. `// # else` with nothing behind it is not, nor is `// # elif A`. The two ends of
 * a block, `# if` and `# endif`, always pass, since they are reported only as a pair.
 */
function isSpacedProse({ isSpaced, role, start, end }: Leftover, text: string): boolean {
  if (!isSpaced || role === 'open' || role === 'close') return false;
  const takesCondition = /if$/i.test(text.slice(start, end));
  return !takesCondition && !NOTHING_FOLLOWS.test(text.slice(end, end + REACH));
}

/** Without a comment opener it is code, such as C's `#if`, unless it has a form that code hardly ever has. */
function isPlainCode({ opener, role, family, isSpaced, start }: Leftover, text: string, site?: Site): boolean {
  if (opener !== '') return false;
  const isLineTag = role === 'single' && text[start] === '[';
  const isLineOfPageOrStyles =
    family === 'if' && !isSpaced && SITES_WITHOUT_HASH_LINES.includes(site) && beginsLine(text, start);
  return !isLineTag && !isLineOfPageOrStyles;
}

function isLineComment({ start, end, bodyEnd }: Comment, text: string): boolean {
  return bodyEnd === end && !firstBreak(text, start, end);
}

/** A comment that begins with `/* #- ` holds text that the `toggle` output has hidden, directives included. */
function isHiddenByToggle({ bodyStart }: Comment, text: string): boolean {
  return isToggleMark(text.slice(bodyStart, bodyStart + LONGEST_MARK));
}
