import { beginsLine, isBreak, lineEnd, lineStart } from '../../core/lines';
import { closingQuote, matchAt, past } from '../../core/search';
import { commentAt, type Dialect, type Language, type Quoting, type Site } from '../language';
import { directivesInQuotes } from '../quoted';
import { isToggleMark } from '../toggle-marks';

/** One form of string. */
export interface StringForm {
  /** A pattern for its opener. */
  open: string;
  /** Default: the opener's last character. */
  close?: string | ((opener: string) => string);
  /** A backslash escapes nothing. */
  raw?: boolean;
  multiline?: boolean;
  /** What starts code inside it. That runs to the matching bracket. */
  interpolation?: '${' | '#{' | '\\(';
  /** `escaped`: `#echo` writes the language's escapes into it. `plain`: only text that needs none. Default: it is text. */
  echo?: 'escaped' | 'plain';
}

export interface Grammar {
  site: Site;
  dialect?: Dialect;
  indented?: boolean;
  /** A pattern for the opener of a line comment. */
  line: string;
  /** Block comments, and whether they nest. */
  block?: 'flat' | 'nested';
  /** A pattern for what would be taken for a comment or a quote, and is neither. */
  inert?: string;
  /** A block comment that begins a line needs no closer: it ends with the lines that are indented under it. */
  endsByIndentation?: boolean;
  isForeign?: Language['isForeign'];
  /** Longer openers first. */
  strings: StringForm[];
}

/** A banner of several `#` is one opener; in `##if` the second is the prefix. */
export const HASH = String.raw`#{2,40}(?= )|#`;

/** A language whose comments and strings are told by their delimiters alone. */
export function delimited(grammar: Grammar): Language {
  const { site, dialect, indented, line, block, inert = '(?!)', strings, endsByIndentation, isForeign } = grammar;
  const patterns = [inert, ...strings.map(({ open }) => open), block ? String.raw`/\*` : '(?!)', line];
  let next: RegExp | undefined;
  const language: Language = {
    site,
    dialect,
    indented,
    isForeign,
    scan(whole, range, lexer, { comments, literals }) {
      next ??= new RegExp(patterns.map((pattern) => `(${pattern})`).join('|'), 'gm');
      const text = whole.slice(0, range.end);
      /** No apostrophe before this offset is closed on its line. */
      let unclosedBefore = 0;
      let nests = block === 'nested';
      for (let index = range.start, match; (match = matchAt(next, text, index));) {
        const { 0: opener, index: start } = match;
        const form = strings[match.findLastIndex((group) => group !== undefined) - 2];
        index = start + opener.length;
        if (match[1] !== undefined || (opener === "'" && start < unclosedBefore)) continue;
        if (form) {
          const closer = typeof form.close === 'function' ? form.close(opener) : (form.close ?? opener.at(-1)!);
          const content = { start: index, end: contentEnd(text, index, closer, form) };
          const isClosed = text.startsWith(closer, content.end);
          if (!isClosed && opener === "'") unclosedBefore = content.end;
          else index = content.end + (isClosed ? closer.length : 0);
          if (!isClosed) continue;
          literals.push({ ...content, kind: 'string' });
          const quoting = form.echo === 'escaped' ? (closer as Quoting) : form.echo && 'raw';
          if (quoting)
            for (const each of directivesInQuotes(text, content, quoting, site, language, lexer)) comments.push(each);
        } else {
          const end = opener === '/*' ? past(text, '*/', index) : lineEnd(text, index);
          const comment = commentAt(text, { start, end }, opener, site, language);
          const isOrdinary =
            nests && opener === '/*' && !lexer.tokenOf(text, comment) && !isToggleMark(text.slice(index, index + 4));
          const mayEndEarlier = endsByIndentation && opener === '/*' && !lexer.tokenOf(text, comment);
          const outer = isOrdinary ? nestedEnd(text, start) : mayEndEarlier ? indentedEnd(text, start, end) : end;
          // One that never closes is not searched for again.
          nests &&= outer !== undefined;
          index = outer ?? end;
          comments.push(index === end ? comment : commentAt(text, { start, end: index }, opener, site, language));
        }
      }
    },
  };
  return language;
}

/** The offset of a string's closer or, if it has none, of the end of its reach. */
function contentEnd(
  text: string,
  start: number,
  closer: string,
  { raw, multiline, interpolation }: StringForm,
): number {
  let index = start;
  while (index < text.length && (multiline || !isBreak(text.charCodeAt(index)))) {
    if (text.startsWith(closer, index)) {
      // A string in three quotes may end with quotes of its own.
      while (/^"{3}/.test(closer) && text[index + closer.length] === '"') index++;
      return index;
    }
    if (interpolation && text.startsWith(interpolation, index)) index = pastCode(text, index + 1);
    else if (!raw && text[index] === '\\') index += text.startsWith('\r\n', index + 1) ? 3 : 2;
    else index++;
  }
  return Math.min(index, text.length);
}

const LONGEST_INTERPOLATION = 2000;

/** Past the bracket that matches the one at `start`; past that one alone if there is none nearby. */
function pastCode(whole: string, start: number): number {
  const text = whole.slice(0, start + LONGEST_INTERPOLATION);
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const character = text[index]!;
    if ('{('.includes(character)) depth++;
    else if ('})'.includes(character) && --depth === 0) return index + 1;
    else if (`'"`.includes(character)) index = closingQuote(text, index);
  }
  return start + 1;
}

/** The end of the last line under a comment that is indented more than it, if that comes before `end`. */
function indentedEnd(text: string, start: number, end: number): number {
  const indentation = start - lineStart(text, start);
  if (!beginsLine(text, start)) return end;
  const next = new RegExp(String.raw`\s*[\r\n][ \t]{0,${indentation}}(?=[^\s*])`).exec(text.slice(start, end));
  return next ? start + next.index : end;
}

function nestedEnd(text: string, start: number): number | undefined {
  const delimiter = /\/\*|\*\//g;
  let depth = 0;
  for (let index = start, match; (match = matchAt(delimiter, text, index));) {
    index = match.index + 2;
    if ((depth += match[0] === '/*' ? 1 : -1) === 0) return index;
  }
  return undefined;
}
