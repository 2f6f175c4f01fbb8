import {
  chmodSync,
  chownSync,
  closeSync,
  constants,
  copyFileSync,
  fchmodSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { entryAt, isFolder } from './stats';
import { abandonedIn, temporaryIn } from './temporary';

const swept = new Set<string>();

/**
 * Replaces a file through a temporary one, so that it is never half written. A file that would not change is left
 * alone. Returns whether the content is new.
 */
export function writeIfChanged(path: string, bytes: Buffer, mode?: number): boolean {
  const existing = statSync(path, { throwIfNoEntry: false });
  const stream = existing && descriptorOf(path, existing);
  // A stream, a device or a pipe must not be replaced.
  if (stream !== undefined || (existing && !existing.isFile())) {
    if (stream === 1) process.stdout.write(bytes);
    else writeFileSync(stream ?? path, bytes);
    return true;
  }
  const target = existing ? realpathSync(path) : path;
  const permissions = mode ?? existing?.mode;
  mkdirSync(dirname(target), { recursive: true });
  sweep(dirname(target));
  if (existing?.size === bytes.length && readFileSync(target).equals(bytes)) {
    if (permissions !== existing.mode) chmodSync(target, permissions!);
    return false;
  }

  const temporary = temporaryIn(dirname(target), 'tmp');
  try {
    writeFileSync(temporary, bytes, { flag: 'wx', mode: permissions });
    const canReplace = !existing || takeOwner(temporary, existing);
    if (permissions !== undefined) chmodSync(temporary, permissions);
    if (canReplace) renameSync(temporary, target);
    else writeFileSync(target, bytes);
  } finally {
    rmSync(temporary, { force: true });
  }
  return true;
}

/**
 * Writes a file that is not there yet, into a folder that is. It may be seen half written, but takes a third of the calls
 * to the system that `writeIfChanged` does. Returns what the system says of it, or nothing if the path was taken.
 */
export function createFile(path: string, bytes: Buffer, mode: number): Stats | undefined {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'wx', mode);
  } catch {
    return undefined;
  }
  try {
    writeFileSync(descriptor, bytes);
    const stats = fstatSync(descriptor);
    if (stats.mode === mode) return stats;
    // The user's umask has taken some permissions away.
    fchmodSync(descriptor, mode);
    return fstatSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Does what `writeIfChanged` does for a file that is too large to read. The file system may share the content until either one is changed. */
export function cloneFile(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  sweep(dirname(to));
  const temporary = temporaryIn(dirname(to), 'tmp');
  try {
    copyFileSync(from, temporary, constants.COPYFILE_FICLONE);
    renameSync(temporary, to);
  } finally {
    rmSync(temporary, { force: true });
  }
}

interface LinkOptions {
  /** A link to the same kind of thing, since the target may not be there yet. */
  original: string;
  /** The folder that a relative target counts from, if the link is to be moved there. */
  folder?: string;
}

/** On Windows, a link to a folder needs no privilege if it is a junction, and a junction has an absolute target. */
export function makeLink(target: string, path: string, { original, folder = dirname(path) }: LinkOptions): void {
  if (process.platform === 'win32' && isFolder(original)) symlinkSync(resolve(folder, target), path, 'junction');
  else symlinkSync(target, path);
}

/** Removes a file, a link, or a folder with all that is in it. A link is never followed. */
export function remove(path: string): void {
  if (entryAt(path)) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes a file, and the folders that it leaves empty on the way up to `top`. */
export function removeWithEmptyFolders(path: string, top: string): void {
  if (entryAt(path)?.isDirectory() !== false) return;
  rmSync(path);
  try {
    for (let folder = dirname(path); relative(top, folder) !== ''; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // It is not empty.
  }
}

/** The open stream of this process that a path such as `/dev/stdout` names. */
function descriptorOf(path: string, { dev, ino }: Stats): number | undefined {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  if (number !== undefined) return Number(number);
  const isSame = (descriptor: number): boolean => {
    try {
      const stream = fstatSync(descriptor);
      return stream.ino === ino && stream.dev === dev;
    } catch {
      // A stream may be closed, or be one that Windows tells nothing of.
      return false;
    }
  };
  return ino !== 0 ? [1, 2].find(isSame) : undefined;
}

/** Only root may give a file away. Others keep the owner by writing into the file itself. */
function takeOwner(path: string, { uid, gid }: Stats): boolean {
  try {
    const own = statSync(path);
    if (own.uid !== uid || own.gid !== gid) chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Removes the temporary files that a killed run has left in a folder. */
function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const path of abandonedIn(folder, 'tmp')) rmSync(path, { force: true });
}
