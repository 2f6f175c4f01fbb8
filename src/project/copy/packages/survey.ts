import { type Dirent, readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { entryAt } from '../../files/stats';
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

/** From this many folders on, another thread does the work, while this one brings the outputs back. */
const MANY_FOLDERS = 500;

/** The new folders among the packages of a copy, and the files that are new or changed. The copied files are left to their mirror. */
export async function writtenAmongPackages(job: SurveyJob): Promise<string[]> {
  if (job.folders.size < MANY_FOLDERS) return survey(job);
  return new Promise((resolve, reject) => {
    new Worker(__filename, { workerData: { surveyJob: job } }).on('message', resolve).on('error', reject);
  });
}

function survey({ folders, since }: SurveyJob): string[] {
  const written: string[] = [];
  for (const [folder, { unlinked, linkedAt = 0 }] of folders) {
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

function entriesIfAny(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // The command has removed it.
    return [];
  }
}

/** The time of the last change would not do, since it also moves when another copy links the file. */
function isModifiedSince(time: number, path: string): boolean {
  const modified = entryAt(path)?.mtimeMs ?? 0;
  return modified >= time && modified <= Date.now() + 1;
}

if (!isMainThread && workerData?.surveyJob) parentPort!.postMessage(survey(workerData.surveyJob as SurveyJob));
