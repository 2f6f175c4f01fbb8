import { assertPresent } from '../config/only';
import { eachInput, type Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import { removeWithEmptyFolders } from '../files/write';
import { Mirror, type Recipe, type Update } from './mirror';
import { type Job, resultOf, writeResult } from './results';
import { targetsOf } from './targets';

/** Writes all results. Nothing is written for a file that has a fault, and the others go ahead. Returns whether none had. */
export function buildOnce(inputs: Input[], job: Job, reporter: Reporter): boolean {
  const { build, destination } = job;
  if (destination.kind === 'folder') return updateFolder(mirrorIn(destination.path), inputs, job, reporter).succeeded;

  const { present } = targetsOf(inputs, job);
  return eachInput([...present.keys()], reporter, (input) => {
    const target = present.get(input);
    if (input.relative !== undefined && destination.kind !== 'in-place') assertPresent(input.path, build.project);
    const result = resultOf(input, target, job, reporter);
    if (destination.kind === 'stream') destination.print(result.bytes ?? input.read());
    else writeResult(input, target!, result, destination);
  });
}

export function mirrorIn(folder: string): Mirror {
  return new Mirror((target) => removeWithEmptyFolders(target, folder));
}

/**
 * Brings the folder of `--out-dir` up to date. A file with a fault keeps its earlier result, unless `fingerprint` tells
 * the mirror that this is another build.
 */
export function updateFolder(mirror: Mirror, inputs: Input[], job: Job, reporter: Reporter, fingerprint = ''): Update {
  const { present, absent } = targetsOf(inputs, job);
  for (const target of absent) mirror.removeFile(target);
  const recipe: Recipe = {
    fingerprint,
    resultOf: (input, target, onInclude) => resultOf(input, target, job, reporter, onInclude),
  };
  return mirror.update(present as Map<Input, string>, recipe, reporter);
}
