import { type Dirent, readdirSync } from 'node:fs';
import { basename, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { treeAt, VERSION_CONTROL } from '../../files/listing';
import { isInPackages } from '../../files/paths';
import { entryAt, realPathOf } from '../../files/stats';
import { isCache } from './link-folder';
import type { Folder } from './linking';

// A file that is changed in place leaves the stamp of its folder as it was. So after a command, every installed file is
// looked at once.

export interface SurveyJob {
  /** By their paths in the copy. */
  folders: Map<string, Folder>;
  /** When the command started. */
  since: number;
}

/** Two threads share the work. Each takes the folder whose number is in `next`. */
interface SharedJob extends SurveyJob {
  next: Int32Array;
}

/** For fewer folders, a second thread is not worth its start. */
const MANY_FOLDERS = 500;

/**
 * The new folders among the packages of a copy, and the files that are new or changed. The copied files are left to their
 * mirror. This thread joins in only when its caller waits, so the outputs can be brought back meanwhile.
 */
export async function writtenAmongPackages(job: SurveyJob): Promise<string[]> {
  const shared = { ...job, next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  if (job.folders.size < MANY_FOLDERS) return survey(shared);
  const byWorker = new Promise<string[]>((resolve, reject) => {
    new Worker(__filename, { workerData: { surveyJob: shared } }).on('message', resolve).on('error', reject);
  });
  const byUs = setImmediate().then(() => survey(shared));
  return (await Promise.all([byWorker, byUs])).flat().sort();
}

function survey({ folders, since, next }: SharedJob): string[] {
  const written: string[] = [];
  const paths = [...folders.keys()];
  for (let folder; (folder = paths[Atomics.add(next, 0, 1)]);) {
    const { unlinked, linkedAt = 0 } = folders.get(folder)!;
    const copied = new Set(unlinked);
    for (const entry of entriesIfAny(folder)) {
      const path = folder + sep + entry.name;
      const isWritten = entry.isDirectory()
        ? !folders.has(path) && !isCache(entry, folder)
        : entry.isFile() && !copied.has(entry.name) && isModifiedSince(Math.max(since, linkedAt), path);
      if (isWritten) written.push(path);
    }
  }
  return written;
}

/** The files that are new or changed in the packages that `npm link` or `file:` has linked in from outside the project. */
export function writtenBehind(links: string[], since: number): string[] {
  const isOwn = (folder: string): boolean =>
    basename(folder) !== 'node_modules' && !VERSION_CONTROL.has(basename(folder));
  return [...new Set(links.map(realPathOf))]
    .filter((target) => !isInPackages(target))
    .flatMap((target) => [...treeAt(target, isOwn)])
    .filter(([path, stats]) => stats.isFile() && isModifiedSince(since, path))
    .map(([path]) => path);
}

function entriesIfAny(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // The command has removed it.
    return [];
  }
}

/** The time of the last change would not do, since it also moves when another copy links the file. */
export function isModifiedSince(time: number, path: string): boolean {
  const modified = entryAt(path)?.mtimeMs ?? 0;
  return modified >= time && modified <= Date.now() + 1;
}

if (!isMainThread && workerData?.surveyJob) parentPort!.postMessage(survey(workerData.surveyJob as SharedJob));
