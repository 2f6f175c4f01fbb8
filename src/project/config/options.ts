import { types } from 'node:util';
import { BOOLEAN, isRecord, type Options, TEXT, type Validator } from '../../compiler/core/options';
import type { Output } from '../../compiler/pipeline/preprocess';

/** Globs, folders or regular expressions. A glob that starts with `!` takes files out again. */
export type Patterns = string | RegExp | (string | RegExp)[];

/** What every host takes that reads the configuration file. */
export interface PluginOptions extends Options {
  /** The configuration file, or `false` for none. Default: the nearest `hashif.config.*`. */
  config?: string | false;
  /** One of that file's `builds`. Default: `HASHIF_BUILD`, else the file's own `build`. */
  build?: string;
  /** Reads `.env` files, for the names that `env` lets in. */
  envFiles?: boolean;
  /** The files to process. Default: those whose kind hashif knows. */
  include?: Patterns;
  exclude?: Patterns;
  /** Glob or folder → the condition under which its files are part of a build. */
  only?: Record<string, string | boolean>;
}

export interface BundlerOptions extends PluginOptions {
  /** Includes must lie under this folder, and the search for the configuration starts there. Default: the bundler's root. */
  root?: string;
}

/** All that a configuration file, or one of its builds, may hold. */
export interface AllOptions extends BundlerOptions {
  builds?: Record<string, AllOptions>;
  pick?: string;
  output?: Output;
  sourceMap?: boolean;
  configurations?: Record<string, unknown>[];
  tsconfig?: string;
  /** The globs at which a build starts. */
  entry?: string | string[];
  /** The paths that `hashif run` brings back from its copy. */
  outputs?: string | string[];
  /** Globs of what git ignores, and `hashif run` is to take into its copy all the same. */
  carry?: string | string[];
}

const PATTERNS: Validator = [
  'a glob, a regular expression or a list of them',
  (value) => [value].flat().every((pattern) => typeof pattern === 'string' || types.isRegExp(pattern)),
];

export const OUTPUT: Validator = [
  '"strip", "blank" or "toggle"',
  (value) => value === 'strip' || value === 'blank' || value === 'toggle',
];

export const CONFIGURATIONS: Validator = [
  'a list of one or more objects of symbols',
  (value) => Array.isArray(value) && value.length > 0 && value.every(isRecord),
];

const ONLY: Validator = [
  'an object of globs and their conditions, such as { "src/pro": "PRO" }. A condition is a string, and a glob does not start with `!`',
  (value) =>
    isRecord(value) &&
    Object.entries(value).every(
      ([glob, condition]) => /^[^!]/.test(glob) && (TEXT[1](condition) || typeof condition === 'boolean'),
    ),
];

const GLOBS: Validator = ['a glob or a list of them', (value) => [value].flat().every(TEXT[1])];
const PATHS: Validator = ['a path or a list of them', GLOBS[1]];

const SHARED = { envFiles: BOOLEAN, include: PATTERNS, exclude: PATTERNS, only: ONLY };

export const PLUGIN_OPTIONS = {
  ...SHARED,
  config: ['a path, or false', (value) => value === false || TEXT[1](value)] as Validator,
  build: TEXT,
};
export const BUNDLER_OPTIONS = { ...PLUGIN_OPTIONS, root: TEXT };
export const BUILD_OPTIONS = {
  ...SHARED,
  root: TEXT,
  pick: TEXT,
  output: OUTPUT,
  sourceMap: BOOLEAN,
  tsconfig: TEXT,
  entry: GLOBS,
  outputs: PATHS,
  carry: GLOBS,
};
export const FILE_OPTIONS = {
  ...BUILD_OPTIONS,
  configurations: CONFIGURATIONS,
  build: TEXT,
  builds: [
    'an object of names and their options',
    (value) => isRecord(value) && Object.values(value).every(isRecord),
  ] as Validator,
};

const MAPS = ['symbols', 'directives', 'tags', 'rules', 'languages', 'only'] as const;

/** Later options win. Maps are merged by key. */
export function layered(...layers: (AllOptions | undefined)[]): AllOptions {
  const result: Record<string, unknown> = {};
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    const isMap = (MAPS as readonly string[]).includes(name) && result[name] !== undefined;
    if (value !== undefined) result[name] = isMap ? { ...(result[name] as object), ...(value as object) } : value;
  }
  return result;
}
