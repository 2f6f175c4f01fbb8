import type { ParseError } from 'jsonc-parser';
import { BOM } from './lines';

/** Parses JSON, which may have comments and trailing commas. */
export function parseJson(text: string): { data: unknown; fault: { cause: string; offset: number } | undefined } {
  const { parse, printParseErrorCode } = require('jsonc-parser') as typeof import('jsonc-parser');
  const errors: ParseError[] = [];
  const data: unknown = parse(text.replace(BOM, ' '), errors, { allowTrailingComma: true });
  const [error] = errors;
  return {
    data,
    fault: error && {
      cause: printParseErrorCode(error.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase(),
      offset: error.offset,
    },
  };
}
