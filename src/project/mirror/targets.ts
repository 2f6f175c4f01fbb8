import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isAbsent, isCovered } from '../config/build';
import { assertNoSlipIn } from '../config/only';
import { UsageError } from '../files/errors';
import type { Input } from '../files/input';
import { isFile } from '../files/stats';
import type { Job } from './results';
import { contractPathOf } from './templates';

/** Where the results go. */
export interface Targets {
  /** The inputs that the build has. A stream has no path. Source maps come last, after their files. */
  present: Map<Input, string | undefined>;
  /** Where another build may have put the files that `only` keeps out of this one. */
  absent: string[];
}

export function targetsOf(inputs: Input[], job: Job): Targets {
  const ordered = inputs.toSorted((a, b) => Number(a.path.endsWith('.map')) - Number(b.path.endsWith('.map')));
  const all = new Map(ordered.map((input) => [input, targetOf(input, job)]));
  if (job.destination.kind === 'in-place') return { present: all, absent: [] };

  if (job.destination.kind === 'folder')
    assertNoSlipIn(
      job.build.project.only,
      inputs.map(({ path }) => resolve(path)),
    );
  // Only a folder can be without a file. Elsewhere an absent file is a fault, which is reported in its turn.
  const isLeftOut = (input: Input): boolean => job.destination.kind === 'folder' && isAbsent(input, job.build.project);
  const present = new Map([...all].filter(([input]) => !isLeftOut(input)));
  assertOneWriterEach(present);
  assertNoSourceIsHit(all);
  const taken = new Set(present.values());
  const absent = [...all].filter(([input]) => !present.has(input)).flatMap(([, target]) => [target!, `${target}.map`]);
  return { present, absent: absent.filter((target) => !taken.has(target)) };
}

export function targetOf(input: Input, { destination, output, build }: Job): string | undefined {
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

export function assertOneWriterEach(targets: Targets['present']): void {
  const writers = new Map<string | undefined, Input>();
  for (const [input, target] of targets) {
    const other = writers.get(target);
    if (other)
      throw new UsageError(
        `${other.path} and ${input.path} would both be written to ${target}. Name the folder that holds both.`,
      );
    writers.set(target, input);
  }
}

function assertNoSourceIsHit(targets: Targets['present']): void {
  const identity = (path: string): string => (isFile(path) ? realpathSync(path) : resolve(path));
  const files = [...targets.keys()].filter((input) => input.relative !== undefined);
  const sources = new Set(files.map(({ path }) => identity(path)));
  const hit = [...targets.values()].find((target) => target !== undefined && sources.has(identity(target)));
  if (hit) throw new UsageError(`The result would overwrite the source ${hit}. Use \`--in-place\` for that.`);
}
