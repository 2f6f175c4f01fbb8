import { readFileSync } from 'node:fs';
import { NO_DIRECTIVES, scanText } from '../../compiler/1-scan/language';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { HashifError } from '../../compiler/core/diagnostics';
import { parseJson } from '../../compiler/core/json';
import { BOM } from '../../compiler/core/lines';
import { rangeAt } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { decode } from '../files/encoding';

// The files that options come from. A value in an unknown code page would be written into the user's code as other letters.

export const REPLACEMENT_CHARACTER = '\uFFFD';

/** A file in UTF-8 or UTF-16, without its byte-order mark. With `isLossy`, other bytes have become replacement characters. */
export function readUnicode(path: string): { source: Source; isLossy: boolean } {
  const bytes = readFileSync(path);
  const decoded = decode(bytes, path);
  if (!decoded) throw encodingFault(new Source('', path), 0);
  const isLossy = decoded.source.legacy;
  return { source: new Source((isLossy ? bytes.toString() : decoded.source.text).replace(BOM, ''), path), isLossy };
}

export function encodingFault(source: Source, offset: number): HashifError {
  return new HashifError('encoding', 'This file is not UTF-8 or UTF-16. Save it as UTF-8.', { source, offset });
}

/** A script or JSON. Bytes that are not UTF-8 do no harm in its comments. */
export function readCode(path: string): Source {
  const { source, isLossy } = readUnicode(path);
  if (!isLossy) return source;
  const language = knownLanguageOf('a.ts', { languages: {} })!;
  const { comments } = scanText(source.text, language, NO_DIRECTIVES);
  for (const { index } of source.text.matchAll(new RegExp(REPLACEMENT_CHARACTER, 'g')))
    if (!rangeAt(comments, index)) throw encodingFault(source, index);
  return source;
}

/** It may have comments and trailing commas. */
export function readJson(path: string): unknown {
  const source = readCode(path);
  const { data, fault } = parseJson(source.text);
  if (!fault) return data;
  const message = `This is not JSON: ${fault.cause}. Put names and strings in double quotes, with commas between entries.`;
  throw new HashifError('invalid-option', message, { source, offset: fault.offset });
}
