import { isUtf8 } from 'node:buffer';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { FileError, UsageError } from './errors';
import { fileAt, type Input } from './input';
import type { Reporter } from './reporter';
import { isFolder } from './stats';
import { TEMPORARY } from './write';

export const SKIPPED = new Set(['node_modules', '.git', '.hg', '.svn']);

/** The files among these paths, and those in the folders among them. `skippedIn` lists what to leave out of a folder. */
export function listFiles(paths: string[], skippedIn: (folder: string) => Set<string>, reporter: Reporter): Input[] {
  const inputs = paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })) throw new UsageError(`There is no file or folder ${path}.`);
    return isFolder(path) ? filesIn(path, '', [], skippedIn(path), reporter) : [fileAt(path, basename(path))];
  });
  return [...new Map(inputs.map((input) => [resolve(input.path), input])).values()];
}

function filesIn(
  folder: string,
  relative: string,
  ancestors: string[],
  skipped: Set<string>,
  reporter: Reporter,
): Input[] {
  const real = realpathSync(folder);
  // A link may lead back to a folder above it.
  if (ancestors.includes(real)) return [];
  return readdirSync(folder, 'buffer')
    .map((bytes) => ({ name: bytes.toString(), isReadable: isUtf8(bytes) }))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name, isReadable }) => {
      const [path, below] = [join(folder, name), join(relative, name)];
      try {
        if (!isReadable) throw new FileError('Its name is not UTF-8. Rename it.');
        if (TEMPORARY.test(name) || skipped.has(resolve(path))) return [];
        const stats = statSync(path, { throwIfNoEntry: false });
        if (!stats) reporter.problem(path, 'warning', 'This link leads nowhere, and is left out.');
        if (!stats?.isDirectory()) return stats?.isFile() ? [fileAt(path, below)] : [];
        return SKIPPED.has(name) ? [] : filesIn(path, below, [...ancestors, real], skipped, reporter);
      } catch (error) {
        const read = (): never => {
          throw error;
        };
        return [{ path, relative: below, read }];
      }
    });
}
