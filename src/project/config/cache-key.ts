import { readConfig } from './file';
import { findConfig } from './names';

/** A key that changes whenever the nearest configuration could give another result, whichever build and mode is asked for. */
export function cacheKeyAt(folder: string): string {
  const path = findConfig(folder);
  if (path === undefined) return process.env.HASHIF_BUILD ?? '';
  const { fingerprintOfAllBuilds } = require('./fingerprint') as typeof import('./fingerprint');
  try {
    return fingerprintOfAllBuilds(readConfig(path));
  } catch {
    // The configuration is broken. A key that matches nothing makes the host call the plugin, which reports the fault.
    return String(Math.random()).slice(2);
  }
}

/** Each copy of this package in a process sees the same symbol. */
const KEYED = Symbol.for('hashif.keyed');

/** Says that the host's cache has been given a key for the build, by `cacheKey()` or by the webpack plugin. */
export function noteKeyedCache(): void {
  Object.assign(process, { [KEYED]: true });
}

const KEYED_FOR_WORKERS = 'HASHIF_KEYED';

/** Says the same to the processes that this one starts. Metro runs Babel in such. */
export function bequeathKey(): void {
  process.env[KEYED_FOR_WORKERS] = '1';
}

export function hasInheritedKey(): boolean {
  return KEYED_FOR_WORKERS in process.env;
}

export function hasKeyedCache(): boolean {
  return KEYED in process;
}
