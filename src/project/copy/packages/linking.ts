import { realpathSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { isInScope } from '../../config/patterns';
import { entryAt, settledStampFrom, stampFrom, UNSURE } from '../../files/stats';
import { isHidden, linkFolder, type Rest } from './link-folder';
import { type Origin, pathInCopy } from '../origin';

/** What is known of one folder of installed files. */
export interface Folder extends Rest {
  /** Its stamps in the project and in the copy, when the two were last made equal. */
  source: string;
  copy: string;
  /** When it was linked, if a command was at work then. Its files may be newer than that command's start. */
  linkedAt?: number;
}

/** It is plain data, so that it can go to another thread. */
export interface LinkingJob {
  origin: Origin;
  top: string;
  packages: string[];
  nodeModules: boolean | string[];
  /** What was known the last time, by the paths in the copy. */
  earlier: Map<string, Folder>;
  /** A command is at work in the copy, so what it has changed there stays. */
  isInUse: boolean;
  /** By their paths in the project, the files that commands are known to change in place. */
  rewritten: ReadonlySet<string>;
  /** By their paths in the copy. */
  generated: ReadonlySet<string>;
}

export interface Linked {
  folders: Map<string, Folder>;
  /** The files that must be copied, and the links out of the project, by their paths in the project. */
  unlinked: string[];
  foreign: Map<string, string>;
}

type OnProgress = (folders: number) => void;

/** Links the folders that have changed on either side. The first time that is all, and another thread does it meanwhile. */
export async function linkPackages(job: LinkingJob, onProgress: OnProgress): Promise<Linked> {
  if (job.earlier.size > 0 || job.packages.length === 0) return link(job, onProgress);
  return new Promise((resolve, reject) => {
    new Worker(__filename, { workerData: { linkingJob: job } })
      .on('message', (message: number | Linked) =>
        typeof message === 'number' ? onProgress(message) : resolve(message),
      )
      .on('error', reject);
  });
}

function link(job: LinkingJob, onProgress: OnProgress): Linked {
  const { origin, top, packages, nodeModules, earlier, isInUse, rewritten, generated } = job;
  // A `node_modules` may itself be a link, and the links within it count from where it really is.
  const tops = packages.map((path) => ({ path, real: realpathSync.native(path) }));
  const places = [{ path: origin.root, real: origin.root }, ...tops];
  const inCopy = (path: string): string => pathInCopy(path, origin, top);
  const isSource = (path: string): boolean => nodeModules !== false && isInScope(path, nodeModules);
  const linked: Linked = { folders: new Map(), unlinked: [], foreign: new Map() };
  const stillLinked = [...rewritten].filter(
    (path) => !earlier.get(inCopy(dirname(path)))?.unlinked?.includes(basename(path)),
  );
  const mustRelink = new Set(stillLinked.map(dirname));

  // Tools write into hidden folders, such as a package's `.cache`, so what is in those is never linked.
  const visit = (path: string, real: string, copy: string, isInHidden: boolean): void => {
    const source = settledStampFrom(entryAt(real));
    const known = earlier.get(copy);
    const isCurrent =
      source !== UNSURE &&
      known?.source === source &&
      (isInUse || (known.copy === stampFrom(entryAt(copy)) && !mustRelink.has(path)));
    const mustCopy = (file: string): boolean => isInHidden || rewritten.has(file) || isSource(file);
    const folder: Folder = isCurrent
      ? known
      : { source, copy: UNSURE, ...linkFolder({ path, real, copy }, places, { inCopy, mustCopy, generated }) };
    if (!isCurrent && isInUse) folder.linkedAt = Date.now();
    linked.folders.set(copy, folder);
    if (linked.folders.size % 100 === 0) onProgress(linked.folders.size);
    for (const name of folder.unlinked ?? [])
      if (!generated.has(copy + sep + name)) linked.unlinked.push(path + sep + name);
    for (const [name, target] of folder.foreign ?? []) linked.foreign.set(path + sep + name, target);
    for (const name of folder.folders ?? [])
      visit(path + sep + name, real + sep + name, copy + sep + name, isInHidden || isHidden(name));
    if (!isCurrent) folder.copy = stampFrom(entryAt(copy));
  };
  for (const { path, real } of tops) visit(path, real, inCopy(path), false);
  return linked;
}

if (!isMainThread && workerData?.linkingJob) {
  const post = (message: number | Linked): void => parentPort!.postMessage(message);
  post(link(workerData.linkingJob as LinkingJob, post));
}
