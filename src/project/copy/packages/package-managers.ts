import { isUtf8 } from 'node:buffer';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isInside, relocated, slashed } from '../../files/paths';

// Some files that a package manager writes say where the project is. Left as they are, they would lead the command
// from the copy back to the project, or to nowhere.

/** The hidden folders in `node_modules` that package managers make. */
export const MANAGER_FOLDERS = new Set(['.bin', '.pnpm', '.store', '.bun', '.deno']);

/** Whether an installed file is a script in `.bin`, or a record such as `node_modules/.modules.yaml`. */
export function isManagerFile(folder: string, name: string): boolean {
  return folder.endsWith(`${sep}.bin`) || (name.startsWith('.') && basename(folder) === 'node_modules');
}

export function isPlugNPlayList(path: string): boolean {
  return /^\.pnp\.(?:c?js|data\.json)$/.test(basename(path));
}

/** The content of such a file for the copy. */
export function relocatedFile(bytes: Buffer, root: string, inCopy: (path: string) => string): Buffer {
  if (!isUtf8(bytes)) return bytes;
  const inJson = (path: string): string => JSON.stringify(path).slice(1, -1);
  const text = relocated(bytes.toString(), root, inCopy(root));
  return Buffer.from(inJson(root) === root ? text : relocated(text, inJson(root), inJson(inCopy(root))));
}

/** As in `"packageLocation": "../../.yarn/berry/cache/a.zip/node_modules/a/"`, which counts from the list's folder. */
const PACKAGE_LOCATION = /(?<="packageLocation": ")[^"]+/g;
/** As in `./.yarn/__virtual__/a-virtual-5e/3/b/`, which stands for `b/` in the folder three above `./.yarn`. */
const VIRTUAL = /^(?<holder>.*)\/__virtual__\/(?<name>[^/]+)\/(?<depth>\d+)\/(?<rest>.*)$/;

/** Yarn's list of packages for the copy, from where the way to Yarn's global cache is another. */
export function relocatedPlugNPlayList(
  bytes: Buffer,
  path: string,
  root: string,
  inCopy: (path: string) => string,
): Buffer {
  const wayInCopy = (from: string, to: string): string | undefined =>
    isInside(root, to) ? undefined : `${slashed(relative(inCopy(from), to))}/`;
  const text = bytes.toString().replace(PACKAGE_LOCATION, (location) => {
    const virtual = VIRTUAL.exec(location)?.groups as Record<'holder' | 'name' | 'depth' | 'rest', string> | undefined;
    if (!virtual) return wayInCopy(dirname(path), resolve(dirname(path), location)) ?? location;
    const holder = resolve(dirname(path), virtual.holder);
    const way = wayInCopy(holder, join(holder, '../'.repeat(Number(virtual.depth)), virtual.rest));
    if (way === undefined) return location;
    const rest = way.replace(/^(?:\.\.\/)*/, '');
    return `${virtual.holder}/__virtual__/${virtual.name}/${(way.length - rest.length) / '../'.length}/${rest}`;
  });
  return Buffer.from(text);
}
