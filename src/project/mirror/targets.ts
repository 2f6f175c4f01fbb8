import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isCovered } from '../config/build';
import { UsageError } from '../files/errors';
import type { Input } from '../files/input';
import type { Job } from './job';
import { contractPathOf } from './templates';

/** The inputs, each with where its result goes; a stream has no path. Source maps come last, after their files. */
export function targetsOf(inputs: Input[], job: Job): Map<Input, string | undefined> {
  const ordered = inputs.toSorted((a, b) => Number(a.path.endsWith('.map')) - Number(b.path.endsWith('.map')));
  const targets = new Map(ordered.map((input) => [input, targetOf(input, job)]));
  if (job.destination.kind !== 'in-place') assertNothingIsOverwritten(targets);
  return targets;
}

function targetOf(input: Input, { destination, output, build }: Job): string | undefined {
  switch (destination.kind) {
    case 'stream':
      return undefined;
    case 'file':
      return destination.path;
    case 'in-place':
      return input.path;
    case 'folder': {
      const isBuilt = output !== 'toggle' && isCovered(input, build.project);
      return join(destination.path, isBuilt ? contractPathOf(input.relative!) : input.relative!);
    }
  }
}

function assertNothingIsOverwritten(targets: Map<Input, string | undefined>): void {
  const identity = (path: string): string =>
    existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);
  const files = [...targets.keys()].filter((input) => input.relative !== undefined);
  const sources = new Set(files.map(({ path }) => identity(path)));
  const writers = new Map<string, Input>();
  for (const [input, target] of targets) {
    if (target === undefined) continue;
    const other = writers.get(target);
    if (other)
      throw new UsageError(
        `${other.path} and ${input.path} would both be written to ${target}. Name the folder that holds both.`,
      );
    if (sources.has(identity(target)))
      throw new UsageError(`The result would overwrite the source ${target}. Use \`--in-place\` for that.`);
    writers.set(target, input);
  }
}
