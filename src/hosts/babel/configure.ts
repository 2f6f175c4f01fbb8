import { join } from 'node:path';
import { Lexer } from '../../compiler/1-scan/lexer';
import { resolveOptions } from '../../compiler/core/options';
import { findConfig } from '../../project/config/names';
import { PLUGIN_OPTIONS, type PluginOptions } from '../../project/config/options';
import { configPathOf, type Project, watchedProject, type Whereabouts } from '../../project/config/project';
import { stampOf } from '../../project/files/stats';
import type { BuildStamp } from './caches';
import type { PassOptions, Setup } from './compilation';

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
  resolveOptions(options, PLUGIN_OPTIONS);
  const where = (root: string): Whereabouts => ({
    root,
    mode: api.env(),
    needsNoBuild: caller === '@babel/eslint-parser',
  });
  const setUp = (project: Project): Setup => ({ project, lexer: new Lexer(project.settings) });
  if (configPathOf(options, dirname) === undefined) return perRoot(options, where('.'), setUp);

  const current = watchedProject(options, where(dirname));
  const project = current();
  const { path } = project.config!;
  api.cache.invalidate(() => Number(current() === project));
  for (const file of project.files.filter(stampOf)) api.addExternalDependency(file);
  if (caller === 'babel-loader')
    api.addExternalDependency(stamp?.config === path ? stamp.path : join(path, '../node_modules/.cache/hashif/none'));
  if (caller === 'babel-jest' && findConfig('.') !== path) {
    const advice = 'Run Jest from its folder, or give the plugin the result of `loadConfig()` and `config: false`.';
    console.warn(`hashif: Jest's cache will not notice a change of ${path}, and may run another build. ${advice}`);
  }
  const setup = setUp(project);
  return () => setup;
}

/** A preset, or options in code, may stand outside the project. Then only the root of each file can lead to a configuration. */
function perRoot(
  options: PluginOptions,
  where: Whereabouts,
  setUp: (project: Project) => Setup,
): (pass: PassOptions) => Setup {
  const roots = new Map<string, { current: () => Project; setup?: Setup }>();
  return ({ cwd, root = cwd }) => {
    if (!roots.has(root)) roots.set(root, { current: watchedProject(options, { ...where, root }) });
    const entry = roots.get(root)!;
    const project = entry.current();
    return entry.setup?.project === project ? entry.setup : (entry.setup = setUp(project));
  };
}
