import { Lexer } from '../../compiler/1-scan/lexer';
import { resolveOptions } from '../../compiler/core/options';
import { findConfig } from '../../project/config/names';
import { PLUGIN_OPTIONS, type PluginOptions } from '../../project/config/options';
import { configPathOf, type Project, watchedProject, type Whereabouts } from '../../project/config/project';
import { stampOf } from '../../project/files/stats';
import { type BuildStamp, stampPathFor } from './caches';
import type { PassOptions, Setup } from './compilation';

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
  { caller, stamp }: { caller: unknown; stamp: BuildStamp | undefined },
): (pass: PassOptions) => Setup {
  // This throws on a wrong option now, even if no file ever has a directive.
  resolveOptions(options, PLUGIN_OPTIONS);
  const hasConfig = configPathOf(options, dirname) !== undefined;
  const where: Omit<Whereabouts, 'root'> = { mode: api.env(), needsNoBuild: caller === '@babel/eslint-parser' };
  if (!hasConfig) return setupPerRoot(options, where);

  const currentProject = watchedProject(options, { ...where, root: dirname });
  const project = currentProject();
  const configPath = project.config!.path;
  // A change of the configuration gives a new project. This value then changes, and Babel sets the plugin up again.
  api.cache.invalidate(() => Number(currentProject() === project));
  const existingFiles = project.files.filter((file) => stampOf(file));
  for (const file of existingFiles) api.addExternalDependency(file);
  if (caller === 'babel-loader') api.addExternalDependency(stampPathFor(configPath, stamp));
  if (caller === 'babel-jest') warnIfHiddenFromJest(configPath);
  const setup = setupOf(project);
  return () => setup;
}

/** Jest's cache key covers only the configuration that is found from the working directory. See `ambientKey`. */
function warnIfHiddenFromJest(configPath: string): void {
  if (findConfig('.') === configPath) return;
  const advice = 'Run Jest from its folder, or give the plugin the result of `loadConfig()` and `config: false`.';
  console.warn(`hashif: Jest's cache will not notice a change of ${configPath}, and may run another build. ${advice}`);
}

/**
 * For when no configuration is found from the folder that lists the plugin. That folder may lie outside the project, as
 * that of a preset does, so the search is repeated from Babel's root for each file.
 */
function setupPerRoot(options: PluginOptions, where: Omit<Whereabouts, 'root'>): (pass: PassOptions) => Setup {
  const roots = new Map<string, { currentProject: () => Project; setup?: Setup }>();
  return ({ cwd, root = cwd }) => {
    if (!roots.has(root)) roots.set(root, { currentProject: watchedProject(options, { ...where, root }) });
    const entry = roots.get(root)!;
    const project = entry.currentProject();
    if (entry.setup?.project !== project) entry.setup = setupOf(project);
    return entry.setup;
  };
}

function setupOf(project: Project): Setup {
  return { project, lexer: new Lexer(project.settings) };
}
