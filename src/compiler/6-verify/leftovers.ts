import type { Comment } from '../1-scan/language';
import { JSCC_NAME, usesJsccNames } from '../1-scan/spellings';
import { isDirective } from '../1-scan/token';
import type { Context } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { lazy } from '../core/lazy';
import { firstBreak, trim } from '../core/lines';
import { rangeAt } from '../core/ranges';
import { followsMargin, openerBefore } from './comment-openers';
import { followsOtherText, isExempt, leadsInnerLine, type Leftover } from './exemptions';
import type { Planned, Unread } from './leftover-warnings';

/** Few files have anything to report, so the wording is loaded on demand. */
const wording = lazy(() => require('./leftover-warnings') as typeof import('./leftover-warnings'));

/**
 * Reports text that reads like a directive and was not obeyed. This is the safety net for a scanner that is wrong, so
 * the text is found without the scanner. Its comments only help to choose the warning, and to see what is commented out.
 */
export function leftoversOf(planned: Planned, context: Context): Note[] {
  const unread = unreadIn(planned, context);
  const warnings = unread.length > 0 ? wording().warningsOf(unread, planned, context) : [];
  return [...warnings, ...jsccValuesIn(planned, context)];
}

/** Goes through the look-alikes of a text in order, pairs them, and keeps those that change what the build holds. */
function unreadIn({ expanded: { text }, language, comments, drops }: Planned, { lexer }: Context): Unread[] {
  const unread: Unread[] = [];
  /** By family, the leftovers that open a block and have not met their closer yet, the innermost last. */
  const unclosed = new Map<string, Leftover[]>();
  let lastDirective: Comment | undefined;
  let openRealBlocks = 0;
  const isLive = ({ start }: Leftover): boolean => !rangeAt(drops, start);

  for (const lookAlike of lexer.lookAlikes().findAll(text)) {
    const { start, role, family } = lookAlike;
    const comment = rangeAt(comments, start);
    // The first look-alike in the comment of a directive is that directive itself.
    if (comment !== lastDirective && isDirective(comment?.token)) {
      if (comment.token.spelling.role === 'open') openRealBlocks++;
      if (comment.token.spelling.role === 'close') openRealBlocks--;
      lastDirective = comment;
      continue;
    }

    const leftover = { ...lookAlike, comment, opener: openerBefore(text, start) };
    if (comment && comment === lastDirective) {
      // A directive that lies in a losing branch is dropped as part of that branch, and what it swallows does not matter.
      const wasObeyed = rangeAt(drops, start)?.kind === 'directive';
      if (wasObeyed && isSwallowed(leftover, comment, text)) unread.push({ kind: 'swallowed', leftover });
      continue;
    }
    if (isExempt(leftover, text, language.site)) continue;

    if (role === 'open') {
      // It is reported only once its closer is found, since a lone `#if` is mostly prose.
      if (!unclosed.has(family)) unclosed.set(family, []);
      unclosed.get(family)!.push(leftover);
    } else if (role === 'close') {
      const open = unclosed.get(family)?.pop();
      if (open && !isCommentedOut(open, leftover) && (isLive(open) || isLive(leftover)))
        unread.push({ kind: 'block', leftover: open, closer: leftover });
    } else if (role === 'branch') {
      // In a real block, it puts the text behind it in the wrong branch, whether or not that branch is live.
      const isInRealBlock = openRealBlocks > 0 && !unclosed.get(family)?.length;
      if (isInRealBlock && isMeantAsBranch(leftover, text)) unread.push({ kind: 'branch', leftover });
    } else if (isLive(leftover) && isMeantAsSingle(leftover, text)) {
      unread.push({ kind: 'single', leftover });
    }
  }
  return unread;
}

/** A comment counts as one directive, so a second in it is lost, as the `#endif` of `// #if A // #endif` is. */
function isSwallowed(leftover: Leftover, { token, bodyStart }: Comment, text: string): boolean {
  const { kind, role } = token!.spelling;
  if (role === undefined || leftover.role === 'value') return false;
  const before = trim(text, { start: bodyStart, end: leftover.start });
  const isOnLaterLine = Boolean(firstBreak(text, before.start, leftover.start));
  if (isOnLaterLine) return leadsInnerLine(leftover, text);
  // In `// #endif // #if A`, the second is only a label that says which block ends here.
  const isLabel = kind === 'else' || kind === 'end';
  return !isLabel && leftover.opener !== '';
}

/** Both ends of the block lie in one block comment, so its code is commented out as well. */
function isCommentedOut(open: Leftover, { comment }: Leftover): boolean {
  return comment !== undefined && comment === open.comment && comment.bodyEnd < comment.end;
}

/** An `#else` counts at the start of its comment, and on the last line that has text. */
function isMeantAsBranch(leftover: Leftover, text: string): boolean {
  const { comment, end } = leftover;
  // A comment that has a token and is no directive is a near miss, such as `// # else`, which has its own diagnostic.
  if (comment?.token) return false;
  if (!followsOtherText(leftover)) return true;
  const after = trim(text, { start: end, end: comment!.bodyEnd });
  return !firstBreak(text, end, after.end);
}

/** It counts at the start of its comment. A name that is off may also lead a line of JSDoc. */
function isMeantAsSingle(leftover: Leftover, text: string): boolean {
  const { role, start } = leftover;
  return !followsOtherText(leftover) || (role === 'single' && text[start] !== '[' && followsMargin(text, start));
}

/** jscc writes the value of `_VERSION` in the place of `$_VERSION`. */
const JSCC_VALUE = /(?<!\$)\$(?<name>_[\dA-Z][\dA-Z_]*)(?![\w$])/g;
/** Scripts often speak of these variables of PHP. */
const OF_PHP = /^_(?:GET|POST|SERVER|SESSION|COOKIE|FILES|ENV|REQUEST)$/;

/** Reports the first place of each `$_NAME` that jscc would have replaced, and that would ship as it stands. */
function jsccValuesIn({ expanded, language, comments, drops }: Planned, { settings }: Context): Note[] {
  if (!expanded.text.includes('$_')) return [];
  const isFromJscc =
    usesJsccNames(settings) ||
    comments.some(({ token }) => isDirective(token) && JSCC_NAME.test(token.argument.replace(/^[!(\s]+/, '')));
  if (!isFromJscc) return [];
  const notes = new Map<string, Note>();
  for (const { groups, index: offset } of expanded.text.matchAll(JSCC_VALUE)) {
    const name = groups!.name!;
    // In a script, it may be a name that the old build has supplied, and that has not been carried over.
    const isMeant =
      Object.hasOwn(settings.symbols, name) ||
      (language.site === 'script' && !OF_PHP.test(name) && !/[^\Wv]/.test(expanded.text.charAt(offset - 1)));
    if (!isMeant || notes.has(name) || rangeAt(drops, offset)) continue;
    const message = `\`$${name}\` is jscc's way to write a value, and stays as it is. Write \`/* #echo ${name} */\`, which works inside strings too.`;
    notes.set(name, { severity: 'warning', code: 'skipped', message, source: expanded, offset });
  }
  return [...notes.values()];
}
