import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { cacheKeyAt, hasKeyedCache } from '../../project/config/cache-key';
import { findConfig } from '../../project/config/names';
import type { Project } from '../../project/config/project';
import { isRunning } from '../../project/files/processes';

// Keeps Babel's hosts from reusing the results of another build. They look into their caches before Babel has called the
// plugin. All that we know by then is the working directory, so the configuration is searched from there.

/** Some hosts write a file's plugins into their key as JSON. This makes such a key depend on our configuration. */
export function inCacheKeys<T extends object>(part: T, folder = '.'): T {
  return Object.defineProperty(part, 'toJSON', { value: () => cacheKeyAt(folder) });
}

// babel-loader's key ignores what a plugin says of itself, but a cached result is thrown away if a file that it depends on
// is missing or changed. So each result depends on the stamp of its build, an empty file that is named after the cache key,
// and each process removes the stamps of all other builds. Beside the stamp `<key>` it leaves a file `<key>.<pid>`, which
// tells the others what it is building.

/** To be called when the plugin is loaded. If all results are cached, that is the only time that we run. */
export function stampAtStart(): void {
  const config = isLoaded('babel-loader') ? findConfig('.') : undefined;
  if (config) renewStamp(stampFolderOf(config));
}

/** The file that the results for a project must depend on. */
export function stampFor({ config, settings }: Project): string {
  const folder = stampFolderOf(config!.path);
  // No process that starts here would remove its stamp, so it is a file that never exists.
  if (findConfig('.') !== config!.path) return join(folder, 'none');
  const key = renewStamp(folder);
  // webpack's file cache does not even load us. What it keeps must depend on a file that ends with this process.
  const isInDoubt = !hasKeyedCache() && isLoaded('PackFileCacheStrategy') && settings.rules.get('bypassed') !== 'off';
  if (!isInDoubt) return join(folder, key);
  warnOfFileCache();
  const ofThisProcess = join(folder, `${key}.${process.pid}`);
  process.once('exit', () => existsSync(ofThisProcess) && rmSync(ofThisProcess));
  return ofThisProcess;
}

const warnOfFileCache = lazy(() => {
  console.warn(
    "hashif: webpack's file cache cannot tell one build from another, so hashif keeps it from reusing Babel's results. " +
      "To make it safe and quick, set `cache.version` to `require('babel-plugin-hashif/api').cacheKey()`.",
  );
  return true;
});

export function isLoaded(name: string): boolean {
  return Object.keys(require.cache ?? {}).some((path) => path.includes(name));
}

function stampFolderOf(config: string): string {
  return join(dirname(config), 'node_modules/.cache/hashif');
}

/** Returns the key of the build that this process makes now. */
function renewStamp(folder: string): string {
  const key = cacheKeyAt('.');
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${key}.${process.pid}`), '');
    // Writing it again would change its time, and the results of the same build would be thrown away.
    if (!existsSync(join(folder, key))) writeFileSync(join(folder, key), '');
  } catch {
    // If the stamp cannot be written, it is missing, and so nothing is reused.
  }
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const [otherKey, pid] = name.split('.');
    if (otherKey === key && (pid === undefined || isRunning(Number(pid)))) continue;
    // While different builds run side by side, there must be no stamp at all, so that neither reuses the other's results.
    const isOfAnotherProcess = pid !== undefined && Number(pid) !== process.pid && isRunning(Number(pid));
    remove(join(folder, isOfAnotherProcess ? key : name), pid === undefined || isOfAnotherProcess);
  }
  return key;
}

function remove(path: string, isStamp: boolean): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    if (!isStamp) return;
    const advice = `Delete ${dirname(path)}, or let this user write to it.`;
    throw new HashifError(
      'bypassed',
      `babel-loader's cache could give another build, since hashif cannot remove a file (${messageOf(error)}). ${advice}`,
    );
  }
}
