import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Ignore } from 'ignore';
import { git, isInRepository, itemsOf } from './git';
import { slashed } from './paths';
import { isFile } from './stats';

/** Says of an absolute path whether to pass over it. It is not asked about what is in a folder that it has passed over. */
export type Skip = (path: string, isFolder: boolean) => boolean;

/**
 * What git ignores below a folder. Where git cannot say, as in an unpacked archive or a container without git, the
 * `.gitignore` files count as if the folder were a repository of its own.
 */
export function ignoredIn(folder: string, isKnownToGit = isInRepository(folder)): Skip {
  const list = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const listed = isKnownToGit ? git(folder, list) : undefined;
  if (listed?.status !== 0) return ignoredByFiles(resolve(folder));

  const paths = new Set(itemsOf(listed.stdout).map((path) => resolve(folder, path)));
  // Git also lists a folder that no rule names, if all that is in it is ignored. It then lists the content too.
  for (const parent of Array.from(paths, dirname)) paths.delete(parent);
  return (path) => paths.has(path);
}

/** What the `.gitignore` files in and below a folder name. Unlike git's list, this also knows of files that are not there. */
export function ignoredByFiles(root: string): Skip {
  const ignore = require('ignore') as typeof import('ignore');
  const known = new Map<string, Ignore | undefined>();
  const rulesIn = (folder: string): Ignore | undefined => {
    if (!known.has(folder)) {
      const file = join(folder, '.gitignore');
      const options = { ignorecase: false, allowRelativePaths: true };
      known.set(folder, isFile(file) ? ignore(options).add(readFileSync(file, 'utf8')) : undefined);
    }
    return known.get(folder);
  };
  return (path, isFolder) => {
    // The nearest file that has a rule for the path decides.
    for (let folder = dirname(path); ; folder = dirname(folder)) {
      const verdict = rulesIn(folder)?.test(slashed(relative(folder, path)) + (isFolder ? '/' : ''));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (folder === root || basename(folder) === '') return false;
    }
  };
}
