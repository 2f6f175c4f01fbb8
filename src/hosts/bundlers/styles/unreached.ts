import { dirname, extname, resolve } from 'node:path';
import { sourceOnDisk } from '../../../project/files/read';
import { isFile } from '../../../project/files/stats';
import { OR_USE_RUN } from '../../../tools/transform/advice';
import type { Channel } from '../../../tools/transform/channel';
import type { Transformer } from '../../../tools/transform/transformer';
import { partialAt } from './sass';

const IMPORT =
  /@(?:import|use|forward|require)\s+(?:\([\w\s,]+\)\s*|url\(\s*)?["']([^"':]+)["']|\bcomposes:[^;{}]*?\bfrom\s+["']([^"':]+)["']/g;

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
    for (const match of text.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '').matchAll(IMPORT)) {
      const stem = resolve(dirname(importer), match[1] ?? match[2]!);
      const found = [stem, stem + extname(importer)].find(isFile) ?? partialAt(stem, { fromImport: true });
      // An alias, or a load path of Sass, may lead to any stylesheet.
      if (!found && !/^(?:\.|tailwindcss)/.test(match[1] ?? match[2]!))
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
