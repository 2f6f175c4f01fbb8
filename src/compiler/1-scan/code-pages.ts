import { HashifError } from '../core/diagnostics';
import type { Source } from '../core/source';
import { type Language, type Recognizer, scanText } from './language';

/** The characters of two bytes in Shift_JIS, and in GBK and Big5. Their second byte may be that of `\`, a brace or a backtick. */
const PAIRS = [/[\x81-\x9f\xe0-\xfc][\x40-\xfc]/g, /[\x81-\xfe][\x40-\xfe]/g];

/** A file does not say which legacy code page it has. It is refused if that makes a difference to its directives or its strings. */
export function assertOneReading(file: Source, language: Language, lexer: Recognizer): void {
  const doubtful = file.text.search(/[\x81-\xfe][\\`{}[\]]/);
  if (doubtful < 0) return;
  const readings = [file.text, ...PAIRS.map((pair) => file.text.replace(pair, '\xe9\xe9'))].map((text) => {
    const { comments, literals, scripts } = scanText(text, language, lexer);
    const directives = comments.filter((comment) => lexer.tokenOf(text, comment));
    const ranges = [...directives, ...literals, ...scripts.flatMap((script) => script.literals())];
    return directives.length === 0 ? '' : ranges.map(({ start, end }) => `${start}-${end}`).join();
  });
  if (new Set(readings).size === 1) return;
  throw new HashifError(
    'encoding',
    'This file is in a legacy code page. If that is Shift_JIS, GBK or Big5, the second byte of this character is no punctuation, and its strings end elsewhere. Save the file as UTF-8.',
    { source: file, offset: doubtful },
  );
}
