import { isAbsolute, relative, sep } from 'node:path';

/** Whether a path is a folder or lies below it, going by the names alone. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path with the separator of globs, URLs and git, also on Windows. */
export function slashed(path: string): string {
  return path.replaceAll('\\', '/');
}
