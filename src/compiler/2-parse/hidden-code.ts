import { type Comment, commentAt, type Recognizer } from '../1-scan/language';
import { leadsComment } from '../1-scan/lexer';
import { isDirective, type Token } from '../1-scan/token';
import { endsLine, firstBreak, isBlank, lineStart } from '../core/lines';
import type { Range } from '../core/ranges';
import { matchAt } from '../core/search';
import type { Edit } from '../core/splicer';
import type { Directive } from './blocks';
import type { ParseOptions } from './options';

/** Each comment opener in a text, with what leaves it open on the same line. */
const LEFT_OPEN =
  /(\/\*)(?:(?!\/\*)[^\r\n]){1,10000}?\*\*(?![*/])|(<!--|<!(?=[ \t]*[@#]))(?:(?!<!--)[^\r\n]){1,10000}?!>/g;

/** The edits that close each directive which ends in `**` or `!>`, so that the rest of its comment becomes code. */
export function closeOpenComments(text: string, comments: readonly Comment[], lexer: Recognizer): Edit[] {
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
      const isOpen = opener !== '/*' || endsLine(text, to) || written.includes(opener, to - start);
      if (
        !isOpen ||
        !isDirective(lexer.tokenOf(text, commentAt(text, { start: from, end: to - 2 }, opener, site, language)))
      )
        break;
      const braced = site === 'jsx' && text[from - 1] === '{';
      edits.push({ start: to - 2, end: to, text: opener !== '/*' ? '-->' : braced ? '*/}' : '*/' });
    }
  }
  return edits;
}

/** The first line of a comment, with the lines that carry its condition on. */
const HEAD = /^.*(?:(?:(?<=(?:&&|\|\|)[ \t]*)\s+|\s+(?=&&|\|\|)).*)*/;
const OPENER = /([ \t]*)(\/\/+|\{?\/\*|<!--|)/y;

/**
 * The edits that split each comment which one directive begins and another ends, so that what lies between becomes
 * code. A tag that takes its line does the same where it stands on the first and the last.
 */
export function splitComments(text: string, comments: readonly Comment[], { lexer, settings }: ParseOptions): Edit[] {
  const blocks = comments.filter(({ token, quoting, bodyEnd, end }) => token && !quoting && bodyEnd < end);
  return blocks.flatMap(({ start, end, bodyStart, bodyEnd, site, language, token }) => {
    if (!firstBreak(text, bodyStart, bodyEnd)) return [];
    const body = text.slice(bodyStart, bodyEnd);
    const head = HEAD.exec(body)![0];
    const last = matchAt(OPENER, body, lineStart(body, body.trimEnd().length))!;
    if (last.index <= head.length) return [];
    const from = bodyStart + last.index + last[1]!.length;
    const tokenIn = (range: Range, opener: string): Token | null =>
      lexer.tokenOf(text, commentAt(text, range, opener, site, language));
    const ends = [
      tokenIn({ start: bodyStart, end: bodyStart + head.length }, ''),
      tokenIn({ start: from, end: bodyEnd }, last[2]!),
    ];
    const takesLine = (each: Token | null): boolean =>
      each?.spelling.kind === 'tag-line' && settings.tags.get(each.name) !== true;
    const isHiddenCode = leadsComment(body, token!.prefix) && ends.every((each) => each?.spelling.role);
    if (!isHiddenCode && !ends.every(takesLine)) return [];
    return [
      { start: bodyStart + head.length, end: bodyStart + head.length, text: ` ${text.slice(bodyEnd, end).trim()}` },
      { start: from, end: from + last[2]!.length, text: text.slice(start, bodyStart).trim() },
    ];
  });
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
