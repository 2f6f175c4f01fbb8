import { resolve } from 'node:path';
import type { Context } from '../../compiler/3-plan/types';
import type { Input } from '../files/input';
import { realPathOf } from '../files/stats';
import { contextFor } from './context';
import { type AbsenceOf, absenceUnder } from './only';
import type { Project } from './project';

/** One build of a project: the options in force, and what the compiler needs to apply them. */
export interface Build {
  /** Its key in `builds`. A project without `builds` has one build, which has no name. */
  name: string | undefined;
  project: Project;
  context: Context;
}

/** The builds that a tool is to look at, where it can look at more than one. */
export interface Builds {
  /** The one that the call or the configuration chooses or, with no choice, what all have in common. */
  chosen: Build;
  /** Those of `builds`, or the one that the call names. */
  named: Build[];
  /** All of `builds`, whatever the call names. Each says what the others lack. */
  all(): Build[];
}

export function buildOf(project: Project, pick?: string): Build {
  return { name: project.build, project, context: contextFor(project.settings, project.root, pick) };
}

/** Whether `include` and `exclude` leave a file to us. One under `node_modules` has been named on purpose. */
export function isCovered({ path, relative }: Input, { matches }: Project): boolean {
  return relative === undefined || matches(resolve(path));
}

/** Whether `only` keeps a file out of a build. */
export function isAbsent({ path, relative }: Input, { absenceOf }: { absenceOf: AbsenceOf }): boolean {
  return relative !== undefined && absenceOf(resolve(path)) !== undefined;
}

/** The builds to try: one for each set of symbols in `configurations`, or else the named ones. There may be none. */
export function withConfigurations(builds: Builds): Builds {
  const { project } = builds.chosen;
  const standIns = project.options.configurations?.map((symbols) => {
    const settings = { ...project.settings, symbols: { ...project.settings.symbols, ...symbols } };
    return buildOf({
      ...project,
      build: JSON.stringify(symbols),
      settings,
      absenceOf: absenceUnder(project.only, settings),
    });
  });
  return standIns ? { ...builds, named: standIns, all: () => standIns } : builds;
}

/** The paths of the option `outputs`. */
export function outputsOf({ options, config }: Project): string[] {
  return [options.outputs ?? []].flat().map((path) => resolve(realPathOf(config!.folder), path));
}
