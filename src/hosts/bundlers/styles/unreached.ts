import { dirname, extname, resolve } from 'node:path';
import { knownLanguageOf } from '../../../compiler/1-scan/languages';
import { SCSS } from '../../../compiler/1-scan/languages/styles';
import { sourceOnDisk } from '../../../project/files/read';
import { isFile } from '../../../project/files/stats';
import { importsIn } from '../../../project/graph/imports';
import { OR_USE_RUN } from '../../../tools/transform/advice';
import type { Channel } from '../../../tools/transform/channel';
import type { Transformer } from '../../../tools/transform/transformer';
import { partialAt } from './sass';

export const STYLE = /\.(?:p?css|postcss|s[ac]ss|less|styl|stylus)$/;

/** The tool that reads a stylesheet's imports where no host can reach them, if there is one. */
export function closedReaderOf(code: string, path: string): string | undefined {
  if (/\.styl(?:us)?$/.test(path)) return 'Stylus';
  return /@import\s+["']tailwindcss["'/]/.test(code) ? 'Tailwind' : undefined;
}

/** Reports the directives of the files that a stylesheet imports by relative paths, where `reader` reads those by itself. */
export function reportImports(
  transformer: Transformer,
  code: string,
  path: string,
  reader: string,
  channel: Channel,
): void {
  const files = new Map([[path, code]]);
  for (const [importer, text] of files) {
    for (const specifier of stylesheetsNamedIn(text, importer)) {
      const stem = resolve(dirname(importer), specifier);
      const found = [stem, stem + extname(importer)].find(isFile) ?? partialAt(stem, { fromImport: true });
      // An alias, or a load path of Sass, may lead to any stylesheet.
      if (!found && !/^(?:\.|tailwindcss)/.test(specifier))
        transformer.advice.aboutReader(
          { does: `${reader} imports stylesheets without asking plugins`, files: STYLE, isBesideBundle: true },
          channel,
        );
      const file = found && !files.has(found) && transformer.wants(found) && sourceOnDisk(found);
      if (!file) continue;
      files.set(found, file.text);
      transformer.report(
        file,
        channel,
        `${reader} imports it without asking plugins. Import it from JavaScript instead. ${OR_USE_RUN}`,
      );
    }
  }
}

/** Without those that have a scheme, such as `sass:math` or `https://a.css`, which are no files. */
function stylesheetsNamedIn(text: string, path: string): string[] {
  // Under the path of a component, a host may hand over the whole file or only its styles.
  const language = STYLE.test(path) ? knownLanguageOf(path, { languages: {} })! : SCSS;
  return importsIn(text, language)
    .filter(({ kind, specifier }) => kind === 'style' && /^[^:]+$/.test(specifier))
    .map(({ specifier }) => specifier);
}
