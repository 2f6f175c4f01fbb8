import { dirname } from 'node:path';
import { messageOf } from '../../compiler/core/diagnostics';
import { isRecord, type Options, resolveOptions, TEXT, type Validator } from '../../compiler/core/options';
import { didYouMean } from '../../compiler/core/suggest';
import type { Data } from './data';
import { type AllOptions, BUILD_OPTIONS, FILE_OPTIONS } from './options';

export interface ConfigFile {
  path: string;
  folder: string;
  /** The project's other files that it has imported. */
  imports: string[];
  options: AllOptions;
}

/** Reads and checks a configuration. A module is run anew each time, since it may read the environment. */
export function readConfig(path: string): ConfigFile {
  return checkedConfig(path, (require('./data') as typeof import('./data')).readData(path));
}

export function checkedConfig(path: string, { data, imports }: Data): ConfigFile {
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
  check(options, { ...FILE_OPTIONS, $schema: TEXT }, []);
  for (const [name, build] of Object.entries(options.builds ?? {})) check(build, BUILD_OPTIONS, ['builds', name]);
  const { build, builds = {} } = options;
  if (build !== undefined && !Object.hasOwn(builds, build))
    throw faultIn(path, ['build'], noSuchBuild(build, Object.keys(builds)));
  const withoutSchema = Object.fromEntries(Object.entries(options).filter(([name]) => name !== '$schema'));
  return { path, folder: dirname(path), imports, options: withoutSchema };
}

export function noSuchBuild(name: string, names: string[]): string {
  return `There is no build \`${name}\`.${didYouMean(name, names)} ${listOfBuilds(names)}`;
}

export function listOfBuilds(names: string[]): string {
  return names.length > 0 ? `The builds are ${names.join(', ')}.` : 'No `builds` are configured.';
}
