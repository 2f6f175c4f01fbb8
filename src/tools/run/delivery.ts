import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Copy } from '../../project/copy/copy';
import type { Receipt } from '../../project/copy/receipts';
import { FileError } from '../../project/files/errors';
import { entryAt, isFolder } from '../../project/files/stats';
import { abandonedIn, temporaryIn } from '../../project/files/temporary';
import { remove } from '../../project/files/write';
import { Export } from './export';
import type { Saver } from './saving';

// An output is first copied into a temporary folder beside its place, as `new/dist`. Then two renames make the change:
// `dist` becomes `old/dist`, and `new/dist` becomes `dist`. So the project has the old output whole or the new one
// whole, but for the moment between the two. If the run is killed just then, the next one puts the old output back.

/**
 * Replaces outputs in the project by those in the copy. If one cannot be copied, or the old files of one cannot be saved,
 * none is replaced. `onReplaced` is told of each as soon as it is in its place.
 */
export function deliver(
  outputs: string[],
  copy: Copy,
  saver: Saver,
  onReplaced: (output: string, files: Receipt['files']) => void,
): void {
  const swaps = outputs.map((output) => new Swap(temporaryIn(dirname(output), 'swap'), output, saver));
  try {
    for (const swap of swaps) swap.fillFrom(copy);
    for (const swap of swaps) swap.save(swap.output);
    for (const swap of swaps) {
      swap.replace();
      onReplaced(swap.output, swap.files);
    }
  } finally {
    for (const swap of swaps) swap.clearAway();
  }
}

/** Clears up after a run that was killed while it replaced one of these outputs. */
export function recover(outputs: string[], saver: Saver): void {
  for (const holder of new Set(outputs.map(dirname).filter(isFolder))) {
    for (const folder of abandonedIn(holder, 'swap')) {
      const [name] = isFolder(join(folder, 'old')) ? readdirSync(join(folder, 'old')) : [];
      if (name === undefined) remove(folder);
      else new Swap(folder, join(holder, name), saver).clearAway();
    }
  }
}

/** Another run may put its output there between our two renames, and on Windows a virus scanner holds new files for a moment. */
const PASSING = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'EPERM', 'EBUSY']);
const HELD_OPEN = new Set(['ENOTEMPTY', 'EPERM', 'EBUSY']);
const TRIES = 20;
const PAUSE_MS = 25;

class Swap {
  /** Those of the new output. */
  files: Receipt['files'] = {};
  private readonly fresh: string;
  private readonly old: string;

  constructor(
    private readonly folder: string,
    readonly output: string,
    private readonly saver: Saver,
  ) {
    this.fresh = join(folder, 'new', basename(output));
    this.old = join(folder, 'old', basename(output));
  }

  fillFrom(copy: Copy): void {
    for (const path of [this.fresh, this.old]) mkdirSync(dirname(path), { recursive: true });
    // If it is left behind, it must not be committed.
    writeFileSync(join(this.folder, '.gitignore'), '*\n');
    this.files = new Export(this.output, copy).to(this.fresh);
  }

  /** Saves what must be saved of the old output, which is now at `path`. */
  save(path: string): void {
    this.saver.save({ place: this.output, path, successors: this.files });
  }

  replace(): void {
    for (let tries = 1; ; tries++) {
      try {
        if (entryAt(this.output)) this.moveAside();
        return renameSync(this.fresh, this.output);
      } catch (error) {
        const { code = '' } = error as NodeJS.ErrnoException;
        if (tries === TRIES && HELD_OPEN.has(code))
          throw new FileError(
            `${relative('.', this.output)} cannot be replaced (${code}), most likely since a program has a file in it open. Stop that program, and run this again.`,
          );
        if (tries === TRIES || !PASSING.has(code)) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
      }
    }
  }

  clearAway(): void {
    // Once the new one has left, the old one is being deleted, and may no longer be whole.
    if (entryAt(this.old) && !entryAt(this.output) && entryAt(this.fresh)) renameSync(this.old, this.output);
    try {
      this.discard(this.old);
      remove(this.folder);
    } catch (error) {
      // Windows cannot delete a file that some program has open. The next run clears away what is left.
      if (!HELD_OPEN.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }

  private moveAside(): void {
    this.discard(this.old);
    try {
      renameSync(this.output, this.old);
    } catch (error) {
      // A folder from a lower layer of a container's image cannot be renamed.
      if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
      this.discard(this.output);
    }
  }

  /** The only place where an old output is deleted. Someone may have written to it since it was last saved. */
  private discard(path: string): void {
    this.save(path);
    remove(path);
  }
}
