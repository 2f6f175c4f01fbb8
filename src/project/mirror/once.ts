import { assertPresent } from '../config/only';
import { eachInput, type Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import { removeWithEmptyFolders } from '../files/write';
import type { Job } from './job';
import { resultOf, writeResult } from './results';
import { targetsOf } from './targets';

/** Writes all results. Nothing is written for a file that has a fault, and the others go ahead. Returns whether none had. */
export function buildOnce(inputs: Input[], job: Job, reporter: Reporter): boolean {
  const { build, destination } = job;
  const { present, absent } = targetsOf(inputs, job);
  if (destination.kind === 'folder') for (const target of absent) removeWithEmptyFolders(target, destination.path);
  /** A new source map has taken in the one that lay beside its source, so that is not copied over it. */
  const newMaps = new Set<string | undefined>();

  return eachInput([...present.keys()], reporter, (input) => {
    const target = present.get(input);
    if (newMaps.has(target)) return;
    if (input.relative !== undefined && destination.kind !== 'in-place') assertPresent(input.path, build.project);
    const result = resultOf(input, target, job, reporter);
    if (destination.kind === 'stream') return destination.print(result.bytes ?? input.read());
    writeResult(input, target!, result, destination);
    if (result.map) newMaps.add(`${target}.map`);
  });
}
