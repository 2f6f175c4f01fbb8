import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { FileError, UsageError } from './errors';
import type { Skip } from './ignored';
import { fileAt, type Input } from './input';
import type { Reporter } from './reporter';
import { entryAt, isFolder, stampFrom } from './stats';
import { isTemporary } from './temporary';

// `listFiles` sees a folder as a user's sources, through its links. `treeAt` sees it as it is on the disk.

export const VERSION_CONTROL = new Set(['.git', '.hg', '.svn']);

export interface ListingOptions {
  /** What to leave out of a folder that was named. Default: nothing but `node_modules` and version control. */
  skippedIn?: (folder: string) => Skip;
  /** `node_modules` is listed too, as it must be where it ships. */
  withPackages?: boolean;
  /** Told of each folder that the listing depends on, before it is read. */
  onFolder?: (path: string) => void;
}

/** The files among these paths, and those in the folders among them. Links are followed. */
export function listFiles(paths: string[], { skippedIn, ...options }: ListingOptions, reporter: Reporter): Input[] {
  const inputs = paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })) throw new UsageError(`There is no file or folder ${path}.`);
    if (!isFolder(path)) return [fileAt(path, basename(path))];
    return filesIn(path, '', [], { skips: skippedIn?.(path), ...options, reporter });
  });
  return [...new Map(inputs.map((input) => [resolve(input.path), input])).values()];
}

export interface FolderEntry {
  name: string;
  kind: Pick<Dirent, 'isDirectory' | 'isFile' | 'isSymbolicLink'>;
  /** A name in another encoding cannot be given back to the system as a string. */
  isUtf8: boolean;
}

/** What is in a folder, in the order of the names, and without our own temporary files. */
export function entriesOf(folder: string): FolderEntry[] {
  return readdirSync(folder, { withFileTypes: true, encoding: 'buffer' })
    .map((entry) => {
      const name = entry.name.toString();
      // Windows lists every reparse point as a link, such as a file in OneDrive. `lstat` knows better.
      const kind = (entry.isSymbolicLink() && entryAt(join(folder, name))) || entry;
      return { name, kind, isUtf8: isUtf8(entry.name) };
    })
    .filter(({ name }) => !isTemporary(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

interface Walk extends Omit<ListingOptions, 'skippedIn'> {
  skips: Skip | undefined;
  reporter: Reporter;
}

function filesIn(folder: string, relative: string, ancestors: string[], walk: Walk): Input[] {
  const real = realpathSync.native(folder);
  // A link may lead back to a folder above it.
  if (ancestors.includes(real)) return [];
  walk.onFolder?.(real);
  return entriesOf(folder).flatMap(({ name, kind, isUtf8: isReadable }) => {
    const [path, below] = [join(folder, name), join(relative, name)];
    try {
      if (!isReadable) throw new FileError('Its name is not UTF-8. Rename it.');
      if (walk.skips?.(resolve(path), kind.isDirectory())) return [];
      const target = kind.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : kind;
      if (!target) walk.reporter.problem(path, 'warning', 'This link leads nowhere, and is left out.');
      if (target?.isFile() && kind.isSymbolicLink()) walk.onFolder?.(dirname(realpathSync(path)));
      if (target?.isFile()) return [fileAt(path, below, kind.isFile() ? join(real, name) : undefined)];
      if (!target?.isDirectory()) return [];
      const isSkipped = (name === 'node_modules' && !walk.withPackages) || VERSION_CONTROL.has(name);
      return isSkipped ? [] : filesIn(path, below, [...ancestors, real], walk);
    } catch (error) {
      // It is reported in its turn, as the fault of a file is.
      const read = (): never => {
        throw error;
      };
      return [{ path, relative: below, read }];
    }
  });
}

/** What is at a path and, if that is a folder, all below it. Links are not followed, nor folders that `enters` refuses. */
export function* treeAt(
  path: string,
  enters: (folder: string) => boolean = () => true,
): Generator<[path: string, Stats]> {
  const stats = entryAt(path);
  if (!stats) return;
  yield [path, stats];
  if (!stats.isDirectory() || !enters(path)) return;
  for (const name of readdirSync(path)) yield* treeAt(path + sep + name, enters);
}

/** Differs whenever anything in a tree has been changed, made or removed. */
export function stampOfTree(path: string): string {
  const hash = createHash('sha256');
  for (const [each, stats] of treeAt(path)) hash.update(`${each}\0${stampFrom(stats)}\0`);
  return hash.digest('hex');
}
