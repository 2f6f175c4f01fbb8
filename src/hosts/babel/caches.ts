import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { environmentSymbols } from '../../compiler/core/environment';
import { lazy } from '../../compiler/core/lazy';
import { readConfig } from '../../project/config/file';
import { findConfig } from '../../project/config/names';
import { isRunning } from '../../project/files/processes';

// Keeps Jest and babel-loader from reusing the results of another build. Both look into their caches before Babel has
// called the plugin. All that we know by then is the working directory, so the configuration is searched from there.

const fingerprint = lazy(
  () => require('../../project/config/fingerprint') as typeof import('../../project/config/fingerprint'),
);

/** `$HOME` or `${HOME}` in a `.env` file. */
const VARIABLE_REFERENCE = /\$\{?(?<name>\w+)/g;

/** A key that changes whenever the configuration could give another result, whichever build and mode is asked for. */
export function ambientKey(): string {
  const path = findConfig('.');
  if (path === undefined) return process.env.HASHIF_BUILD ?? '';
  try {
    return digestOfConfig(path);
  } catch {
    // The configuration is broken. A key that matches nothing makes the host call the plugin, which reports the fault.
    return String(Math.random());
  }
}

/** Covers the configuration, the `.env` files beside it, and each environment variable that they can read. */
function digestOfConfig(path: string): string {
  const { options, folder } = readConfig(path);
  const envFiles = envFilesIn(folder).map(withText);
  const referencedValues = envFiles.flatMap(([, text]) => variablesIn(text).map((name) => process.env[name]));
  const layers = [options, ...Object.values(options.builds ?? {})];
  return fingerprint().digestOf(
    options,
    [withText(path), ...envFiles],
    referencedValues,
    process.env.HASHIF_BUILD,
    layers.map(({ env = [] }) => environmentSymbols(env)),
  );
}

function envFilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.name.startsWith('.env') && !entry.isDirectory())
    .map(({ name }) => join(folder, name));
}

function withText(path: string): [path: string, text: string] {
  return [path, readFileSync(path, 'utf8')];
}

function variablesIn(envText: string): string[] {
  return Array.from(envText.matchAll(VARIABLE_REFERENCE), ({ groups }) => groups!.name!);
}

/**
 * An empty file that is named after the `ambientKey` of a build. babel-loader's cache key ignores what a plugin says of
 * itself, but a cached result is thrown away if a file that it depends on is missing or changed. So each result depends
 * on the stamp of its build, and each process removes the stamps of all other builds when it starts.
 */
export interface BuildStamp {
  /** The path of the configuration that the stamp is for. */
  config: string;
  path: string;
}

/** Writes the stamp of this process, if babel-loader has loaded us into a project with a configuration. */
export function stampForBabelLoader(): BuildStamp | undefined {
  const isBabelLoaderLoaded = Object.keys(require.cache ?? {}).some((path) => path.includes('babel-loader'));
  const config = isBabelLoaderLoaded ? findConfig('.') : undefined;
  if (!config) return undefined;
  const folder = stampFolderOf(config);
  const key = ambientKey();
  try {
    writeStamp(folder, key);
  } catch {
    // If the stamp cannot be written, it is missing, and so nothing is reused.
  }
  return { config, path: join(folder, key) };
}

/** The file that results must depend on. If the stamp is for another configuration, it is a file that never exists. */
export function stampPathFor(config: string, stamp: BuildStamp | undefined): string {
  return stamp?.config === config ? stamp.path : join(stampFolderOf(config), 'none');
}

function stampFolderOf(config: string): string {
  return join(dirname(config), 'node_modules/.cache/hashif');
}

/** Beside the stamp `<key>`, each process leaves a file `<key>.<pid>`, which tells the others what it is building. */
function writeStamp(folder: string, key: string): void {
  const stamp = join(folder, key);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${key}.${process.pid}`), '');
  // Writing it again would change its time, and the results of the same build would be thrown away.
  if (!existsSync(stamp)) writeFileSync(stamp, '');
  for (const name of readdirSync(folder)) {
    const [otherKey, pid] = name.split('.');
    const isOfRunningProcess = pid !== undefined && isRunning(Number(pid));
    if (!isOfRunningProcess && name !== key) rmSync(join(folder, name), { force: true });
    // While different builds run side by side, there must be no stamp at all, so that neither reuses the other's results.
    if (isOfRunningProcess && otherKey !== key) rmSync(stamp, { force: true });
  }
}
