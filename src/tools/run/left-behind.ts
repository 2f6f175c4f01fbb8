import { basename, dirname, extname, join, resolve } from 'node:path';
import { escapeRegExp } from '../../compiler/core/search';
import type { Contents } from '../../project/copy/contents';
import type { Copy } from '../../project/copy/copy';
import { isInside } from '../../project/files/paths';
import { sourceOnDisk } from '../../project/files/read';
import { entryAt, isFile } from '../../project/files/stats';

// A command may fail for want of a file that git ignores. It has the terminal to itself, so we cannot read its complaint.
// What we can see is that its arguments or the sources have the path of such a file.

/** What an import may leave out of a path. */
const ENDINGS = [
  '',
  ...['.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.d.ts', '.json'].flatMap((each) => [each, `/index${each}`]),
];
/** A larger file is data, or has been built. */
const LARGEST_SOURCE = 2 ** 20;
const IN_PATH = /[\w@~./-]/;

/** A path that the copy lacks since git ignores it. */
export interface LeftBehind {
  path: string;
  /** The source that names a file at or in it. Nothing if the command line does. */
  namedBy: string | undefined;
}

export function namedButLeftBehind(command: string[], cwd: string, contents: Contents, copy: Copy): LeftBehind[] {
  const missing = contents.ignored.filter((path) => !entryAt(copy.inCopy(path)));
  if (missing.length === 0) return [];
  const stems = new Set(missing.map((path) => basename(path).replace(/(?<=.)\..*/, '')));
  const pattern = new RegExp(`(?<![\\w-])(?:${Array.from(stems, escapeRegExp).join('|')})(?![\\w-])[\\w./-]*`, 'g');
  const found = new Map<string, string | undefined>();

  const search = (text: string, folders: string[], namedBy?: string): void => {
    for (const { 0: tail, index } of text.matchAll(pattern)) {
      let start = index;
      while (IN_PATH.test(text[start - 1] ?? '')) start--;
      const written = text.slice(start, index) + tail;
      // An alias such as `@/` may stand for any folder.
      const starts = /^[@~]\//.test(written)
        ? missing.map((path) => join(dirname(path), tail))
        : folders.map((folder) => resolve(folder, written));
      // Only what looks like a path may lack its extension, or a mere word would count.
      const endings = written.includes('/') ? ENDINGS : extname(written) ? [''] : [];
      const files = starts.flatMap((path) => endings.map((ending) => path + ending));
      const holder = missing.find((path) => files.some((file) => isInside(path, file) && isFile(file)));
      if (holder !== undefined && !found.has(holder)) found.set(holder, namedBy);
    }
  };

  search(command.join(' '), [cwd]);
  for (const source of contents.files) {
    // `.gitignore` and its like name files in order to leave them out.
    const size = source.endsWith('ignore') ? Infinity : (entryAt(copy.inCopy(source))?.size ?? Infinity);
    if (size < LARGEST_SOURCE) search(sourceOnDisk(copy.inCopy(source))?.text ?? '', [dirname(source), cwd], source);
  }
  return Array.from(found, ([path, namedBy]) => ({ path, namedBy }));
}
