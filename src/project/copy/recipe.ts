import { type Build, buildOf } from '../config/build';
import { fingerprintOf } from '../config/fingerprint';
import { isInScope } from '../config/patterns';
import type { Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import type { Recipe } from '../mirror/mirror';
import { type Job, resultOf, unchanged } from '../mirror/results';
import { contractPathOf } from '../mirror/templates';
import { withoutBuildInfo } from './build-info';

/** How the project's own files get into a copy. */
export interface SourceRecipe extends Recipe {
  /** The name of a file in the copy, if it is not the same. */
  renamed?(path: string): string;
}

/** Applies the directives, and keeps the line numbers. `pick`, `output` and `sourceMap` are for other commands. */
export function recipeOf({ project }: Build, reporter: Reporter): SourceRecipe {
  const job: Job = {
    build: buildOf(project),
    output: 'blank',
    sourceMap: false,
    destination: { kind: 'folder', path: '' },
  };
  const isOurs = ({ relative }: Input): boolean => isInScope(relative!, project.settings.nodeModules);
  return {
    fingerprint: fingerprintOf(project),
    resultOf: (input, target, onInclude) =>
      withoutBuildInfo(isOurs(input) ? resultOf(input, target, job, reporter, onInclude) : unchanged(input)),
    renamed: (path) => (contractPathOf(path) !== path && project.covers(path) ? contractPathOf(path) : path),
  };
}
