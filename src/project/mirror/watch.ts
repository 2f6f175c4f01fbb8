import { basename, dirname, resolve } from 'node:path';
import { watch as watchFiles } from 'chokidar';
import { messageOf } from '../../compiler/core/diagnostics';
import type { Input } from '../files/input';
import { SKIPPED } from '../files/listing';
import type { Reporter } from '../files/reporter';
import type { Job } from './job';
import { Mirror } from './mirror';
import { targetsOf } from './targets';

export interface WatchReporter extends Reporter {
  updated(count: number, succeeded: boolean): void;
  /** An update could not be made at all, as when the configuration has a fault. */
  failed(message: string): void;
}

/** Keeps a mirror of some paths fresh, and never returns. `load` reads the configuration and lists the files anew. */
export async function keepFresh(
  paths: string[],
  folder: string,
  load: () => Promise<{ inputs: Input[]; job: Job }>,
  reporter: WatchReporter,
): Promise<never> {
  const first = await load();
  targetsOf(first.inputs, first.job);
  const mirror = new Mirror(folder, reporter);
  const outDir = resolve(folder);
  const roots = paths.map((path) => resolve(path));
  const ignored = (path: string): boolean => path === outDir || (SKIPPED.has(basename(path)) && !roots.includes(path));
  const sources = watchFiles(roots, { ignored, ignoreInitial: true });
  // A file that is not there yet can be watched only through its folder.
  const beside = watchFiles([resolve()], { depth: 0, ignored, ignoreInitial: true });
  const folders = new Set([resolve()]);

  let isDirty = true;
  let wake = (): void => undefined;
  for (const watcher of [sources, beside]) {
    watcher.on('all', () => ((isDirty = true), wake())).on('error', (error) => reporter.failed(messageOf(error)));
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
      const { inputs, job } = await load();
      const { count, succeeded } = mirror.update(inputs, job);
      if (count > 0) reporter.updated(count, succeeded);
      for (const folder of [...job.build.project.files, ...mirror.included].map(dirname))
        if (folders.size < folders.add(folder).size) beside.add(folder);
      lastFault = '';
    } catch (error) {
      if (messageOf(error) !== lastFault) reporter.failed((lastFault = messageOf(error)));
    }
  }
}
