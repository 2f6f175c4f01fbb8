import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Build, outputsOf } from '../../project/config/build';
import { copyAround } from '../../project/config/copy-marker';
import { assertNoSlipIn } from '../../project/config/only';
import { carryOf } from '../../project/copy/carry';
import { type Contents, contentsOf } from '../../project/copy/contents';
import { Copy } from '../../project/copy/copy';
import { keepHouse } from '../../project/copy/housekeeping';
import { homeOfCopies } from '../../project/copy/location';
import { type Origin, originOf } from '../../project/copy/origin';
import type { PackageWrites } from '../../project/copy/packages/packages';
import { Receipts } from '../../project/copy/receipts';
import { recipeOf } from '../../project/copy/recipe';
import { Slot } from '../../project/copy/slot';
import { UsageError } from '../../project/files/errors';
import { isInside } from '../../project/files/paths';
import { SILENT } from '../../project/files/reporter';
import { CLOCK_STEP_MS, entryAt, realPathOf, stampOf } from '../../project/files/stats';
import { treeAt } from '../../project/files/listing';
import { keepFresh, type WatchReporter } from '../../project/mirror/watch';
import { bringBack, type BroughtBack } from './bring-back';
import { type Exit, runCommand } from './command';
import { recover } from './delivery';
import { reportRisks } from './edition-risks';
import { environmentIn } from './environment';
import { clearOutputs, isDelivered } from './freshness';
import { type LeftBehind, namedButLeftBehind } from './left-behind';
import { checkedOutputs, type Surroundings } from './outputs';
import { Saver } from './saving';

export interface RunRequest {
  command: string[];
  /** The outputs that the call names. With none, those of the configuration count. */
  outputs: string[];
  /** Reads the configuration anew. With it, the copy is kept fresh while the command runs. */
  reload: (() => Promise<Build>) | undefined;
}

export interface RunReporter extends WatchReporter {
  starting(copy: string): void;
  /** Files of an old output have been saved, and are about to go. `folder` stands for that output. */
  saved(files: string[], folder: string): void;
  /** A command has written among the packages. */
  wrotePackages(writes: PackageWrites): void;
}

/** What a run has come to. All paths are those in the project. */
export interface RunResult extends BroughtBack {
  exit: Exit;
  /** The outputs that the project has, and keeps since the command has failed. */
  heldBack: string[];
  /** The outputs were held back, since the options changed while the command ran. */
  isMixed: boolean;
  /** The sources that the command has changed, removed or added in the copy. */
  changedSources: string[];
  /** What else it has written, which stays in the copy. */
  left: string[];
  /** What a command that has failed may have missed. */
  leftBehind: LeftBehind[];
}

/** Runs a command in a copy of the project as one build has it. Nothing if a fault in a source has kept it from starting. */
export async function runInCopy(
  request: RunRequest,
  build: Build,
  reporter: RunReporter,
): Promise<RunResult | undefined> {
  const cwd = realPathOf(process.cwd());
  const { config, files: configuration } = build.project;
  // A script that says `hashif run` may be started by another. The copy that it is in then serves it too.
  if (copyAround(cwd, config?.path)) return resultWith(await runCommand(request.command, { cwd, env: process.env }));

  const origin = originOf(cwd, config);
  const surroundings = { origin, configuration, home: homeOfCopies(origin.root, config?.path) };
  const run = new Run(request, build, cwd, surroundings, reporter);
  const slot = Slot.forBuild(surroundings.home, build.name ?? 'default');
  try {
    keepHouse(slot, origin.root);
    return await run.in(slot);
  } finally {
    slot.release();
  }
}

function resultWith(exit: Exit): RunResult {
  const outputs = { delivered: [], displaced: [], unwritten: [], heldBack: [], isMixed: false };
  return { exit, ...outputs, changedSources: [], left: [], leftBehind: [] };
}

class Run {
  private readonly origin: Origin;
  /** Those to bring back, and those with the ones that `--out` has taken the place of. None of them comes from the project. */
  private readonly outputs: string[];
  private readonly allOutputs: string[];
  private readonly contents: Contents;
  private readonly optionsStamp: string;

  /** Only looks, so that a wrong call is refused before anything is changed. */
  constructor(
    private readonly request: RunRequest,
    private readonly build: Build,
    private readonly cwd: string,
    private readonly surroundings: Surroundings,
    private readonly reporter: RunReporter,
  ) {
    this.origin = surroundings.origin;
    this.optionsStamp = stampOfOptions(build);
    const named = checkedOutputs(
      request.outputs.map((path) => resolve(cwd, path)),
      surroundings,
    );
    const configured = checkedOutputs(outputsOf(build.project), surroundings);
    this.outputs = named.length > 0 ? named : configured;
    this.allOutputs = [...named, ...configured];
    this.contents = this.contentsFor(build);
    assertNoSlipIn(build.project.only, [...this.contents.files, ...this.contents.absent]);
    if (!this.contents.folders.has(cwd))
      throw new UsageError('This build has no file in the working directory, so the command cannot start there.');
  }

  async in(slot: Slot): Promise<RunResult | undefined> {
    recover(this.outputs, this.saverWith(new Receipts(this.surroundings.home)));
    const copy = new Copy(this.origin, slot, this.build.project);
    // If the last run was killed, nobody has looked at what its command wrote.
    this.reporter.wrotePackages(await copy.packages.survey());
    if (!(await this.prepare(copy))) return undefined;
    const emptying = copy.trash.empty();
    await copy.packages.beforeCommand(copy.fingerprint, this.reporter);
    const startTime = Date.now();
    const exit = await this.execute(copy, slot);
    const survey = copy.packages.survey();
    try {
      return this.conclude(copy, exit, startTime);
    } finally {
      this.reporter.wrotePackages(await survey);
      await emptying;
    }
  }

  private saverWith(receipts: Receipts): Saver {
    return new Saver(this.origin.root, this.surroundings.home, receipts, this.reporter.saved);
  }

  private contentsFor({ project }: Build, onFolder?: (path: string) => void): Contents {
    const { options, config, absenceOf } = project;
    const carry = carryOf([options.carry ?? []].flat(), realPathOf(config?.folder ?? this.cwd), this.origin.root);
    // What the first walk has warned of is not told again at each change.
    const reporter = onFolder ? SILENT : this.reporter;
    return contentsOf(this.origin, { absenceOf, carry, outputs: this.allOutputs, onFolder }, reporter);
  }

  /** Returns whether the copy is fit for the command. */
  private async prepare(copy: Copy): Promise<boolean> {
    const { request, build, allOutputs: outputs, contents, reporter } = this;
    const { succeeded } = await copy.prepare(contents, recipeOf(build, reporter), outputs.map(copy.inCopy), reporter);
    if (!succeeded) return false;
    const isNamed = (output: string): boolean => request.outputs.length > 0 && this.outputs.includes(output);
    // `--out` says that this very command makes the output, whereas the option holds for every command.
    clearOutputs(
      outputs.filter((output) => isNamed(output) || !isDelivered(output, copy)),
      copy,
    );
    reportRisks(request.command, contents, copy, build, reporter);
    // From then on, whatever the command does to a file shows in its stamp.
    await sleep(copy.unsettledFor());
    return true;
  }

  private async execute(copy: Copy, slot: Slot): Promise<Exit> {
    const { request, build, reporter } = this;
    const cwd = copy.inCopy(this.cwd);
    reporter.starting(copy.root);
    const ended = new AbortController();
    const running = runCommand(request.command, { cwd, env: environmentIn(copy, cwd, build.name) }, (pid) =>
      slot.claimFor(pid),
    );
    const watching = request.reload && this.watch(copy, request.reload, ended.signal);
    const exit = await running;
    ended.abort();
    await watching;
    return exit;
  }

  private watch(copy: Copy, reload: () => Promise<Build>, signal: AbortSignal): Promise<void> {
    const { reporter } = this;
    let [build, stamp] = [this.build, this.optionsStamp];
    return keepFresh(
      async (watcher) => {
        for (const file of this.build.project.files) watcher.add(dirname(file));
        // A configuration may give other symbols each time it is run, such as the time of the build.
        const now = stampOfOptions(this.build);
        if (now !== stamp) build = await reload();
        stamp = now;
        const contents = this.contentsFor(build, (folder) => watcher.add(folder));
        for (const folder of contents.packages) watcher.add(realPathOf(folder));
        const update = await copy.follow(contents, recipeOf(build, reporter), reporter);
        for (const file of copy.included) watcher.add(dirname(file));
        return update;
      },
      reporter,
      signal,
    );
  }

  private conclude(copy: Copy, exit: Exit, startTime: number): RunResult {
    const isElsewhere = (path: string): boolean =>
      !this.outputs.map(copy.inCopy).some((output) => isInside(output, path) || isInside(path, output));
    const { made, sources } = copy.leftovers();
    const result = {
      ...resultWith(exit),
      changedSources: [...copy.damaged(), ...sources.filter(isElsewhere)].map((path) => copy.inProject(path)),
      left: made
        .filter((path) => isElsewhere(path) && wasWrittenSince(startTime, path))
        .map((path) => copy.inProject(path)),
    };
    const { request, build, cwd, contents, outputs, surroundings } = this;
    if (exit.wasInterrupted) return result;
    if (exit.code !== 0) {
      const leftBehind = exit.error ? [] : namedButLeftBehind(request.command, cwd, contents, copy);
      return { ...result, heldBack: outputs.filter(entryAt), leftBehind };
    }
    if (copy.isMixed) return { ...result, isMixed: outputs.length > 0 };

    const receipts = new Receipts(surroundings.home);
    const saver = this.saverWith(receipts);
    return {
      ...result,
      ...bringBack(outputs, { command: request.command, build, copy, surroundings, receipts, saver }),
    };
  }
}

function stampOfOptions({ project }: Build): string {
  return project.files.map(stampOf).join();
}

function wasWrittenSince(time: number, path: string): boolean {
  for (const [, { ctimeMs }] of treeAt(path)) if (ctimeMs >= time - CLOCK_STEP_MS) return true;
  return false;
}
