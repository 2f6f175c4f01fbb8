import { existsSync, lstatSync, realpathSync, type Stats, statSync } from 'node:fs';

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** What is at a path itself, be it a link. Nothing if there is nothing, also where the path leads through a file. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Differs whenever a file has been changed, made or removed, or a name in a folder has. */
export function stampOf(path: string): string {
  return stampFrom(statSync(path, { throwIfNoEntry: false }));
}

/** It has the time of the last change, which unlike the time of modification no program can set back. */
export function stampFrom(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

/** A stamp for a file with hard links. It leaves out the time of the last change, which a new link moves too. */
export function contentStampOf(path: string): string {
  return contentStampFrom(entryAt(path));
}

export function contentStampFrom(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
}

/** A stamp that no file has. What was read under it is read again. */
export const UNSURE = '?';

/**
 * The stamp to remember for a file that is about to be read. A file system's clock moves in steps, and a second change
 * within one step would leave the stamp as it is. So a file that has only just changed gets none.
 */
export function settledStampFrom(stats: Stats | undefined): string {
  return stats && unsettledFor(stats) > 0 ? UNSURE : stampFrom(stats);
}

/** The file system's clock may lag behind ours by one of its steps. */
export const CLOCK_STEP_MS = 10;

/** The stamp to remember for a file that has been read since `start`. If it has changed meanwhile, it gets none. */
export function stampSince(start: number, path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && stats.ctimeMs >= start - CLOCK_STEP_MS && stats.ctimeMs <= Date.now() ? UNSURE : stampFrom(stats);
}

/** The milliseconds until a further change is sure to show in the stamp. FAT and HFS+ count in whole seconds. */
export function unsettledFor({ ctimeMs }: Stats): number {
  const step = ctimeMs % 1000 === 0 ? 2000 : 20;
  return Math.min(step, ctimeMs + step - Date.now());
}

/** Where a path really leads, through all links. The path itself if it leads nowhere. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
