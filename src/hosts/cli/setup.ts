import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { lazy } from '../../compiler/core/lazy';
import type { Output } from '../../compiler/pipeline/preprocess';
import { type Build, buildOf, type Builds } from '../../project/config/build';
import { awaitData } from '../../project/config/data';
import { checkedConfig } from '../../project/config/file';
import type { AllOptions } from '../../project/config/options';
import { configPathOf, openProject } from '../../project/config/project';
import { UsageError } from '../../project/files/errors';
import type { Call } from './arguments';

/** The build that the flags choose, with the flags laid over the configuration file. */
export interface Setup extends Build {
  /** The same for another of the configuration's builds. */
  forBuild(name: string): Setup;
}

/** For a command that looks at all builds, unless `--build` names one. */
export function buildsOf(call: Call, setup: Setup): Builds {
  const all = lazy(() => Object.keys(setup.project.config?.options.builds ?? {}).map(setup.forBuild));
  return {
    chosen: setup,
    all,
    get named(): Build[] {
      return call.build === undefined ? all() : [setup];
    },
  };
}

/** `hashif audit free` is a likely slip for `hashif audit --build free`. */
export function assertNoBuildAmong(paths: string[], { project }: Setup): void {
  const builds = project.config?.options.builds ?? {};
  const name = paths.find((path) => Object.hasOwn(builds, path) && !existsSync(path));
  if (name !== undefined)
    throw new UsageError(`There is no file or folder ${name}. To choose that build, write \`--build ${name}\`.`);
}

export async function loadSetup(call: Call): Promise<Setup> {
  if (call.config !== undefined && call['no-config'])
    throw new UsageError('Choose one of `--config` and `--no-config`.');
  const own: AllOptions = {
    config: call['no-config'] ? false : call.config,
    symbols: Object.keys(call.symbols).length > 0 ? call.symbols : undefined,
    redact: call.redact,
    // A file's `output` is for its builds. Only the flag may make `--in-place` lose text.
    output: (call.output ?? (call['in-place'] ? 'toggle' : undefined)) as Output | undefined,
    configurations:
      call.configurations === undefined
        ? undefined
        : ((await awaitData(call.configurations)).data as AllOptions['configurations']),
  };
  const path = configPathOf(own, '.');
  const config = path === undefined ? undefined : checkedConfig(path, await awaitData(call.config ?? path));
  // The `root` of a file that is named counts from the working directory.
  if (call.config !== undefined && config?.options.root)
    config.options = { ...config.options, root: resolve(config.options.root) };

  const forBuild = (build: string | undefined): Setup => {
    const project = openProject(
      { ...own, build },
      { root: '.', config, needsNoBuild: !['build', 'audit', 'run'].includes(call.command) },
    );
    return { ...buildOf(project, project.options.pick), forBuild };
  };
  return forBuild(call.build);
}
