import type { Comment, Recognizer } from '../1-scan/language';
import { loneComments } from '../1-scan/languages/plain';
import { isLineMark, isToggleMark, LINE_MARK, unmark } from '../1-scan/toggle-marks';
import { isDirective } from '../1-scan/token';
import type { Note } from '../core/diagnostics';
import { beginsLine, pastBreak, skipBlanks, trim } from '../core/lines';
import { inOrder, touches } from '../core/ranges';
import type { Source } from '../core/source';
import type { Edit } from '../core/splicer';

/** What stands directly in a branch, outside the blocks nested in it. */
interface Content {
  hidden: Comment[];
  hasText: boolean;
}

/**
 * The edits that bring back what an earlier toggle, ours or prepin's, commented out. A toggle hides all of a branch,
 * so `// # ` lines beside live text are comments, unless `mixed` says that they are code too.
 */
export function untoggle(
  source: Source,
  comments: readonly Comment[],
  { mixed, notes }: { mixed: boolean; notes: Note[] },
): Edit[] {
  const { text } = source;
  const edits: Edit[] = [];
  const open: Content[] = [];
  const reveal = ({ start, end }: Comment): number =>
    edits.push({ start, end: Math.min(end, start + LINE_MARK.length) });
  const close = ({ hidden, hasText }: Content): void => {
    if (mixed || !hasText) return hidden.forEach(reveal);
    if (!hidden[0]) return;
    const message = `This line looks as if \`--in-place\` had commented it out, but other lines of its branch do not, so it stays a comment. If it is code, set \`uncomment\` to "${LINE_MARK}".`;
    notes.push({ severity: 'warning', code: 'half-toggled', message, source, offset: hidden[0].start });
  };

  let cursor = 0;
  /** Where a line that a one-line directive has hidden would begin. */
  let followingLine = -1;
  for (const comment of comments) {
    const content = open.at(-1);
    const between = trim(text, { start: cursor, end: comment.start });
    if (content && between.start < between.end) content.hasText = true;
    cursor = comment.end;

    const marks = comment.quoting ? undefined : unmark(text, comment);
    const hidesLine = comment.site !== 'jsx' && isLineMark(text, comment) && beginsLine(text, comment.start);
    if (marks) {
      for (const mark of marks) edits.push(mark);
      cursor = Math.max(cursor, marks.at(-1)!.end);
    } else if (hidesLine && comment.start === followingLine) {
      reveal(comment);
      followingLine = pastBreak(text, comment.end);
    } else if (hidesLine) {
      content?.hidden.push(comment);
    } else if (isDirective(comment.token)) {
      const { role, kind } = comment.token.spelling;
      if (kind === 'one-line') followingLine = pastBreak(text, skipBlanks(text, comment.end));
      if (content && (role === 'branch' || role === 'close')) close(open.pop()!);
      if (role === 'open' || role === 'branch') open.push({ hidden: [], hasText: false });
    } else if (content) {
      content.hasText = true;
    }
  }
  return edits.sort((a, b) => a.start - b.start);
}

/** Adds the marks and directives that the scanner for text of no known kind would find, in place of what they overlap. */
export function withLoneMarks(text: string, comments: readonly Comment[], lexer: Recognizer): Comment[] {
  const lone = loneComments(text, { start: 0, end: text.length }).filter(
    (comment) =>
      isDirective(lexer.tokenOf(text, comment)) || isToggleMark(text.slice(comment.bodyStart, comment.bodyEnd)),
  );
  return [...lone, ...comments.filter((comment) => !touches(lone, comment))].sort(inOrder);
}
