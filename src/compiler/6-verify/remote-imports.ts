import type { TextEdits } from '../5-text/edits';
import type { Note } from '../core/diagnostics';
import { rangeAt } from '../core/ranges';

/** Matches `import "https://example.com/Token.sol"` and `import { Token } from "https://example.com/Token.sol"`. */
const REMOTE_IMPORT = /\bimport\b[^;"']{0,500}["'](?<url>https?:\/\/[^"'\r\n]{0,500})/g;

/** Psol, the preprocessor for Solidity, fetches the contracts that a template imports by URL. Warns that hashif does not. */
export function remoteImports({ expanded, comments, drops }: TextEdits): Note[] {
  return Array.from(expanded.text.matchAll(REMOTE_IMPORT))
    .filter(({ index }) => !rangeAt(drops, index) && !rangeAt(comments, index))
    .map(({ groups, index }) => ({
      severity: 'warning',
      code: 'remote-import',
      message: `hashif does not fetch ${groups!.url}, and leaves this import to the compiler. Give that the file, or import a copy.`,
      source: expanded,
      offset: index,
    }));
}
