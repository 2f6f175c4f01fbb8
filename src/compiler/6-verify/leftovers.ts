import type { Comment } from '../1-scan/language';
import { isDirective } from '../1-scan/token';
import type { Context } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { rangeAt } from '../core/ranges';
import { followsMargin } from './comment-openers';
import { isOnLastLine, isSwallowed, readsAsDirective } from './intent';
import { jsccValuesIn } from './jscc-values';
import { isOwnComment, type Leftover, type LookAlike, lookAlikesIn } from './look-alikes';
import { type Planned, Report } from './report';

/**
 * Reports text that reads like a directive and was not obeyed. This is the safety net for a scanner that is wrong, so
 * the text is found without the scanner. Its comments only help to choose the warning, and to see what is commented out.
 */
export function leftoversOf(planned: Planned, context: Context): Note[] {
  const report = new Report(planned, context);
  const review = new Review(planned, report);
  for (const lookAlike of lookAlikesIn(planned.expanded.text, context.lexer, context.settings)) review.visit(lookAlike);
  return [...report.notes(), ...jsccValuesIn(planned, context)];
}

/** Goes through the look-alikes of one text in order, pairs them, and decides which of them deserve a warning. */
class Review {
  private readonly text: string;
  /** By family, the leftovers that open a block and have not met their closer yet, the innermost last. */
  private readonly unclosed = new Map<string, Leftover[]>();
  /** The comment of the last real directive. */
  private lastDirective: Comment | undefined;
  /** How many real blocks are open. */
  private depth = 0;

  constructor(
    private readonly planned: Planned,
    private readonly report: Report,
  ) {
    this.text = planned.expanded.text;
  }

  visit(lookAlike: LookAlike): void {
    const comment = rangeAt(this.planned.comments, lookAlike.start);
    if (comment && isDirective(comment.token)) {
      // The first look-alike in such a comment is the directive itself.
      if (comment === this.lastDirective) this.visitInsideDirective(lookAlike, comment);
      else this.visitDirective(comment);
      return;
    }
    const leftover = { lookAlike, comment };
    if (!readsAsDirective(leftover, this.text, this.planned.language)) return;
    switch (lookAlike.role) {
      case 'open':
        return this.visitOpen(leftover);
      case 'close':
        return this.visitClose(leftover);
      case 'branch':
        return this.visitBranch(leftover);
      case 'single':
      case 'value':
        return this.visitSingle(leftover);
    }
  }

  private visitDirective(comment: Comment): void {
    const { role } = comment.token!.spelling;
    if (role === 'open') this.depth++;
    if (role === 'close') this.depth--;
    this.lastDirective = comment;
  }

  private visitInsideDirective(lookAlike: LookAlike, comment: Comment): void {
    // A directive that lies in a losing branch is dropped as part of that branch, and what it swallows does not matter.
    const wasObeyed = rangeAt(this.planned.drops, lookAlike.start)?.kind === 'directive';
    if (wasObeyed && isSwallowed(lookAlike, comment, this.text)) this.report.swallowed(lookAlike, comment);
  }

  /** An opener is reported only once its closer is found, since a lone `#if` is mostly prose. */
  private visitOpen(open: Leftover): void {
    const { family } = open.lookAlike;
    const stack = this.unclosed.get(family) ?? [];
    stack.push(open);
    this.unclosed.set(family, stack);
  }

  private visitClose(close: Leftover): void {
    const open = this.unclosed.get(close.lookAlike.family)?.pop();
    if (!open || isCommentedOut(open, close)) return;
    if (this.isLive(open) || this.isLive(close)) this.report.pair(open, close);
  }

  /** An unread `#else` in a real block puts the text behind it in the wrong branch, whether or not that branch is live. */
  private visitBranch(branch: Leftover): void {
    const { lookAlike, comment } = branch;
    const isInRealBlock = this.depth > 0;
    const isInUnreadBlock = (this.unclosed.get(lookAlike.family) ?? []).length > 0;
    // A comment that has a token and is no directive is a near miss, such as `// # else`, which has its own diagnostic.
    const isNearMiss = Boolean(comment?.token);
    if (!isInRealBlock || isInUnreadBlock || isNearMiss) return;
    const endsComment = comment !== undefined && isOnLastLine(lookAlike, comment, this.text);
    if (endsComment || isOwnComment(branch)) this.report.branch(branch);
  }

  private visitSingle(single: Leftover): void {
    const { role, start } = single.lookAlike;
    // A name that is off may also lead a line of JSDoc.
    const isMeant =
      isOwnComment(single) || (role === 'single' && this.text[start] !== '[' && followsMargin(this.text, start));
    if (this.isLive(single) && isMeant) this.report.single(single);
  }

  private isLive({ lookAlike }: Leftover): boolean {
    return !rangeAt(this.planned.drops, lookAlike.start);
  }
}

/** Both ends of the block lie in one block comment, so its code is commented out as well. */
function isCommentedOut(open: Leftover, { comment }: Leftover): boolean {
  return comment !== undefined && comment === open.comment && comment.bodyEnd < comment.end;
}
