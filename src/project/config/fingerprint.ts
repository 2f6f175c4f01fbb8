import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { environmentSymbols } from '../../compiler/core/environment';
import { VERSION } from '../../compiler/core/version';
import { isFile } from '../files/stats';
import type { ConfigFile } from './file';
import type { Project } from './project';

/** `$HOME` or `${HOME}` in a `.env` file. */
const VARIABLE_REFERENCE = /\$\{?(?<name>\w+)/g;

/** A short text that differs whenever the facts do. A function counts by its source text. */
export function digestOf(...facts: unknown[]): string {
  const functions = functionsIn(facts);
  const text = inspect([VERSION, facts, functions], {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    getters: true,
  });
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function functionsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'function') return [String(value)];
  return typeof value === 'object' && value && depth < 5
    ? Object.values(value).flatMap((item) => functionsIn(item, depth + 1))
    : [];
}

/** Changes whenever the options could give another result, so that it can be part of a cache's key. */
export function fingerprintOf({ options, settings, root, config }: Project): string {
  return digestOf(
    { ...options, onDiagnostic: undefined },
    root.folder,
    config && textsOf(config),
    environmentSymbols(settings.env),
  );
}

/**
 * The same for a cache whose key is needed before the build and the mode are known. It covers the configuration, its
 * imports, every `.env` file beside it, and each environment variable that they can read.
 */
export function fingerprintOfAllBuilds(config: ConfigFile): string {
  const { options, folder, path } = config;
  const envFiles = envFilesIn(folder).map((file) => [file, readFileSync(file, 'utf8')] as const);
  const referencedValues = envFiles.flatMap(([, text]) => variablesIn(text).map((name) => process.env[name]));
  const layers = [options, ...Object.values(options.builds ?? {})];
  return digestOf(
    options,
    [path, textsOf(config), envFiles],
    referencedValues,
    process.env.HASHIF_BUILD,
    layers.map(({ env = [] }) => environmentSymbols(env)),
  );
}

/** A function among the options may depend on anything in these. */
function textsOf({ path, imports }: ConfigFile): string[] {
  return [path, ...imports].map((file) => readFileSync(file, 'utf8'));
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
