import type { Range } from '../core/ranges';
import { type Comment, commentAt, type Language, type Quoting, type Recognizer, type Site } from './language';

const LOOK_ALIKE = /(?<!\\)(\/\*)(?:(?!\/\*)[^])*?\*\/|(<!--)(?:(?!<!--)[^])*?-->/g;

/** The directives that count inside a quoted text, where all else that looks like a comment is just text. */
export function directivesInQuotes(
  text: string,
  range: Range,
  quoting: Quoting,
  site: Site,
  language: Language,
  tokenOf: Recognizer,
): Comment[] {
  const content = text.slice(range.start, range.end);
  const found: Comment[] = [];
  if (!content.includes('/*') && !content.includes('<!--')) return found;
  for (const match of content.matchAll(LOOK_ALIKE)) {
    const start = range.start + match.index;
    const comment = commentAt(text, { start, end: start + match[0].length }, match[1] ?? match[2]!, site, language);
    comment.quoting = quoting;
    if (tokenOf(text, comment)) found.push(comment);
  }
  return found;
}
