import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { environmentSymbols } from '../../compiler/core/environment';
import { lazy } from '../../compiler/core/lazy';
import { isFile } from '../files/stats';
import { readConfig } from './file';
import { findConfig } from './names';

const fingerprint = lazy(() => require('./fingerprint') as typeof import('./fingerprint'));

/** `$HOME` or `${HOME}` in a `.env` file. */
const VARIABLE_REFERENCE = /\$\{?(?<name>\w+)/g;

/** A key that changes whenever the nearest configuration could give another result, whichever build and mode is asked for. */
export function cacheKeyAt(folder: string): string {
  const path = findConfig(folder);
  if (path === undefined) return process.env.HASHIF_BUILD ?? '';
  try {
    return digestOfConfig(path);
  } catch {
    // The configuration is broken. A key that matches nothing makes the host call the plugin, which reports the fault.
    return String(Math.random()).slice(2);
  }
}

/** Covers the configuration, its imports, the `.env` files beside it, and each environment variable that they can read. */
function digestOfConfig(path: string): string {
  const config = readConfig(path);
  const { options, folder } = config;
  const envFiles = envFilesIn(folder).map((file) => [file, readFileSync(file, 'utf8')] as const);
  const referencedValues = envFiles.flatMap(([, text]) => variablesIn(text).map((name) => process.env[name]));
  const layers = [options, ...Object.values(options.builds ?? {})];
  return fingerprint().digestOf(
    options,
    [path, fingerprint().textsOf(config), envFiles],
    referencedValues,
    process.env.HASHIF_BUILD,
    layers.map(({ env = [] }) => environmentSymbols(env)),
  );
}

function envFilesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.startsWith('.env'))
    .map((name) => join(folder, name))
    .filter(isFile);
}

function variablesIn(envText: string): string[] {
  return Array.from(envText.matchAll(VARIABLE_REFERENCE), ({ groups }) => groups!.name!);
}

/** Each copy of this package in a process sees the same symbol. */
const KEYED = Symbol.for('hashif.keyed');

/** Says that the host's cache has been given a key for the build, by `cacheKey()` or by the webpack plugin. */
export function noteKeyedCache(): void {
  Object.assign(process, { [KEYED]: true });
}

export function hasKeyedCache(): boolean {
  return KEYED in process;
}
