import { type Literal, NO_DIRECTIVES, scanText } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { trim } from '../../compiler/core/lines';
import type { Settings } from '../../compiler/core/options';
import { covering, type Range } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import { spansOf } from '../../compiler/core/spans';
import { Splicer } from '../../compiler/core/splicer';
import type { Served } from '../editor/variant';

// A linter would take blanks in the place of removed text for empty lines and empty blocks, and a formatter would close
// them up. So each stretch of it becomes a comment of the same size, which keeps the shape of the code around it.

/** How each of those comments begins. */
export const FILLER_MARK = '/*~';

export interface Filled {
  /** The build's program, with those comments. Only the parts of `own` count as copied from the file. */
  source: Source;
  /** The JSX texts of the file that have a directive in them. */
  splitTexts: Range[];
}

export function filled({ file, result, text: projection }: Served, settings: Settings): Filled {
  const { scripts } = scanText(projection, languageOf(file, settings), NO_DIRECTIVES);
  const literals = scripts.flatMap((script) => script.literals());
  const splicer = new Splicer(file);
  const splitTexts: Range[] = [];
  let [cursor, added] = [0, ''];

  const fillUpTo = (end: number): void => {
    if (end === cursor && added === '') return;
    const code = trim(file.text, { start: cursor, end });
    const literal = covering(literals, code);
    if (literal?.kind === 'JSX text') splitTexts.push(literal);
    const [before, after] = [projection.slice(cursor, code.start), projection.slice(code.end, end)];
    splicer.write(added || before + commentFor(projection.slice(code.start, code.end), literal) + after, file, cursor);
    added = '';
  };
  for (const span of spansOf(result)) {
    if (span.copied && span.source === file && span.start >= cursor) {
      fillUpTo(span.start);
      splicer.copy(file, span.start, (cursor = span.end));
    } else {
      added += span.text;
    }
  }
  fillUpTo(file.text.length);
  return { source: splicer.finish(), splitTexts };
}

/** The blanks stay where there is no room for a comment, and in a template, which can have none. */
function commentFor(blanks: string, around: Literal | undefined): string {
  if (around && around.kind !== 'JSX text') return blanks;
  const [opener, closer] = around ? [`{${FILLER_MARK}`, '*/}'] : [FILLER_MARK, '*/'];
  const fits = blanks.length >= opener.length + closer.length;
  return fits ? opener + blanks.slice(opener.length, -closer.length) + closer : blanks;
}
