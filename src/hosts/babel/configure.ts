import { isDeepStrictEqual } from 'node:util';
import { Lexer } from '../../compiler/1-scan/lexer';
import { resolveOptions } from '../../compiler/core/options';
import { EnvFiles, envFilesOf } from '../../project/config/env-files';
import { agreedOptions } from '../../project/config/instances';
import { findConfig } from '../../project/config/names';
import { PLUGIN_OPTIONS, type PluginOptions } from '../../project/config/options';
import { configPathOf, type Project, watchedProject, type Whereabouts } from '../../project/config/project';
import { identityOf } from '../../project/files/identity';
import { stampOf } from '../../project/files/stats';
import { isLoaded, stampFor } from './caches';
import type { PassOptions, Setup } from './compilation';
import { optionsOfOthers } from './other-plugins';

/** The part of Babel's plugin API that `configure` uses. */
export interface ConfigApi {
  env(): string;
  cache: { invalidate(state: () => string | number): void };
  addExternalDependency(path: string): void;
}

/** Finds the configuration, and tells Babel and its hosts what the result depends on. Returns the setup for a file. */
export function configure(
  api: ConfigApi,
  options: PluginOptions,
  dirname: string,
  caller: unknown,
): (pass: PassOptions) => Setup {
  // This throws on a wrong option now, even if no file ever has a directive.
  resolveOptions(options, PLUGIN_OPTIONS);
  const where: Omit<Whereabouts, 'root'> = { mode: api.env(), needsNoBuild: caller === '@babel/eslint-parser' };
  // The folder that lists the plugin may lie outside the project, as that of a preset does. Then the search for the
  // configuration is repeated from Babel's root for each file.
  const hasConfig = configPathOf(options, dirname) !== undefined;
  const setups = new Setups(where);
  const project = hasConfig ? dependOnConfig(api, () => setups.at(dirname, options).project, caller) : undefined;
  const usual = project && setups.at(dirname, options);

  const setupFor = (pass: PassOptions): Setup => {
    const others = optionsOfOthers(pass, options);
    if (usual && others.length === 0) return usual;
    return setups.at(hasConfig ? dirname : (pass.root ?? pass.cwd), agreedOptions(options, others));
  };
  // Each of the plugin's hooks asks about the same file.
  const known = new WeakMap<PassOptions, Setup>();
  return (pass) => known.get(pass) ?? known.set(pass, setupFor(pass)).get(pass)!;
}

function dependOnConfig(api: ConfigApi, currentProject: () => Project, caller: unknown): Project {
  const project = currentProject();
  // A change of the configuration gives a new project. This value then changes, and Babel sets the plugin up again.
  api.cache.invalidate(() => Number(currentProject() === project));
  const existingFiles = project.files.filter((file) => stampOf(file));
  for (const file of existingFiles) api.addExternalDependency(file);
  if (caller === 'babel-loader') api.addExternalDependency(stampFor(project));
  if (caller === 'babel-loader' && api.env() === 'development') warnIfModeIsInDoubt(project);
  if (caller === 'babel-jest') warnIfHiddenFromJest(project.config!.path);
  // React Native's presets for Jest pass themselves off as Metro.
  if (caller === 'metro' && !isLoaded('babel-jest'))
    (require('./metro') as typeof import('./metro')).agreeWithMetro(project);
  return project;
}

/** `webpack --mode production` sets no `NODE_ENV`, so Babel takes the mode for `development`. */
function warnIfModeIsInDoubt({ options, settings, config, envPaths }: Project): void {
  if (!options.envFiles || process.env.NODE_ENV || process.env.BABEL_ENV) return;
  const valuesIn = (paths: string[]): unknown => {
    const files = new EnvFiles(paths);
    return [files.valueOf('HASHIF_BUILD'), files.symbolsFor(settings.env)];
  };
  if (isDeepStrictEqual(valuesIn(envPaths), valuesIn(envFilesOf(config!.folder, 'production')))) return;
  console.warn(
    "hashif: Babel is not told webpack's mode, so the .env files of `development` are read, and those of `production` say otherwise. Set NODE_ENV to the mode that you mean.",
  );
}

/** Jest's cache key covers only the configuration that is found from the working directory. See `cacheKeyAt`. */
function warnIfHiddenFromJest(configPath: string): void {
  if (identityOf(findConfig('.') ?? '.') === identityOf(configPath)) return;
  const advice = 'Run Jest from its folder, or give the plugin the result of `loadConfig()` and `config: false`.';
  console.warn(`hashif: Jest's cache will not notice a change of ${configPath}, and may run another build. ${advice}`);
}

/** The setups of one instance of the plugin, each kept up to date with its configuration. */
class Setups {
  private readonly known: { root: string; options: PluginOptions; currentProject: () => Project; setup?: Setup }[] = [];

  constructor(private readonly where: Omit<Whereabouts, 'root'>) {}

  at(root: string, options: PluginOptions): Setup {
    let entry = this.known.find((each) => each.root === root && isDeepStrictEqual(each.options, options));
    if (!entry)
      this.known.push((entry = { root, options, currentProject: watchedProject(options, { ...this.where, root }) }));
    const project = entry.currentProject();
    if (entry.setup?.project !== project) entry.setup = { project, lexer: new Lexer(project.settings) };
    return entry.setup;
  }
}
