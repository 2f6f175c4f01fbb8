import { rmdirSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fingerprintOf } from '../config/fingerprint';
import { includesUnder } from '../files/includes';
import { eachInput, type Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import { stampOf } from '../files/stats';
import type { Job } from './job';
import { buildFile } from './results';
import { targetsOf } from './targets';

/** What the mirror holds for one source file. */
interface Entry {
  /** The source and what it includes, each with its state when it was read. */
  stamps: Map<string, string>;
  written: Set<string>;
}

/** Keeps a folder equal to the result of a build. */
export class Mirror {
  private readonly entries = new Map<string, Entry>();
  private fingerprint = '';

  constructor(
    private readonly folder: string,
    private readonly reporter: Reporter,
  ) {}

  /** The files that the sources include. */
  get included(): string[] {
    return Array.from(this.entries.values(), ({ stamps }) => [...stamps.keys()].slice(1)).flat();
  }

  /** Builds what has changed, and removes the results of what is gone. */
  update(inputs: Input[], job: Job): { count: number; succeeded: boolean } {
    const targets = targetsOf(inputs, job);
    const fingerprint = fingerprintOf(job.build.project);
    const isOtherBuild = fingerprint !== this.fingerprint;
    this.fingerprint = fingerprint;

    const present = new Set(Array.from(targets.keys(), ({ path }) => resolve(path)));
    const gone = [...this.entries.keys()].filter((path) => !present.has(path));
    for (const path of gone) this.remove(path);
    const isStale = ({ path }: Input): boolean =>
      isOtherBuild ||
      [...(this.entries.get(resolve(path))?.stamps ?? [['', '?']])].some(([file, stamp]) => stampOf(file!) !== stamp);
    const stale = [...targets.keys()].filter(isStale);
    const succeeded = eachInput(stale, this.reporter, (input) =>
      this.build(input, targets.get(input)!, job, isOtherBuild),
    );
    return { count: stale.length + gone.length, succeeded };
  }

  private build(input: Input, target: string, job: Job, isOtherBuild: boolean): void {
    const path = resolve(input.path);
    const stamps = new Map([[path, stampOf(path)]]);
    const others = path.endsWith('.map') ? this.entries.get(path.slice(0, -'.map'.length))?.written : undefined;
    const written = new Set(others);
    const load = includesUnder({ ...job.build.project.root, onInclude: (file) => stamps.set(file, stampOf(file)) });
    this.entries.set(path, { stamps, written: this.entries.get(path)?.written ?? new Set([resolve(target)]) });
    try {
      buildFile(
        input,
        target,
        { ...job, build: { ...job.build, context: { ...job.build.context, load } } },
        written,
        this.reporter,
      );
      this.entries.get(path)!.written = new Set([...written].filter((file) => !others?.has(file)));
    } catch (error) {
      // The last good result may stay while a file is being mended, but not if it is of another build.
      if (isOtherBuild) for (const file of this.entries.get(path)!.written) rmSync(file, { force: true });
      throw error;
    }
  }

  private remove(path: string): void {
    const outDir = resolve(this.folder);
    for (const file of this.entries.get(path)!.written) {
      rmSync(file, { force: true });
      try {
        for (let folder = dirname(file); folder !== outDir; folder = dirname(folder)) rmdirSync(folder);
      } catch {
        // It is not empty.
      }
    }
    this.entries.delete(path);
  }
}
