import {
  constants,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  type Stats,
  utimesSync,
} from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { lazy } from '../../compiler/core/lazy';
import { partsBesideCache } from '../../project/copy/leftovers';
import { HOME } from '../../project/copy/location';
import type { Receipt, Receipts } from '../../project/copy/receipts';
import { digestOfFile } from '../../project/files/digest';
import { FileError } from '../../project/files/errors';
import { contentStampFrom, entryAt, unsettledFor } from '../../project/files/stats';
import { makeLink, remove } from '../../project/files/write';

// The one rule for deleting in a project: a file goes only if a receipt vouches for it, if the new output has the same
// bytes in its place, or once it has been saved.

/** An output that is about to be deleted. */
export interface OldOutput {
  /** Its place in the project, and where it is now. */
  place: string;
  path: string;
  /** The files of the output that takes its place. */
  successors?: Receipt['files'] | undefined;
}

/** The files and links of an old output, by their places in the project. */
export function filesOf({ place, path: top }: OldOutput): Map<string, Stats> {
  const files = new Map<string, Stats>();
  const visit = (path: string): void => {
    const stats = entryAt(path);
    const inProject = place + path.slice(top.length);
    if (!stats && path.includes('\uFFFD'))
      throw new FileError(
        `The name of ${relative('.', inProject)} is not UTF-8, so it cannot be saved. Move it out of the output.`,
      );
    if (stats?.isDirectory()) for (const child of readdirSync(path)) visitUnlessGone(path + sep + child);
    if (stats?.isFile() || stats?.isSymbolicLink()) files.set(inProject, stats);
  };
  const visitUnlessGone = (path: string): void => unlessGone(path, () => visit(path));
  unlessGone(top, () => partsBesideCache(top).forEach(visitUnlessGone));
  return files;
}

/** Keeps the files that one run takes out of the project, in a new folder beside the copies. */
export class Saver {
  /** The stamps of the files that may be deleted, by their places. */
  private readonly cleared = new Map<string, string>();

  private readonly folder = lazy(() => {
    const holder = join(this.home, HOME.saved);
    mkdirSync(holder, { recursive: true });
    return mkdtempSync(join(holder, `${new Date().toISOString().slice(0, 'yyyy-mm-dd'.length)}-`));
  });

  /** `onSaved` is told the places of the files, and where their output now is. */
  constructor(
    private readonly root: string,
    private readonly home: string,
    private readonly receipts: Receipts,
    private readonly onSaved: (files: string[], savedOutput: string) => void,
  ) {}

  /** After this, the output may be deleted. A second call saves only what has changed since the first. */
  save(old: OldOutput): void {
    const files: string[] = [];
    for (const [place, stats] of filesOf(old)) {
      if (this.cleared.get(place) === contentStampFrom(stats)) continue;
      const path = old.path + place.slice(old.place.length);
      unlessGone(path, () => {
        const mustSave = !this.receipts.vouchFor(place, path, stats) && !livesOn(path, stats, old);
        if (mustSave) {
          copyAsItIs(path, this.savedPlaceOf(place), stats);
          files.push(place);
        }
        if (mustSave || unsettledFor(stats) <= 0) this.cleared.set(place, contentStampFrom(stats));
      });
    }
    if (files.length > 0) this.onSaved(files, this.savedPlaceOf(old.place));
  }

  private savedPlaceOf(place: string): string {
    return join(this.folder(), relative(this.root, place));
  }
}

function livesOn(path: string, stats: Stats, { path: top, successors = {} }: OldOutput): boolean {
  const name = path.slice(top.length + 1);
  return Object.hasOwn(successors, name) && successors[name]![0] === digestOfFile(path, stats);
}

function copyAsItIs(from: string, to: string, stats: Stats): void {
  mkdirSync(dirname(to), { recursive: true });
  remove(to);
  if (stats.isSymbolicLink()) return makeLink(readlinkSync(from), to, { original: from, folder: dirname(from) });
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  utimesSync(to, stats.atime, stats.mtime);
}

/** Another run may move an output aside while we read it. That run then saves it. */
function unlessGone(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    const { code, path: missing } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' || missing !== path) throw error;
  }
}
