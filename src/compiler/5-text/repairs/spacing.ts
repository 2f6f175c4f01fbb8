import { PASTING_PREFIX } from '../../1-scan/spellings';
import type { Code } from '../../4-resolve/code';
import { beginsLine, endsLine, firstBreak, skipBlanks, skipBlanksBack } from '../../core/lines';
import { rangeAt } from '../../core/ranges';
import type { Edit } from '../../core/splicer';
import { isWordCode, keywordEndingAt } from '../../javascript/lookbehind';

export const ENDS_AT_LINE_BREAK = /^(?:return|throw|yield|break|continue|async)$/;

const KEYWORD =
  /^(?:as|async|await|case|class|const|default|delete|do|else|export|extends|function|import|in|instanceof|let|new|of|return|static|throw|typeof|var|void|yield)$/;

/** What becomes of the line breaks in dropped text. */
export type Lines = 'removed' | 'kept';

/**
 * A comment parts the tokens beside it, and a line break may end a statement. These edits keep both effects where
 * text is cut from within a line. Line breaks that are kept must do no harm.
 */
export function spacing(code: Code, runs: readonly Edit[], lines: Lines): Edit[] {
  const { text } = code;
  const added: Edit[] = [];
  for (const { start, end, text: written } of runs) {
    if (written || beginsLine(text, start) || endsLine(text, end)) continue;
    const lineBreak = firstBreak(text, start, end);
    const insert = (at: number, piece: string): number => added.push({ start: at, end: at, text: piece });
    const [first, last] = [rangeAt(code.drops, start), rangeAt(code.drops, end - 1)];
    const inJsx = first
      ? first.directive.comment.site === 'jsx'
      : last?.directive.comment.site === 'jsx' || text.startsWith('</', start);
    const wordEnd = skipBlanksBack(text, start);
    const word = keywordEndingAt(text, wordEnd - 1);

    if (inJsx) {
      if (lineBreak && lines === 'kept') added.push({ start, end: start, text: '{' }, { start: end, end, text: '}' });
    } else if (lineBreak && ENDS_AT_LINE_BREAK.test(word) && !text.startsWith('//', start)) {
      if (lines === 'kept')
        added.push({ start: wordEnd - word.length, end: start }, { start: end, end, text: `${word} ` });
      else if (wouldFuse(text, start, end)) insert(end, ' ');
    } else if (lineBreak && (text.startsWith('//', start) || startsStatement(text, skipBlanks(text, end)))) {
      insert(end, lineBreak);
    } else if (
      wouldFuse(text, start, end) &&
      !(first?.directive.prefix === PASTING_PREFIX && formsName(text, start, end))
    ) {
      insert(end, ' ');
    }
  }
  return added;
}

function startsStatement(text: string, offset: number): boolean {
  return /^(?!(?:as|satisfies|is|extends)\s)(?:[\p{ID_Continue}$'"{#@~]|\+\+|--)/u.test(
    text.slice(offset, offset + 10),
  );
}

function wouldFuse(text: string, start: number, end: number): boolean {
  const pair = `${text[start - 1]}${text[end]}`;
  return (
    (isWordCode(text.charCodeAt(start - 1)) && isWordCode(text.charCodeAt(end))) ||
    /^(?:\+\+|--|\/[/*]|\d\.|<!)$/.test(pair)
  );
}

/** Two words, neither a keyword, cannot stand side by side. So they can only be meant as the halves of one name. */
function formsName(text: string, start: number, end: number): boolean {
  const words = [keywordEndingAt(text, start - 1), /^\w*/.exec(text.slice(end, end + 12))![0]];
  return (
    isWordCode(text.charCodeAt(start - 1)) &&
    isWordCode(text.charCodeAt(end)) &&
    !words.some((word) => KEYWORD.test(word))
  );
}
