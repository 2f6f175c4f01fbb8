import { type Dirent, linkSync, mkdirSync, readdirSync, readlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isInside } from '../../files/paths';
import { realPathOf } from '../../files/stats';
import { makeLink, remove } from '../../files/write';
import { managerFilesIn } from './package-managers';

export interface Linking {
  inCopy(path: string): string;
  /** Whether the options ask for the directives of an installed file to be applied. */
  isSource: ((path: string) => boolean) | undefined;
}

/** What a folder holds beside the files that were linked. Empty lists are left out, since thousands of these are stored. */
export interface Rest {
  folders?: string[];
  /** The files that must be copied. */
  unlinked?: string[];
  /** The links that lead out of the project, each with where to. */
  foreign?: [name: string, target: string][];
}

/** Of the folders in `node_modules` whose names start with a dot, these hold packages. The others are tools' caches. */
const DOTTED_PACKAGES = new Set(['.bin', '.pnpm', '.store', '.bun', '.deno', '.prisma']);

export function isCache(entry: Dirent, folder: string): boolean {
  return (
    !entry.isFile() &&
    basename(folder) === 'node_modules' &&
    entry.name.startsWith('.') &&
    !DOTTED_PACKAGES.has(entry.name)
  );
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
  { inCopy, isSource }: Linking,
): Rest {
  const entries = readdirSync(real, { withFileTypes: true }).filter((entry) => !isCache(entry, path));
  const isManagerFile = managerFilesIn(path);
  const mustCopy = (name: string): boolean => isManagerFile(name) || isSource?.(path + sep + name) === true;
  if (mkdirSync(copy, { recursive: true }) === undefined) clear(copy, entries);

  const rest: Rest = {};
  for (const entry of entries) {
    const { name } = entry;
    const [from, to] = [real + sep + name, copy + sep + name];
    if (entry.isDirectory()) {
      (rest.folders ??= []).push(name);
    } else if (entry.isSymbolicLink()) {
      const { target, isForeign } = targetOfLink(from, places);
      if (isForeign) (rest.foreign ??= []).push([name, target]);
      makeLink(isForeign ? target : relative(copy, inCopy(target)) || '.', to, { original: from });
    } else if (entry.isFile() && (mustCopy(name) || !tryLink(from, to))) {
      (rest.unlinked ??= []).push(name);
    }
  }
  return rest;
}

/** Empties a folder, but for the caches and for the folders that are still wanted, which have their own turn. */
function clear(copy: string, wanted: Dirent[]): void {
  const folders = new Set(wanted.filter((entry) => entry.isDirectory()).map(({ name }) => name));
  for (const entry of readdirSync(copy, { withFileTypes: true }))
    if (!entry.isDirectory() || !(folders.has(entry.name) || isCache(entry, copy))) remove(join(copy, entry.name));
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
