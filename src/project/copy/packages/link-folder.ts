import { type Dirent, existsSync, linkSync, mkdirSync, readdirSync, readlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isInside } from '../../files/paths';
import { realPathOf } from '../../files/stats';
import { makeLink, remove } from '../../files/write';
import { isManagerFile, MANAGER_FOLDERS } from './package-managers';

export interface Linking {
  inCopy(path: string): string;
  /** Whether an installed file must be copied, since it has directives to apply or since a command may write to it. */
  mustCopy(path: string): boolean;
  /** What commands have generated in the copy. It stays as it is. */
  generated: ReadonlySet<string>;
}

/** What a folder holds beside the files that were linked. Empty lists are left out, since thousands of these are stored. */
export interface Rest {
  folders?: string[];
  /** The files that must be copied. */
  unlinked?: string[];
  /** The links that lead out of the project, each with where to. */
  foreign?: [name: string, target: string][];
}

export function isHidden(name: string): boolean {
  return name.startsWith('.') && !MANAGER_FOLDERS.has(name);
}

/** A hidden folder in `node_modules` is a tool's cache, unless it can be imported as a package. */
export function isCache(entry: Dirent, folder: string, real = folder): boolean {
  if (entry.isFile() || !isHidden(entry.name) || basename(folder) !== 'node_modules') return false;
  // Prisma's client lies one level deeper, as Vite's cache does too.
  const isPackage = ['package.json', 'index.js'].some((name) => existsSync(join(real, entry.name, name)));
  return !isPackage && entry.name !== '.prisma';
}

/** A folder as the project names it, and where it really is. */
export interface Place {
  path: string;
  real: string;
}

/** Makes the files and links of one folder in the copy equal to the project's, and lists what else is to be done. */
export function linkFolder(
  { path, real, copy }: Place & { copy: string },
  places: Place[],
  { inCopy, mustCopy, generated }: Linking,
): Rest {
  const entries = readdirSync(real, { withFileTypes: true }).filter((entry) => !isCache(entry, path, real));
  if (mkdirSync(copy, { recursive: true }) === undefined) clear(copy, entries, generated);

  const rest: Rest = {};
  for (const entry of entries) {
    const { name } = entry;
    const [from, to] = [real + sep + name, copy + sep + name];
    if (generated.has(to)) {
      if (entry.isFile()) (rest.unlinked ??= []).push(name);
    } else if (entry.isDirectory()) {
      (rest.folders ??= []).push(name);
    } else if (entry.isSymbolicLink()) {
      const { target, isForeign } = targetOfLink(from, places);
      if (isForeign) (rest.foreign ??= []).push([name, target]);
      makeLink(isForeign ? target : relative(copy, inCopy(target)) || '.', to, { original: from });
    } else if (entry.isFile() && (isManagerFile(path, name) || mustCopy(path + sep + name) || !tryLink(from, to))) {
      (rest.unlinked ??= []).push(name);
    }
  }
  return rest;
}

/** Empties a folder, but for caches, for what is generated, and for the folders that are still wanted, which have their own turn. */
function clear(copy: string, wanted: Dirent[], generated: ReadonlySet<string>): void {
  const folders = new Set(wanted.filter((entry) => entry.isDirectory()).map(({ name }) => name));
  for (const entry of readdirSync(copy, { withFileTypes: true })) {
    const path = join(copy, entry.name);
    const stays = generated.has(path) || (entry.isDirectory() && (folders.has(entry.name) || isCache(entry, copy)));
    if (!stays) remove(path);
  }
}

/** Where a link leads, as a path in the project if it leads there. So a link to a workspace package follows it into the copy. */
function targetOfLink(link: string, places: Place[]): { target: string; isForeign: boolean } {
  const inProject = (target: string): string | undefined => {
    const place = places.find(({ real }) => isInside(real, target));
    return place && join(place.path, relative(place.real, target));
  };
  const written = resolve(dirname(link), readlinkSync(link));
  const target = inProject(written) ?? inProject(realPathOf(written));
  return { target: target ?? written, isForeign: target === undefined };
}

/** Fails across file systems, on those that have no hard links, and for another user's files. */
function tryLink(from: string, to: string): boolean {
  try {
    linkSync(from, to);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
    return false;
  }
}
