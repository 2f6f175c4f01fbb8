import type { Range } from '../core/ranges';
import type { Comment, Recognizer } from './language';
import { isToggleMark } from './toggle-marks';
import { isDirective } from './token';

/** The comments of a JSX child `{…}` that holds nothing but directives or toggled text, stretched so that the braces go with them. */
export function containedDirectives(
  text: string,
  container: Range,
  comments: readonly Comment[],
  tokenOf: Recognizer,
): Comment[] | undefined {
  const isOurs = (comment: Comment): boolean =>
    isDirective(tokenOf(text, comment)) || isToggleMark(text.slice(comment.bodyStart, comment.bodyEnd));
  const stretched = comments.map((comment, index): Comment => ({
    ...comment,
    start: index === 0 ? container.start : comment.start,
    end: comments[index + 1]?.start ?? container.end,
    site: 'jsx',
  }));
  return stretched.length > 0 && stretched.every(isOurs) ? stretched : undefined;
}
