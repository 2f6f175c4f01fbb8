import { readFileSync } from 'node:fs';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { HashifError } from '../../core/diagnostics';
import { BOM } from '../../core/lines';
import { Source } from '../../core/source';
import { decode } from './encoding';

/** Reads JSON, which may have comments and trailing commas. A fault is placed in the file. */
export function readJson(path: string): unknown {
  const decoded = decode(readFileSync(path), path);
  const source = decoded?.source ?? new Source('', path);
  if (!decoded || source.legacy)
    throw new HashifError('encoding', 'This file is not UTF-8 or UTF-16. Save it as UTF-8.', { source, offset: 0 });
  const errors: ParseError[] = [];
  const data: unknown = parse(source.text.replace(BOM, ' '), errors, { allowTrailingComma: true });
  if (!errors[0]) return data;
  const cause = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const message = `This is not JSON: ${cause}. Put names and strings in double quotes, with commas between entries.`;
  throw new HashifError('invalid-option', message, { source, offset: errors[0].offset });
}
