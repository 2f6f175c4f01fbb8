import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ignoredByFiles } from '../files/ignored';
import { entryAt } from '../files/stats';
import { type Layout, removeFromCopy } from './layout';

// In a project, an old `tmp` or `dist` can be seen and deleted. In a copy it cannot, and it may hold a file that has since
// become another edition's. So what a command has made stays only as long as the sources do. Caches stay longer.

/** What commands have left in a copy. */
export interface Leftovers {
  /** What git ignores, and what lies beside a package.json. */
  made: string[];
  /** New files among the sources. The next run removes them. */
  sources: string[];
}

/**
 * Tools hide their caches, as `.cache`, `.parcel-cache` and `.eslintcache` show, and what is not hidden may be taken for a
 * source. `.nx` and `.turbo` are where we point those two, which keep an index beside the cache.
 */
const CACHE = /^(?:\..*cache|\.nx|\.turbo|node_modules)$/i;

export function sortLeftovers(paths: string[], root: string, layout: Layout): Leftovers {
  const isIgnored = ignoredByFiles(root);
  const isMade = (path: string): boolean =>
    dirname(path) === root ||
    layout.files.has(join(dirname(path), 'package.json')) ||
    basename(path) === 'node_modules' ||
    isIgnored(path, true) ||
    isIgnored(path, false);
  return { made: paths.filter(isMade), sources: paths.filter((path) => !isMade(path)) };
}

/** A tool's own folder may have a cache in it, as `.next` has. Returns the rest, which for any other path is the path itself. */
export function partsBesideCache(path: string): string[] {
  const stats = entryAt(path);
  const names = stats?.isDirectory() && basename(path).startsWith('.') ? readdirSync(path) : [];
  if (!names.includes('cache')) return stats ? [path] : [];
  return names.filter((name) => name !== 'cache').map((name) => join(path, name));
}

export function removeAllButCaches(made: string[]): void {
  for (const path of made.filter((each) => !CACHE.test(basename(each)))) partsBesideCache(path).forEach(removeFromCopy);
}
