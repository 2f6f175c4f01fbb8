import type { Comment } from '../1-scan/language';
import { isToggleMark } from '../1-scan/toggle-marks';
import { isDirective } from '../1-scan/token';
import type { Context } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { firstBreak, trim } from '../core/lines';
import { rangeAt } from '../core/ranges';
import { type LookAlike, lookAlikesIn } from './look-alikes';
import { isOwnComment, type Leftover, type Planned, Report } from './report';

/**
 * Reports text that reads like a directive and was not obeyed. It is there for when the scanner is wrong, so the text
 * is found without it. The scanner only tells which code fits, and what has been commented out.
 */
export function leftoversOf(planned: Planned, context: Context): Note[] {
  const { expanded, comments, drops } = planned;
  const report = new Report(planned, context);
  const isLive = ({ text }: Leftover): boolean => !rangeAt(drops, text.start);
  const open = new Map<string, Leftover[]>();
  let lastRead: Comment | undefined;
  let depth = 0;

  for (const text of lookAlikesIn(expanded.text, context.lexer, context.settings)) {
    const comment = rangeAt(comments, text.start);
    const leftover = { text, comment };
    if (isDirective(comment?.token)) {
      const { role } = comment.token.spelling;
      if (comment !== lastRead) depth += role === 'open' ? 1 : role === 'close' ? -1 : 0;
      else if (isSwallowed(text, comment, expanded.text) && rangeAt(drops, text.start)?.kind === 'directive')
        report.swallowed(leftover);
      lastRead = comment;
    } else if (!readsAsDirective(leftover, expanded.text)) {
      continue;
    } else if (text.role === 'open') {
      if (!open.get(text.family)?.push(leftover)) open.set(text.family, [leftover]);
    } else if (text.role === 'close') {
      const first = open.get(text.family)?.pop();
      const isCommentedOut = comment !== undefined && comment === first?.comment && comment.bodyEnd < comment.end;
      if (first && !isCommentedOut && (isLive(first) || isLive(leftover))) report.pair(first, leftover);
    } else if (text.role === 'branch') {
      // The text behind it has gone with the wrong branch, whether or not it is live.
      const endsComment =
        comment &&
        !firstBreak(expanded.text, text.end, trim(expanded.text, { start: text.end, end: comment.bodyEnd }).end);
      if (depth > 0 && !open.get(text.family)?.length && (isOwnComment(leftover) || endsComment) && !comment?.token)
        report.branch(leftover);
    } else if (isLive(leftover) && isOwnComment(leftover)) {
      report.single(leftover);
    }
  }
  return report.notes();
}

/** Behind `#else` or `#endif`, on their line, a directive is only a label that says what they belong to. */
function isSwallowed({ start, opener, role }: LookAlike, { token, bodyStart }: Comment, text: string): boolean {
  const { kind, role: ownRole } = token!.spelling;
  if (!ownRole || role === 'value') return false;
  const isFirstLine = !firstBreak(text, trim(text, { start: bodyStart, end: start }).start, start);
  if (isFirstLine) return opener < start && kind !== 'else' && kind !== 'end';
  return opener < start || /[\r\n][ \t*]*$/.test(text.slice(Math.max(0, start - 80), start));
}

function readsAsDirective(leftover: Leftover, whole: string): boolean {
  const { text, comment } = leftover;
  const { start, end, opener, role, isSpaced } = text;
  const rest = whole.slice(end, end + 40);
  if (
    isSpaced &&
    role !== 'open' &&
    role !== 'close' &&
    !/^[ \t]*(?:$|[\r\n]|\*\/|-->)/.test(rest) &&
    !/if$/i.test(whole.slice(start, end))
  )
    return false;
  // `// # else if (a)` is a line that a toggle has hidden.
  if (isSpaced && role === 'branch' && /else/i.test(whole.slice(start, end))) return false;
  if (!comment) return opener < start || (role === 'single' && whole[start] === '[');
  // Where `#` starts a comment, `#if` is one. `# if` is how any sentence may begin.
  if (comment.start === start)
    return comment.language.site !== undefined && !isSpaced && role !== 'single' && role !== 'value';
  // `// #ifdef/#ifndef explained` only speaks of them.
  if (isOwnComment(leftover)) return opener < start && (role === 'single' || !/^[/,'’]/.test(rest));
  if (comment.bodyEnd === comment.end && !firstBreak(whole, comment.start, comment.end)) return false;
  const isHidden = isToggleMark(whole.slice(comment.bodyStart, comment.bodyStart + 8));
  return !isHidden && (opener < start || /[\r\n][ \t*]*$/.test(whole.slice(Math.max(0, start - 80), start)));
}
