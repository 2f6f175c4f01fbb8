import { isBreak, lineEnd, lineStart, pastBreak, skipBlanks } from '../../core/lines';
import { closingQuote, matchAt, past } from '../../core/search';
import { commentAt, type Language, type Site } from '../language';

interface Grammar {
  site: Site;
  /** Matches a `#` that starts a comment, or the start of something that may hide one. */
  next: RegExp;
  /** Where the string that a match starts ends. A block that starts on the next line is returned as a function. */
  skip(text: string, match: RegExpExecArray): number | ((from: number) => number);
  indented?: boolean;
}

function hashLanguage({ site, next, skip, indented }: Grammar): Language {
  const language: Language = {
    indented,
    scan(whole, range, _tokenOf, { comments }) {
      const text = whole.slice(0, range.end);
      let pending: ((from: number) => number)[] = [];
      let pendingFrom = text.length;
      for (let index = range.start; ;) {
        const match = matchAt(next, text, index);
        if (!match) return;
        if (match.index >= pendingFrom) {
          index = Math.max(
            index,
            pending.reduce((from, skipBlock) => skipBlock(from), pendingFrom),
          );
          pending = [];
          pendingFrom = text.length;
        } else if (match[0].startsWith('#')) {
          index = lineEnd(text, match.index);
          comments.push(commentAt(text, { start: match.index, end: index }, match[0], site, language));
        } else {
          const end = skip(text, match);
          index = typeof end === 'number' ? end : match.index + match[0].length;
          if (typeof end !== 'number' && pending.push(end) === 1) pendingFrom = pastBreak(text, lineEnd(text, index));
        }
      }
    },
  };
  return language;
}

/** A banner of several `#` is one opener; in `##if` the second is the prefix. */
const OPENER = String.raw`(?:#{2,40}(?= )|#)`;

/** Skips lines from `from` for as long as they belong to a block. */
function skipLines(text: string, from: number, belongs: (line: string) => boolean): number {
  while (from < text.length && belongs(text.slice(from, lineEnd(text, from))))
    from = pastBreak(text, lineEnd(text, from));
  return from;
}

export const YAML = hashLanguage({
  site: 'hash',
  indented: true,
  // A quote starts a string only at the start of a value; elsewhere it is a letter like any other.
  next: new RegExp(
    String.raw`(?<!\S)${OPENER}|['"](?<=(?:^|[:?-] |[[{,]|[!&]\S{1,80} )[ \t]{0,200}.)|[|>](?<=(?:^|[:-] |[!&]\S{1,80} )[ \t]{0,200}.)[-+\d]{0,2}(?=[ \t]*$|[ \t]+#)`,
    'gm',
  ),
  skip(text, { 0: token, index }) {
    if (token === '"') return closingQuote(text, index, 'text') + 1;
    if (token === "'") return matchAt(/[^']*(?:''[^']*){0,1000}/y, text, index + 1)![0].length + index + 2;
    const header = text.slice(lineStart(text, index), index);
    const parent = (header.includes(':') ? /^[ -]*/ : /^ */).exec(header)![0].length;
    let indent: number | undefined;
    return (from) =>
      skipLines(text, from, (line) => {
        const depth = skipBlanks(line, 0);
        if (depth === line.length) return true;
        indent ??= Math.max(depth, parent + 1);
        return depth >= indent;
      });
  },
});

export const SHELL = hashLanguage({
  site: 'shell',
  next: new RegExp(
    String.raw`(?<![^\s;&|(])${OPENER}|\\[^]|\$?'|"|(?<!<)<<-?[ \t]*\\?(['"]?)([A-Za-z_][\w-]*)\1(?![ \t]*\)\))`,
    'g',
  ),
  skip(text, { 0: token, 2: word, index }) {
    if (word !== undefined)
      return (from) =>
        pastBreak(
          text,
          lineEnd(
            text,
            skipLines(text, from, (line) => line.trim() !== word),
          ),
        );
    if (token === "'") return past(text, "'", index + 1);
    return token.startsWith('\\') ? index + 2 : closingQuote(text, index + token.length - 1, 'text') + 1;
  },
});

function withTripleQuotes({ escapesInSingle, indented }: Record<string, boolean>): Language {
  return hashLanguage({
    site: 'hash',
    indented,
    next: new RegExp(String.raw`${OPENER}|"""|'''|['"]`, 'g'),
    skip(text, { 0: token, index }) {
      if (token.length === 3) return past(text, token, index + 3);
      if (token === '"' || escapesInSingle) return closingQuote(text, index) + 1;
      let end = index + 1;
      while (end < text.length && text[end] !== "'" && !isBreak(text.charCodeAt(end))) end++;
      return end + 1;
    },
  });
}

export const TOML = withTripleQuotes({ escapesInSingle: false, indented: false });
export const PYTHON = withTripleQuotes({ escapesInSingle: true, indented: true });
