import { basename, dirname, relative } from 'node:path';
import { UNNAMED } from '../../compiler/1-scan/languages';
import { sourceMapOf } from '../../compiler/5-text/source-map';
import { firstBreak } from '../../compiler/core/lines';
import type { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import type { Preprocessed } from '../../compiler/pipeline/preprocess';
import { earlierMapOf, withoutMapLink } from '../files/earlier-map';
import { slashed } from '../files/paths';

/** A result with the comment that links to its map, and the map to write beside it. On stdout, the comment holds the map. */
export function withSourceMap(
  { result, redacted }: Preprocessed,
  file: Source,
  target: string | undefined,
): { text: string; map?: string } {
  const isScript = syntaxOf(file.filename) || file.filename === UNNAMED;
  const [opener, closer] = isScript ? ['//', ''] : /\.(?:css|scss|less)$/i.test(file.filename) ? ['/*', ' */'] : [];
  if (opener === undefined && (result === file || target === undefined)) return { text: result.text };
  const map = sourceMapOf(result, file, { earlier: earlierMapOf(file), redacted: redacted?.() });
  if (target !== undefined) {
    map.file = basename(target);
    map.sources = map.sources.map((source) =>
      /^\w{2,}:/.test(source) ? source : slashed(relative(dirname(target), source)),
    );
  }
  const written = target === undefined ? undefined : map.toString();
  if (opener === undefined) return { text: result.text, map: written };
  const url = target === undefined ? map.toUrl() : encodeURIComponent(`${basename(target)}.map`);
  const text = withoutMapLink(result.text);
  const lineBreak = firstBreak(text, 0, text.length) ?? '\n';
  return {
    text: `${text}${/[\r\n]$/.test(text.slice(-1)) ? '' : lineBreak}${opener}# sourceMappingURL=${url}${closer}${lineBreak}`,
    map: written,
  };
}
