import { rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { watch as watchFiles } from 'chokidar';
import { messageOf } from '../../compiler/core/diagnostics';
import { fingerprintOf } from '../../project/config/fingerprint';
import { includesUnder } from '../../project/files/includes';
import { stampOf } from '../../project/files/stats';
import { type Call, UsageError } from './arguments';
import { assertOneDestination, buildFile, targetsOf } from './build';
import { type Input, SKIPPED } from './inputs';
import { loadSetup, type Setup } from './setup';
import { eachInput, plural } from './terminal';

/** What the mirror holds for one source file. */
interface Entry {
  /** The source and what it includes, each with its state when it was read. */
  stamps: Map<string, string>;
  written: Set<string>;
}

/** Keeps a folder equal to the result of a build. */
class Mirror {
  private readonly entries = new Map<string, Entry>();
  private fingerprint = '';

  constructor(private readonly call: Call) {}

  /** Builds what has changed. Returns all files that the result depends on, beside those that the call names. */
  async update(): Promise<string[]> {
    const setup = await loadSetup(this.call);
    const targets = await targetsOf(this.call, setup);
    const fingerprint = fingerprintOf(setup.project);
    const isOtherBuild = fingerprint !== this.fingerprint;
    this.fingerprint = fingerprint;

    const present = new Set(Array.from(targets.keys(), ({ path }) => resolve(path)));
    const gone = [...this.entries.keys()].filter((path) => !present.has(path));
    for (const path of gone) this.remove(path);
    const isStale = ({ path }: Input): boolean =>
      isOtherBuild ||
      [...(this.entries.get(resolve(path))?.stamps ?? [['', '?']])].some(([file, stamp]) => stampOf(file!) !== stamp);
    const stale = [...targets.keys()].filter(isStale);
    const succeeded = eachInput(stale, (input) => this.build(input, targets.get(input)!, setup, isOtherBuild));
    if (stale.length + gone.length > 0)
      process.stderr.write(
        `hashif: ${plural(stale.length + gone.length, 'file')} ${succeeded ? 'mirrored' : 'read, with faults'}. Watching.\n`,
      );
    return [
      ...setup.project.files,
      ...Array.from(this.entries.values(), ({ stamps }) => [...stamps.keys()].slice(1)).flat(),
    ];
  }

  private build(input: Input, target: string, setup: Setup, isOtherBuild: boolean): void {
    const path = resolve(input.path);
    const stamps = new Map([[path, stampOf(path)]]);
    const others = path.endsWith('.map') ? this.entries.get(path.slice(0, -'.map'.length))?.written : undefined;
    const written = new Set(others);
    const load = includesUnder({ ...setup.project.root, onInclude: (file) => stamps.set(file, stampOf(file)) });
    this.entries.set(path, { stamps, written: this.entries.get(path)?.written ?? new Set([resolve(target)]) });
    try {
      buildFile(input, target, { ...setup, context: { ...setup.context, load } }, written);
      this.entries.get(path)!.written = new Set([...written].filter((file) => !others?.has(file)));
    } catch (error) {
      // The last good result may stay while a file is being mended, but not if it is of another build.
      if (isOtherBuild) for (const file of this.entries.get(path)!.written) rmSync(file, { force: true });
      throw error;
    }
  }

  private remove(path: string): void {
    const outDir = resolve(this.call['out-dir']!);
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

/** `hashif paths… --out-dir DIR --watch`. It runs until it is stopped. */
export async function watch(call: Call): Promise<never> {
  assertOneDestination(call);
  if (call['out-dir'] === undefined) throw new UsageError('`--watch` keeps a mirror fresh, so it needs `--out-dir`.');
  await targetsOf(call, await loadSetup(call));
  const mirror = new Mirror(call);
  const outDir = resolve(call['out-dir']);
  const roots = call.paths.map((path) => resolve(path));
  const ignored = (path: string): boolean => path === outDir || (SKIPPED.has(basename(path)) && !roots.includes(path));
  const sources = watchFiles(roots, { ignored, ignoreInitial: true });
  // A file that is not there yet can be watched only through its folder.
  const beside = watchFiles([resolve()], { depth: 0, ignored, ignoreInitial: true });
  const folders = new Set([resolve()]);

  let isDirty = true;
  let wake = (): void => undefined;
  for (const watcher of [sources, beside]) {
    watcher
      .on('all', () => ((isDirty = true), wake()))
      .on('error', (error) => process.stderr.write(`hashif: ${messageOf(error)}\n`));
  }
  await Promise.all(
    [sources, beside].map((watcher) => new Promise<void>((ready) => watcher.once('ready', () => ready()))),
  );

  for (let lastFault = ''; ;) {
    if (!isDirty) await new Promise<void>((resume) => (wake = resume));
    // An editor saves in several steps.
    await new Promise((resume) => setTimeout(resume, 50));
    isDirty = false;
    try {
      for (const folder of (await mirror.update()).map(dirname))
        if (folders.size < folders.add(folder).size) beside.add(folder);
      lastFault = '';
    } catch (error) {
      if (messageOf(error) !== lastFault) process.stderr.write(`hashif: ${(lastFault = messageOf(error))}\n`);
    }
  }
}
