import { type Language, scanText } from '../../compiler/1-scan/language';
import type { Lexer } from '../../compiler/1-scan/lexer';
import { contentStart, skipBlanks, splitLines } from '../../compiler/core/lines';
import { type Range, touches, union } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';

/** The elements of a page that show their text as it is written. */
const PREFORMATTED = /<(pre|textarea)[\s>][^]*?<\/\1/gi;

/** Blank lines that followed each other in the original too. The range includes their line breaks. */
interface Gap extends Range {
  lines: number;
}

/** Where a removal has brought several gaps of blank lines together, keeps only the widest of them. */
export function withoutDoubledBlankLines(result: Source, language: Language, lexer: Lexer): Source {
  // In plain text, and in a kind of file that we do not know, any blank line may count.
  if (!language.site) return result;
  const joined = runsOfGaps(result).filter((gaps) => gaps.length > 1);
  if (joined.length === 0) return result;
  const verbatim = verbatimRanges(result.text, language, lexer);
  const surplus = joined
    .filter((gaps) => !gaps.some((gap) => touches(verbatim, gap)))
    .flatMap((gaps) => {
      const widest = gaps.reduce((best, gap) => (gap.lines > best.lines ? gap : best));
      return gaps.filter((gap) => gap !== widest);
    });
  return splice(result, surplus);
}

/** Each run of blank lines in a text, cut into gaps at the places where something has been removed. */
function runsOfGaps(result: Source): Gap[][] {
  const { text } = result;
  const lines = splitLines(text, { start: contentStart(text), end: text.length });
  const followsRemoval = (offset: number): boolean =>
    result.origin(offset).offset !== result.origin(offset - 1).offset + 1;
  const runs: Gap[][] = [];
  for (const [index, { start, end }] of lines.entries()) {
    const next = lines[index + 1];
    if (!next || skipBlanks(text, start) < end) continue;
    const gap = { start, end: next.start, lines: 1 };
    const last = runs.at(-1)?.at(-1);
    if (last?.end !== start) runs.push([gap]);
    else if (followsRemoval(start)) runs.at(-1)!.push(gap);
    else Object.assign(last, { end: gap.end, lines: last.lines + 1 });
  }
  return runs;
}

/** The text in which blank lines count. JSX text is no such text, since its blank lines are dropped when it is compiled. */
function verbatimRanges(text: string, language: Language, lexer: Lexer): Range[] {
  const { literals, scripts } = scanText(text, language, lexer);
  const all = [...literals, ...scripts.flatMap((script) => script.literals())];
  const elements = Array.from(text.matchAll(PREFORMATTED), ({ 0: element, index }) => ({
    start: index,
    end: index + element.length,
  }));
  return union([...all.filter(({ kind }) => kind !== 'JSX text'), ...elements]);
}
