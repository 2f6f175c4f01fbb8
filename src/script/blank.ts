import { isBreak } from '../core/source/lines';
import { rangeAt } from '../core/source/ranges';
import { Source } from '../core/source/source';
import { editsOf, type Settled } from './settle';

/**
 * The draft with spaces in place of what goes, so that a parser gives every node its right position by itself.
 * Nothing where that would be another program: text is added, or spaces and line breaks would count.
 */
export function blanked(settled: Settled): Source | undefined {
  const { draft, drops } = settled;
  const { text } = draft;
  let result = '';
  for (const { start, end, text: written } of editsOf(settled, false)) {
    const spaces = text.slice(start, end).replace(/[^\r\n\u2028\u2029]+/g, ({ length }) => ' '.repeat(length));
    const takesLines =
      (start === 0 || isBreak(text.charCodeAt(start - 1))) &&
      (end === text.length || isBreak(text.charCodeAt(end - 1)));
    const inJsx =
      [start, end - 1].some((offset) => rangeAt(drops, offset)?.directive.comment.site === 'jsx') ||
      text[start] === '<';
    if (written || (!takesLines && (inJsx || /[^ ]/.test(spaces)))) return undefined;
    result += text.slice(result.length, start) + spaces;
  }
  result += text.slice(result.length);
  return new Source(result, draft.filename, draft.legacy, [{ at: 0, source: draft, offset: 0, copied: true }]);
}
