import { createHash } from 'node:crypto';
import { chmodSync, existsSync, lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { explain, isSystemError, UsageError } from '../files/errors';
import { ancestorsOf, isInside } from '../files/paths';

export const PRIVATE = 0o700;

/**
 * What the folder of a project's copies holds beside them. The dots keep these apart from the names of builds.
 * `.replaced` may be there too. It has the files that release e9ac67b has saved, and is never touched.
 */
export const HOME = {
  owner: '.owner',
  receipts: '.receipts',
  saved: '.saved',
  rewritten: '.rewritten',
  outputs: '.outputs',
};

/** The folder that holds all copies of one project. It lies outside the project, where the project's tools do not see it. */
export function homeOfCopies(root: string, config: string | undefined): string {
  const reasons: string[] = [];
  for (const candidate of cacheFolders()) {
    const reason = unfitnessOf(candidate, root);
    if (reason === undefined) return join(realpathSync.native(candidate), nameOfHome(root, config));
    reasons.push(reason);
  }
  throw new UsageError(
    `There is no place for the copy. ${reasons.join(' ')} Set HASHIF_CACHE_DIR to a folder of your own outside the project.`,
  );
}

/** Where that folder may be, for a reader who makes none. */
export function homesOfCopies(root: string, config: string | undefined): string[] {
  return cacheFolders()
    .filter((folder) => existsSync(folder) && isOwn(folder))
    .map((folder) => join(folder, nameOfHome(root, config)));
}

function nameOfHome(root: string, config: string | undefined): string {
  return `${safeName(basename(root))}-${shortHash(`${root}\0${config ?? ''}`)}`;
}

/** In a folder that all users share, another may have made it first. */
function isOwn(folder: string): boolean {
  return lstatSync(folder).uid === (process.getuid?.() ?? 0);
}

/** The system's place for caches comes first. Containers often have no home folder, or have the project in its place. */
function cacheFolders(): string[] {
  const { HASHIF_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (HASHIF_CACHE_DIR) return [join(resolve(HASHIF_CACHE_DIR), 'hashif')];
  const usual: Partial<Record<NodeJS.Platform, string>> = {
    win32: LOCALAPPDATA,
    darwin: join(homedir(), 'Library/Caches'),
  };
  const caches = [XDG_CACHE_HOME, usual[process.platform], join(homedir(), '.cache')].find(
    (path) => path && isAbsolute(path),
  );
  return [...(caches ? [join(caches, 'hashif')] : []), join(tmpdir(), `hashif-${process.getuid?.() ?? 'copies'}`)];
}

/** Makes the folder if it may be used. Else says why not. */
function unfitnessOf(folder: string, root: string): string | undefined {
  try {
    if (isInside(root, realpathSync.native(ancestorsOf(folder).find(existsSync)!)))
      return `${folder} lies inside the project.`;
    mkdirSync(folder, { recursive: true, mode: PRIVATE });
    if (!isOwn(folder)) return `${folder} belongs to another user.`;
    chmodSync(folder, PRIVATE);
    return undefined;
  } catch (error) {
    if (isSystemError(error)) return `${explain(error).replace(/\.?$/, '.')}`;
    throw error;
  }
}

export function safeName(name: string): string {
  return name.replace(/[^\w-]/g, '_').slice(0, 40) || '_';
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
