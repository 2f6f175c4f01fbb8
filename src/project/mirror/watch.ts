import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../compiler/core/diagnostics';
import { fingerprintOf } from '../config/fingerprint';
import type { Input } from '../files/input';
import { listFiles } from '../files/listing';
import type { Reporter } from '../files/reporter';
import { Watcher } from '../files/watcher';
import { removeWithEmptyFolders } from '../files/write';
import type { Job } from './job';
import { Mirror, type Update } from './mirror';
import { resultOf } from './results';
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
  const removeFile = (target: string): void => removeWithEmptyFolders(target, folder);
  const mirror = new Mirror(removeFile);

  await keepFresh(async (watcher) => {
    // The working directory is where a configuration may appear.
    for (const each of [resolve(), ...paths.map((path) => dirname(resolve(path)))]) watcher.add(each);
    const job = await loadJob();
    // A path that was named may be gone for a while, as it is during a checkout.
    const inputs = listFiles(paths.filter(existsSync), { skippedIn, onFolder: (each) => watcher.add(each) }, reporter);
    const { present, absent } = targetsOf(inputs, job);
    absent.forEach(removeFile);
    const update = mirror.update(
      present as Map<Input, string>,
      {
        fingerprint: fingerprintOf(job.build.project),
        resultOf: (input, target, onInclude) => resultOf(input, target, job, reporter, onInclude),
      },
      reporter,
    );
    for (const file of [...job.build.project.files, ...mirror.included]) watcher.add(dirname(file));
    return update;
  }, reporter);
}
