import { NO_DIRECTIVES, scanText } from '../../compiler/1-scan/language';
import { languageOf } from '../../compiler/1-scan/languages';
import { trim } from '../../compiler/core/lines';
import type { Settings } from '../../compiler/core/options';
import { covering, subtract } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { type Edit, splice } from '../../compiler/core/splicer';
import type { Served } from '../editor/variant';

// A projection has blanks in the place of removed text. A linter would take those for empty lines and empty blocks, and a
// formatter would close them up. So each becomes a comment of the same size, which keeps the shape of the code around it.

/** How each of those comments begins. */
export const FILLER_MARK = '/*~';

export function withFillers({ file, text, own }: Served, settings: Settings): string {
  const projection = new Source(text, file.filename);
  const { scripts } = scanText(text, languageOf(file, settings), NO_DIRECTIVES);
  const literals = scripts.flatMap((script) => script.literals());

  const fillers = subtract({ start: 0, end: file.text.length }, own).flatMap((gap): Edit[] => {
    const { start, end } = trim(file.text, gap);
    const blanks = text.slice(start, end);
    const literal = covering(literals, { start, end });
    if (blanks.trim() !== '' || (literal && literal.kind !== 'JSX text')) return [];
    const [opener, closer] = literal ? [`{${FILLER_MARK}`, '*/}'] : [FILLER_MARK, '*/'];
    const inner = blanks.slice(opener.length, -closer.length);
    return blanks.length < opener.length + closer.length ? [] : [{ start, end, text: opener + inner + closer }];
  });
  return splice(projection, fillers).text;
}
