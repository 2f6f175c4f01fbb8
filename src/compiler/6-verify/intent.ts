import type { Comment, Language, Site } from '../1-scan/language';
import { SPELLINGS } from '../1-scan/spellings';
import { isToggleMark } from '../1-scan/toggle-marks';
import { beginsLine, firstBreak, trim } from '../core/lines';
import { followsMargin } from './comment-openers';
import { isOwnComment, type Leftover, type LookAlike } from './look-alikes';

// The rules that tell a look-alike which its author meant as a directive from prose and code that only resemble one.
// In all of them, `text` is the whole text of the file.

/** How many characters behind a look-alike the rules look at. */
const LOOK_AHEAD = 40;
/** No toggle mark is longer than this. */
const LONGEST_MARK = 8;

const CONDITIONAL = { spelling: SPELLINGS.get('if')!, argument: '' };
/** In these, a line such as `#if A` is neither the language's own preprocessor, nor a comment, nor a syntax error. */
const SITES_WITHOUT_HASH_LINES: (Site | undefined)[] = ['markup', 'component', 'markdown', 'css', 'scss'];

/** Only blanks are left of the line or the comment. */
const NOTHING_FOLLOWS = /^[ \t]*(?:$|[\r\n]|\*\/|-->)/;
/** What follows a name that is only spoken of, as in `#ifdef/#ifndef`, `#if, #else` and `#if's`. */
const PROSE_PUNCTUATION = /^[/,'’]/;

/** Whether a look-alike that is in no directive's comment was probably meant as a directive. */
export function readsAsDirective(leftover: Leftover, text: string, { site }: Language): boolean {
  const { lookAlike, comment } = leftover;
  if (comment?.language.isForeign?.(text, comment, CONDITIONAL)) return false;
  if (isSpacedProse(lookAlike, text) || isHiddenElse(lookAlike, text)) return false;
  if (!comment) return lookAlike.followsOpener || isLineTag(lookAlike, text) || isBareInTemplate(lookAlike, text, site);
  if (isMarkerBehindPunctuation(lookAlike, comment, text)) return true;
  if (comment.start === lookAlike.start) return lacksOwnHash(lookAlike, comment);
  if (isOwnComment(leftover)) return lookAlike.followsOpener && !isOnlyMentioned(lookAlike, text);
  // Other text comes first in the comment.
  return !isLineComment(comment, text) && !isHiddenByToggle(comment, text) && leadsInnerLine(lookAlike, text);
}

/**
 * `// # echo the result` is a sentence. `// # else` with nothing behind it is not, nor is `// # elif A`. The two ends of
 * a block, `# if` and `# endif`, always pass, since they are reported only as a pair.
 */
function isSpacedProse(lookAlike: LookAlike, text: string): boolean {
  const { isSpaced, role, start, end } = lookAlike;
  if (!isSpaced || role === 'open' || role === 'close') return false;
  const takesCondition = /if$/i.test(text.slice(start, end));
  return !takesCondition && !NOTHING_FOLLOWS.test(textAfter(lookAlike, text));
}

/** `// # else if (a)` is a line of code that the `toggle` output has hidden behind `// # `. */
function isHiddenElse({ isSpaced, role, start, end }: LookAlike, text: string): boolean {
  return isSpaced && role === 'branch' && /else/i.test(text.slice(start, end));
}

/** `[DEBUG/]` needs no comment opener before it to be recognised, since code hardly ever looks like that. */
function isLineTag({ role, start }: LookAlike, text: string): boolean {
  return role === 'single' && text[start] === '[';
}

/** A conditional that has a line of a page or a stylesheet to itself, and no comment around it. */
function isBareInTemplate({ family, isSpaced, start }: LookAlike, text: string, site: Site | undefined): boolean {
  return family === 'if' && !isSpaced && SITES_WITHOUT_HASH_LINES.includes(site) && beginsLine(text, start);
}

/** A user's own words behind signs that are no margin, as in `// === dev:start ===`. */
function isMarkerBehindPunctuation({ isMarker, start }: LookAlike, { bodyStart }: Comment, text: string): boolean {
  return isMarker && start - bodyStart < LOOK_AHEAD && /^[^\p{L}\p{N}'"`\r\n]+$/u.test(text.slice(bodyStart, start));
}

/**
 * In YAML or a shell script, `#if A` is a plain comment, because the `#` only opens it. Its author meant `# #if A`.
 * That is not assumed of `# if`, which is how any sentence may begin, nor of `#echo a`, which is commented-out code.
 */
function lacksOwnHash({ isSpaced, role }: LookAlike, { language }: Comment): boolean {
  const isKnownLanguage = language.site !== undefined;
  return isKnownLanguage && !isSpaced && role !== 'single' && role !== 'value';
}

/** `// #ifdef/#ifndef explained` only speaks of directives. `// #debug, for now` is still meant as one. */
function isOnlyMentioned(lookAlike: LookAlike, text: string): boolean {
  return lookAlike.role !== 'single' && PROSE_PUNCTUATION.test(textAfter(lookAlike, text));
}

/** In a comment that ends with its line, such as `// old(); // #if A`, the directive was commented out on purpose. */
function isLineComment({ start, end, bodyEnd }: Comment, text: string): boolean {
  return bodyEnd === end && !firstBreak(text, start, end);
}

/** A comment that begins with `/* #- ` holds text that the `toggle` output has hidden, directives included. */
function isHiddenByToggle({ bodyStart }: Comment, text: string): boolean {
  return isToggleMark(text.slice(bodyStart, bodyStart + LONGEST_MARK));
}

/** Inside a longer comment, a directive would follow an opener (`// #endif`) or begin a line (` * #endif`). */
function leadsInnerLine(lookAlike: LookAlike, text: string): boolean {
  return lookAlike.followsOpener || followsMargin(text, lookAlike.start);
}

/**
 * Whether a look-alike in the comment of a block's directive was meant as a second directive, as the `#endif` of
 * `// #if A // #endif` was. A comment counts as one directive, so the second is lost.
 */
export function isSwallowed(lookAlike: LookAlike, comment: Comment, text: string): boolean {
  const { kind, role } = comment.token!.spelling;
  if (role === undefined || lookAlike.role === 'value') return false;
  if (!isOnFirstLine(lookAlike, comment, text)) return leadsInnerLine(lookAlike, text);
  // In `// #endif // #if A`, the second is only a label that says which block ends here.
  const isLabel = kind === 'else' || kind === 'end';
  return !isLabel && lookAlike.followsOpener;
}

/** Blank lines at the start of the comment do not count. */
function isOnFirstLine({ start }: LookAlike, { bodyStart }: Comment, text: string): boolean {
  const before = trim(text, { start: bodyStart, end: start });
  return !firstBreak(text, before.start, start);
}

/** Blank lines at the end of the comment do not count. */
export function isOnLastLine({ end }: LookAlike, { bodyEnd }: Comment, text: string): boolean {
  const after = trim(text, { start: end, end: bodyEnd });
  return !firstBreak(text, end, after.end);
}

function textAfter({ end }: LookAlike, text: string): string {
  return text.slice(end, end + LOOK_AHEAD);
}
