import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { any } from 'empathic/find';
import { messageOf } from '../../core/diagnostics';
import { isRecord, type Options, resolveOptions, type Validator } from '../../core/options';
import { didYouMean } from '../../core/suggest';
import { type AllOptions, BUILD_OPTIONS, FILE_OPTIONS } from './options';

export const CONFIG_NAMES = ['js', 'mjs', 'cjs', 'json', 'jsonc'].map((extension) => `hashif.config.${extension}`);

export interface ConfigFile {
  path: string;
  folder: string;
  options: AllOptions;
}

/** The nearest configuration file, from a folder upward. */
export function findConfig(folder: string): string | undefined {
  return any(CONFIG_NAMES, { cwd: resolve(folder) });
}

/** Whether reading a configuration runs it. */
export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/.test(path);
}

/** Differs whenever a file has been changed, made or removed. */
export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

/** Reads and checks a configuration. A module is run anew each time, since it may read the environment. */
export function readConfig(path: string): ConfigFile {
  return checkedConfig(path, (require('./data') as typeof import('./data')).readData(path));
}

export function checkedConfig(path: string, data: unknown): ConfigFile {
  const { faultIn } = require('./data') as typeof import('./data');
  const options = data as AllOptions;
  const check = (part: unknown, known: Record<string, Validator>, keys: string[]): void => {
    for (const entry of isRecord(part) ? Object.entries(part) : [undefined]) {
      try {
        resolveOptions((entry ? Object.fromEntries([entry]) : (part ?? null)) as Options, known);
      } catch (error) {
        throw faultIn(path, [...keys, ...((entry?.slice(0, 1) as string[] | undefined) ?? [])], messageOf(error));
      }
    }
  };
  check(options, FILE_OPTIONS, []);
  for (const [name, build] of Object.entries(options.builds ?? {})) check(build, BUILD_OPTIONS, ['builds', name]);
  const { build, builds = {} } = options;
  if (build !== undefined && !Object.hasOwn(builds, build))
    throw faultIn(path, ['build'], noSuchBuild(build, Object.keys(builds)));
  return { path, folder: dirname(path), options };
}

export function noSuchBuild(name: string, names: string[]): string {
  return `There is no build \`${name}\`.${didYouMean(name, names)} ${listOfBuilds(names)}`;
}

export function listOfBuilds(names: string[]): string {
  return names.length > 0 ? `The builds are ${names.join(', ')}.` : 'No `builds` are configured.';
}
