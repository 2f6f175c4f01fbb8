import { join } from 'node:path';
import { UNNAMED } from './compiler/1-scan/languages';
import type { SourceMap } from './compiler/5-text/source-map';
import { deliver, type Diagnostic, toDiagnostic } from './compiler/core/diagnostics';
import { environmentSymbols } from './compiler/core/environment';
import { BOOLEAN, commonOptionsOf, type Options, resolveOptions, TEXT } from './compiler/core/options';
import { Source } from './compiler/core/source';
import { preprocessSource } from './compiler/pipeline/preprocess';
import { contextFor } from './project/config/context';
import { CONFIGURATIONS, OUTPUT } from './project/config/options';
import type { Root } from './project/files/includes';

export type { Diagnostic, Options };

interface FileOptions extends Options {
  /** Its extension says which comments and strings the text has. Includes are found beside it. */
  filename?: string;
  /** Includes must lie under this folder. Default: the working directory. */
  root?: string;
}

export interface PreprocessOptions extends FileOptions {
  /** `strip` removes emptied lines, `blank` keeps line numbers, `toggle` comments removed text out. Default: `strip`. */
  output?: 'strip' | 'blank' | 'toggle';
  /** Return only this tag's block. */
  pick?: string;
  sourceMap?: boolean;
}

export interface PreprocessResult {
  code: string;
  /** `null` unless `sourceMap` is set. */
  map: SourceMap | null;
  diagnostics: Diagnostic[];
  /** The files that were included. */
  dependencies: string[];
}

export interface CheckOptions extends FileOptions {
  /** The sets of symbols that are shipped. Without them, values come from the file's own conditions. */
  configurations?: Record<string, unknown>[];
}

export interface LoadConfigOptions {
  /** Where the search for `hashif.config.*` starts. Default: the working directory. */
  cwd?: string;
  /** Default: `HASHIF_BUILD`, else the file's own `build`. */
  build?: string;
  /** Another configuration file. */
  config?: string;
  /** Chooses the `.env.[mode]` files. Default: `NODE_ENV`, else `development`. */
  mode?: string;
}

const FILE = { filename: TEXT, root: TEXT };
const PREPROCESS_OPTIONS = { ...FILE, output: OUTPUT, pick: TEXT, sourceMap: BOOLEAN };

/** Applies the directives of a text of any kind. Throws at the first fault. */
export function preprocess(source: string, options: PreprocessOptions = {}): PreprocessResult {
  const settings = resolveOptions(options, PREPROCESS_OPTIONS);
  const { output = 'strip', pick } = options;
  const file = fileOf(source, options);
  const { result, notes, dependencies, redacted } = preprocessSource(
    file,
    output,
    contextFor(settings, rootOf(options), pick),
  );
  const diagnostics = deliver(notes, settings.onDiagnostic);
  const maps = options.sourceMap
    ? (require('./compiler/5-text/source-map') as typeof import('./compiler/5-text/source-map'))
    : undefined;
  return {
    code: result.text,
    map: maps?.sourceMapOf(result, file, { redacted: redacted?.() }) ?? null,
    diagnostics,
    dependencies,
  };
}

/** Tries a text in every configuration that matters to it, and returns its faults. */
export function check(source: string, options: CheckOptions = {}): Diagnostic[] {
  const settings = resolveOptions(options, { ...FILE, configurations: CONFIGURATIONS });
  const { checkSource } = require('./tools/check/check') as typeof import('./tools/check/check');
  return checkSource(
    fileOf(source, options),
    contextFor(settings, rootOf(options)),
    options.configurations?.map((symbols) => ({ symbols })),
  ).map(toDiagnostic);
}

/** The text that a build does not have, for an editor to grey. A faulty directive does not stop it. */
export function inactiveRanges(source: string, options: FileOptions = {}): { start: number; end: number }[] {
  const settings = resolveOptions(options, FILE);
  const { inactiveIn, viewOf } = require('./tools/view/view') as typeof import('./tools/view/view');
  const view = viewOf(fileOf(source, options), contextFor(settings, rootOf(options)));
  return view ? inactiveIn(view) : [];
}

/** The options of one build of the nearest configuration file, as `preprocess` and `check` take them. */
export function loadConfig(options: LoadConfigOptions = {}): Options {
  resolveOptions(options as Options, { cwd: TEXT, build: TEXT, config: TEXT, mode: TEXT });
  const { cwd = '.', mode, ...own } = options;
  const { openProject } = require('./project/config/project') as typeof import('./project/config/project');
  const common = commonOptionsOf(openProject(own, { root: cwd, mode }).options);
  // With the values of the variables in it, the result can serve as a cache's key.
  const variables = environmentSymbols(common.env ?? []);
  return Object.keys(variables).length > 0 ? { ...common, symbols: { ...variables, ...common.symbols } } : common;
}

/** A text for the key of a cache. It changes whenever the nearest configuration could give another result. */
export function cacheKey(options: Pick<LoadConfigOptions, 'cwd'> = {}): string {
  resolveOptions(options as Options, { cwd: TEXT });
  const { bequeathKey, cacheKeyAt, noteKeyedCache } =
    require('./project/config/cache-key') as typeof import('./project/config/cache-key');
  noteKeyedCache();
  bequeathKey();
  return ['hashif', cacheKeyAt(options.cwd ?? '.'), process.env.BABEL_ENV, process.env.NODE_ENV].join('-');
}

function rootOf({ root = '.' }: FileOptions): Root {
  return { folder: root };
}

function fileOf(source: unknown, { filename, root }: FileOptions): Source {
  if (typeof source !== 'string') throw new TypeError('The source must be a string. Decode a Buffer first.');
  return new Source(source, filename ?? join(root ?? '', UNNAMED));
}
