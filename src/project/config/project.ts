import { resolve, sep } from 'node:path';
import { environmentSymbols } from '../../compiler/core/environment';
import { lazy } from '../../compiler/core/lazy';
import { type AllBuilds, resolveOptions, type Settings } from '../../compiler/core/options';
import { byAnyName } from '../files/identity';
import type { Root } from '../files/includes';
import { isInside } from '../files/paths';
import { stampOf, stampSince } from '../files/stats';
import { buildForHost } from './choice';
import { assertSameEdition, copyAround } from './copy-marker';
import { EnvFiles, envFilesOf } from './env-files';
import { type ConfigFile, readConfig } from './file';
import { assertIsTheOne, findConfig } from './names';
import { type AbsenceOf, absenceUnder, type OnlyRule, onlyRulesOf } from './only';
import { type AllOptions, BUNDLER_OPTIONS, FILE_OPTIONS, layered, type PluginOptions } from './options';
import { anchored, filterOf, isInScope } from './patterns';

/** What a host knows of the project. */
export interface Whereabouts {
  root: string;
  /** Chooses the `.env.[mode]` files. */
  mode?: string | undefined;
  /** The caller looks at all builds, so none need be chosen. */
  needsNoBuild?: boolean;
  /** The configuration, if the caller has read it already. */
  config?: ConfigFile | undefined;
}

/** The options in force: those of the configuration file, of its chosen build, and of the host. */
export interface Project {
  options: AllOptions;
  settings: Settings;
  config: ConfigFile | undefined;
  /** The name of the chosen build. */
  build: string | undefined;
  /** Neither an option nor the real environment has chosen it. */
  isDefaultBuild: boolean;
  root: Root;
  /** The files that the options come from. Some may not be there yet. */
  files: string[];
  /** The `.env` files of the mode, whether or not they are read. */
  envPaths: string[];
  /** Whether `include` and `exclude` leave a file to hashif. */
  matches(path: string): boolean;
  /** The same, if `nodeModules` does too. */
  covers(path: string): boolean;
  only: OnlyRule[];
  absenceOf: AbsenceOf;
}

export function configPathOf({ config }: PluginOptions, root: string): string | undefined {
  if (config !== undefined) return config === false ? undefined : resolve(root, config);
  const found = findConfig(root);
  if (found !== undefined) assertIsTheOne(found);
  return found;
}

export function openProject(own: AllOptions, where: Whereabouts): Project {
  const start = resolve(where.root, own.root ?? '');
  const path = where.config ? undefined : configPathOf(own, start);
  const config = where.config ?? (path === undefined ? undefined : readConfig(path));
  const { builds = {}, ...shared } = config?.options ?? {};
  const copy = config || own.symbols ? copyAround(start, config?.path) : undefined;
  if (copy && !where.needsNoBuild)
    assertSameEdition(copy, own.build ?? (process.env.HASHIF_BUILD || undefined), own.symbols);
  const mode = where.mode ?? process.env.NODE_ENV ?? 'development';
  const envPaths = envFilesOf(config?.folder ?? start, mode);
  const fromEnvFiles = lazy(() => new EnvFiles(envPaths));
  const build =
    copy && config ? (own.build ?? copy.build) : buildForHost({ own, config, envFiles: fromEnvFiles }, where);
  const inFile = config && withPaths(layered(shared, build === undefined ? undefined : builds[build]), config.folder);
  const options = layered(inFile, withPaths({ ...own, root: own.root && start }, '.'));

  const envFiles = options.envFiles || shared.envFiles ? envPaths : [];
  const fromFiles = options.envFiles ? fromEnvFiles().symbolsFor(options.env ?? []) : {};
  if (config ?? options.envFiles) {
    const fromEnvironment = environmentSymbols(options.env ?? []);
    const ofOtherBuilds = Object.values(builds)
      .flatMap(({ symbols = {} }) => Object.keys(symbols))
      .filter((name) => !(name in fromEnvironment));
    options.symbols = {
      ...Object.fromEntries(ofOtherBuilds.map((name) => [name, undefined])),
      ...fromFiles,
      ...options.symbols,
    };
  }
  const matches = filterOf(options, config?.folder ?? start);
  const settings = resolveOptions(options, { ...BUNDLER_OPTIONS, ...FILE_OPTIONS });
  if (Object.keys(builds).length > 0) settings.allBuilds = allBuildsOf([options, ...Object.values(builds)]);
  // The project itself may be kept below a folder called `node_modules`.
  const home = (config?.folder ?? start) + sep;
  const isOwn = (name: string): boolean =>
    isInScope(name.startsWith(home) ? name.slice(home.length) : name, settings.nodeModules);
  // A copy has only the files of its build, which were chosen with symbols that a host in it may not know.
  const only = copy ? [] : [...onlyRulesOf(inFile?.only, config?.folder ?? '.'), ...onlyRulesOf(own.only, '.')];
  // With `builds` every symbol is known, so an unknown one in `only` is a slip that would ship or lose files.
  const strict = settings.strict || Object.keys(builds).length > 0;
  const absenceOf = absenceUnder(only, { ...settings, strict });
  return {
    options,
    settings,
    config,
    build,
    isDefaultBuild: own.build === undefined && !process.env.HASHIF_BUILD,
    root: {
      folder: options.root ?? (config && isInside(config.folder, start) ? config.folder : start),
      isGuess: options.root === undefined,
      // A caller that looks at all builds follows the includes of all.
      isAbsent: where.needsNoBuild ? undefined : (file) => absenceOf(file) !== undefined,
    },
    files: [...(config ? [config.path, ...config.imports] : []), ...envFiles],
    envPaths,
    matches,
    // A host that keeps links names a package of the workspace by its place in `node_modules`.
    covers: (file) => byAnyName(file, isOwn) && matches(file),
    only,
    absenceOf,
  };
}

/** A variable that `env` lets in is a symbol, also while it is not set. */
function allBuildsOf(layers: AllOptions[]): AllBuilds {
  const isIn = (name: string, { symbols = {}, env = [] }: AllOptions): boolean =>
    Object.hasOwn(symbols, name) || Object.hasOwn(environmentSymbols(env, { [name]: '' }), name);
  return { anyDefines: (name) => layers.some((layer) => isIn(name, layer)), reportedSymbols: new Set() };
}

/** A path means the same in every host, so it is made absolute from where it was written. */
function withPaths(options: AllOptions, folder: string): AllOptions {
  const at = (path: string | undefined): string | undefined => path && resolve(folder, path);
  const { include, exclude, root, tsconfig } = options;
  return {
    ...options,
    include: anchored(include, folder),
    exclude: anchored(exclude, folder),
    root: at(root),
    tsconfig: at(tsconfig),
  };
}

/** Keeps a project up to date with its files and the environment, at the cost of a look at each. */
export function watchedProject(own: AllOptions, where: Whereabouts): () => Project {
  let project: Project | undefined;
  let state = '';
  const stateOf = ({ files, settings: { env } }: Project, stamp = stampOf): string =>
    files.length === 0
      ? (process.env.HASHIF_BUILD ?? '')
      : JSON.stringify([
          process.env.HASHIF_BUILD,
          files.map((file) => stamp(file)),
          files.length > 1 && environmentSymbols(env),
        ]);
  return () => {
    if (project && state === stateOf(project)) return project;
    const start = Date.now();
    project = openProject(own, where);
    state = stateOf(project, (file) => stampSince(start, file));
    return project;
  };
}
