import { resolve } from 'node:path';
import type { Context } from '../../compiler/3-plan/types';
import type { Input } from '../files/input';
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

/** What `only` says if more symbols are laid over those of a project. */
export function absenceWith({ only, settings }: Project, symbols: Record<string, unknown>): AbsenceOf {
  return absenceUnder(only, { ...settings, symbols: { ...settings.symbols, ...symbols } });
}
