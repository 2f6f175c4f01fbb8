import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { escapeRegExp } from '../../compiler/core/search';

// A path has the system's separator, and a drive's letter in capitals. What comes in another form is turned into that here,
// as a URL or the drive letter of an editor is. Globs are in `globs.ts`.

/** Whether a path is a folder or lies below it, going by the names alone. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path with the separator of globs, URLs and git, also on Windows. */
export function slashed(path: string & { isGlob?: never }): string {
  return path.replaceAll('\\', '/');
}

/** Editors and TypeScript write `c:`, and Node writes `C:`. */
export function withCapitalDrive(path: string): string {
  return path.replace(/^[a-z](?=:[\\/])/, (letter) => letter.toUpperCase());
}

export function pathOfUrl(url: string | URL): string {
  return withCapitalDrive(fileURLToPath(url));
}

/** A name that may be a URL with its scheme left out, as the sources of a map are. Some tools do not encode those. */
export function readingsOfUrl(name: string): string[] {
  try {
    return [...new Set([decodeURIComponent(name), name])];
  } catch {
    return [name];
  }
}

const PACKAGES = /(?:^|[\\/])node_modules(?:$|[\\/])/;

/** Whether a path is a `node_modules` or leads through one, with whichever separator a tool has written it. */
export function isInPackages(path: string): boolean {
  return PACKAGES.test(path);
}

/** A folder and all above it, the nearest first. */
export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

/** The nearest thing that has one of these names, in a folder or above it. Within one folder, the first name wins. */
export function findUpward(start: string, ...names: string[]): string | undefined {
  return ancestorsOf(resolve(start))
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
}

/** A pattern for the places where a text names a folder or something in it. `/app` is not found in `/my/app` or `/apple`. */
export function mentionsOf(folder: string): RegExp {
  // Windows takes either separator, and any letter case.
  const [name, flags] =
    sep === '/' ? [escapeRegExp(folder), 'g'] : [folder.split(sep).map(escapeRegExp).join('[\\\\/]'), 'gi'];
  return new RegExp(`(?<![\\w.-])${name}(?![\\w.-])`, flags);
}

/** A text that names the folder `to` wherever it has named `from`. */
export function relocated(text: string, from: string, to: string): string {
  return text.replace(mentionsOf(from), () => to);
}
