import { standsAlone } from '../core/lines';
import { inOrder, type Range } from '../core/ranges';
import { type Comment, commentAt, type Language, type Quoting, type Recognizer, type Site } from './language';
import { loneComments } from './languages/plain';

const LOOK_ALIKE = /(?<!\\)(\/\*)(?:(?!\/\*)[^])*?\*\/|(<!--)(?:(?!<!--)[^])*?-->/g;

/** The directives that count inside a quoted text, where all else that looks like a comment is just text. */
export function directivesInQuotes(
  text: string,
  range: Range,
  quoting: Quoting,
  site: Site,
  language: Language,
  lexer: Recognizer,
): Comment[] {
  const content = text.slice(range.start, range.end);
  const found: Comment[] = [];
  if (!content.includes('/*') && !content.includes('<!--')) return found;
  for (const match of content.matchAll(LOOK_ALIKE)) {
    const start = range.start + match.index;
    const comment = commentAt(text, { start, end: start + match[0].length }, match[1] ?? match[2]!, site, language);
    comment.quoting = quoting;
    if (lexer.tokenOf(text, comment)) found.push(comment);
  }
  return found;
}

/** The directives in the text of a template literal: values and, if asked for, conditionals on lines of their own. */
export function directivesInTemplate(text: string, range: Range, language: Language, lexer: Recognizer): Comment[] {
  const values = directivesInQuotes(text, range, '`', 'script', language, lexer);
  if (!lexer.readsTemplates) return values;
  const conditionals = loneComments(text, range)
    .map((comment): Comment => ({ ...comment, site: 'template', quoting: '`', language }))
    .filter((comment) => standsAlone(text, comment) && lexer.tokenOf(text, comment));
  return [...values, ...conditionals].sort(inOrder);
}
