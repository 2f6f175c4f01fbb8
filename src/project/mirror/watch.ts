import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../compiler/core/diagnostics';
import { fingerprintOf } from '../config/fingerprint';
import { listFiles } from '../files/listing';
import type { Reporter } from '../files/reporter';
import { Watcher } from '../files/watcher';
import { mirrorIn, updateFolder } from './job';
import type { Update } from './mirror';
import type { Job } from './results';
import { targetsOf } from './targets';

export interface WatchReporter extends Reporter {
  updated(update: Update): void;
  /** An update could not be made at all, as when the configuration has a fault. */
  failed(message: string): void;
}

/**
 * Makes an update now, and again after each change in the folders that it has added to the watcher. It goes on until
 * `signal` says otherwise, whatever fails.
 */
export async function keepFresh(
  update: (watcher: Watcher) => Promise<Update>,
  reporter: WatchReporter,
  signal?: AbortSignal,
): Promise<void> {
  const watcher = new Watcher();
  signal?.addEventListener('abort', () => watcher.close());
  let fault: string | undefined;
  while (!signal?.aborted) {
    try {
      const made = await update(watcher);
      if (made.count > 0) reporter.updated(made);
      fault = undefined;
    } catch (error) {
      if (messageOf(error) !== fault) reporter.failed(messageOf(error));
      fault = messageOf(error);
    }
    if (!signal?.aborted) await watcher.changed({ keepsAll: fault !== undefined });
  }
  watcher.close();
}

/** Keeps `folder` equal to the results for some paths, and never returns. `loadJob` reads the configuration anew. */
export async function watchFolder(
  paths: string[],
  folder: string,
  loadJob: () => Promise<Job>,
  reporter: WatchReporter,
): Promise<void> {
  const skippedIn = () => (path: string) => path === resolve(folder);
  // A wrong call is refused before the watching begins.
  targetsOf(listFiles(paths, { skippedIn }, reporter), await loadJob());
  const mirror = mirrorIn(folder);

  await keepFresh(async (watcher) => {
    // The working directory is where a configuration may appear.
    for (const each of [resolve(), ...paths.map((path) => dirname(resolve(path)))]) watcher.add(each);
    const job = await loadJob();
    // A path that was named may be gone for a while, as it is during a checkout.
    const inputs = listFiles(paths.filter(existsSync), { skippedIn, onFolder: (each) => watcher.add(each) }, reporter);
    const update = updateFolder(mirror, inputs, job, reporter, fingerprintOf(job.build.project));
    for (const file of [...job.build.project.files, ...mirror.included]) watcher.add(dirname(file));
    return update;
  }, reporter);
}
