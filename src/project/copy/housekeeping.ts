import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { isSystemError } from '../files/errors';
import { entryAt } from '../files/stats';
import { remove } from '../files/write';
import { HOME } from './location';
import { readRecord, writeRecord } from './records';
import { CLAIMS, Slot } from './slot';
import { STATE_FILE } from './state';

/** How long saved files are kept, and copies that nobody uses. */
export const DAYS_KEPT = 30;

/** Whose copies a folder holds. */
interface Owner {
  root: string;
  host: string;
}

/** Clears away what has had its time, for all projects. `own` is the slot of this run. */
export function keepHouse(own: Slot, root: string): void {
  const ownHome = dirname(own.folder);
  writeRecord(join(ownHome, HOME.owner), { root, host: hostname() } satisfies Owner);
  for (const home of foldersIn(dirname(ownHome))) {
    try {
      tidy(home, own);
    } catch (error) {
      // Another run may be tidying the same folder. What is left is tried again the next time.
      if (!isSystemError(error)) throw error;
    }
  }
}

function tidy(home: string, own: Slot): void {
  const owner = readRecord<Owner>(join(home, HOME.owner));
  // A project in another container may be where we cannot see it.
  const isGone = owner?.host === hostname() && !existsSync(owner.root);
  const slots = foldersIn(home).filter((folder) => folder !== own.folder && existsSync(join(folder, CLAIMS)));
  const busy = slots.filter((folder) => (isGone || isExpired(folder)) && !removeIfFree(folder));

  foldersIn(join(home, HOME.saved)).filter(isExpired).forEach(remove);
  if (isGone && busy.length === 0)
    for (const name of [HOME.receipts, HOME.rewritten, HOME.outputs, HOME.owner]) remove(join(home, name));
  // A run that has just begun has an empty folder too, but no owner yet.
  if (isGone || isExpired(home)) [join(home, HOME.saved), home].forEach(removeIfEmpty);
}

/** Returns false if a run is using the copy. */
function removeIfFree(folder: string): boolean {
  const slot = Slot.ifFree(folder);
  if (!slot) return false;
  try {
    // Without its state, a copy that is only half removed is made anew.
    remove(join(folder, STATE_FILE));
    for (const name of readdirSync(folder)) if (name !== CLAIMS) remove(join(folder, name));
  } finally {
    slot.release();
  }
  [join(folder, CLAIMS), folder].forEach(removeIfEmpty);
  return true;
}

/** Each run writes into the folder of its slot, and a folder of saved files is written only once. */
function isExpired(folder: string): boolean {
  return (entryAt(folder)?.mtimeMs ?? Infinity) < Date.now() - DAYS_KEPT * 24 * 60 * 60 * 1000;
}

function foldersIn(folder: string): string[] {
  const entries = entryAt(folder)?.isDirectory() ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name));
}

function removeIfEmpty(folder: string): void {
  if (entryAt(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
}
