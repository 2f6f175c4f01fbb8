import type { TextEdits } from '../5-text/edits';
import type { Note } from '../core/diagnostics';
import { rangeAt } from '../core/ranges';

const REMOTE_IMPORT = /\bimport\b[^;"']{0,500}["'](https?:\/\/[^"'\r\n]{0,500})/g;

/** Psol fetched the contracts that a template imports by URL. We fetch nothing. */
export function remoteImports({ expanded, comments, drops }: TextEdits): Note[] {
  return Array.from(expanded.text.matchAll(REMOTE_IMPORT))
    .filter(({ index }) => !rangeAt(drops, index) && !rangeAt(comments, index))
    .map(({ 1: url, index }) => ({
      severity: 'warning',
      code: 'remote-import',
      message: `hashif does not fetch ${url}, and leaves this import to the compiler. Give that the file, or import a copy.`,
      source: expanded,
      offset: index,
    }));
}
