import { type Comment, commentAt, type Recognizer } from '../1-scan/language';
import { isDirective } from '../1-scan/token';
import { endsLine, isBlank } from '../core/lines';
import type { Edit } from '../core/splicer';
import type { Directive } from './blocks';

/** Each comment opener in a text, with what leaves it open on the same line. */
const LEFT_OPEN = /(\/\*)(?:(?!\/\*)[^\r\n]){1,10000}?\*\*(?![*/])|(<!--)(?:(?!<!--)[^\r\n]){1,10000}?!>/g;

/** The edits that close each directive which ends in `**` or `!>`, so that the rest of its comment becomes code. */
export function closeOpenComments(text: string, comments: readonly Comment[], tokenOf: Recognizer): Edit[] {
  const edits: Edit[] = [];
  for (const { start, end, bodyEnd, site, language, quoting } of comments) {
    if (bodyEnd === end) continue;
    const written = text.slice(start, bodyEnd);
    if (quoting || !(written.includes('**', 2) || written.includes('!>'))) continue;
    for (const match of written.matchAll(LEFT_OPEN)) {
      const opener = match[1] ?? match[2]!;
      const from = start + match.index;
      const to = from + match[0].length;
      // Within a line, `**` is a power unless another comment follows to end the hidden code.
      const isOpen = opener === '<!--' || endsLine(text, to) || written.includes(opener, to - start);
      if (!isOpen || !isDirective(tokenOf(text, commentAt(text, { start: from, end: to - 2 }, opener, site, language))))
        break;
      const braced = site === 'jsx' && text[from - 1] === '{';
      edits.push({ start: to - 2, end: to, text: opener === '<!--' ? '-->' : braced ? '*/}' : '*/' });
    }
  }
  return edits;
}

/** The edits that turn `#code` and `uncomment` lines into code. Losing branches go anyway, so no symbol is asked. */
export function uncommentCode(text: string, directives: readonly Directive[]): Edit[] {
  const edits: Edit[] = [];
  for (const { spelling, comment, prefix, name, label } of directives) {
    if (spelling.kind !== 'code') continue;
    const { start, end, bodyStart, bodyEnd } = comment;
    let from = Math.min(bodyEnd, start + prefix.length);
    if (name) {
      from = bodyStart + text.slice(bodyStart, bodyEnd).toLowerCase().indexOf(label) + label.length;
      if (from < bodyEnd && isBlank(text.charCodeAt(from))) from++;
    }
    edits.push({ start, end: from }, { start: bodyEnd, end });
  }
  return edits;
}
