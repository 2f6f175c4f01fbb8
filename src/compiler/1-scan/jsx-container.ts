import type { Range } from '../core/ranges';
import { matchEnd } from '../core/search';
import { type Comment, type Language, type Recognizer, scriptCommentAt } from './language';
import { isToggleMark } from './toggle-marks';
import { isDirective } from './token';

const SPACE = /\s*/y;

/** The comments of a JSX child `{…}` that holds nothing but directives or toggled text, stretched so that the braces go with them. */
export function containedDirectives(
  text: string,
  container: Range,
  comments: readonly Comment[],
  lexer: Recognizer,
): Comment[] | undefined {
  // A mark beside a directive hides the expression of braces that are the user's own.
  const isOurs = (comment: Comment): boolean =>
    isDirective(lexer.tokenOf(text, comment)) ||
    (comments.length === 1 && isToggleMark(text.slice(comment.bodyStart, comment.bodyEnd)));
  const stretched = comments.map((comment, index): Comment => ({
    ...comment,
    start: index === 0 ? container.start : comment.start,
    end: comments[index + 1]?.start ?? container.end,
    site: 'jsx',
  }));
  return stretched.length > 0 && stretched.every(isOurs) ? stretched : undefined;
}

/** The same, for the child that starts at a brace of a text that has not been parsed. */
export function directivesInBraces(
  text: string,
  start: number,
  language: Language,
  lexer: Recognizer,
): Comment[] | undefined {
  const inside: Comment[] = [];
  let index = matchEnd(SPACE, text, start + 1);
  for (
    let comment;
    (comment = scriptCommentAt(text, index, 'script', language));
    index = matchEnd(SPACE, text, comment.end)
  )
    inside.push(comment);
  return text[index] === '}' ? containedDirectives(text, { start, end: index + 1 }, inside, lexer) : undefined;
}
