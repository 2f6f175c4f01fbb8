import {
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { Copy } from '../../project/copy/copy';
import { FileError } from '../../project/files/errors';
import { isInside } from '../../project/files/paths';
import { entryAt, isFolder, realPathOf } from '../../project/files/stats';
import { abandonedIn, temporaryIn } from '../../project/files/temporary';
import { makeLink, remove } from '../../project/files/write';

// An output is first copied into a temporary folder beside its place, as `new/dist`. Then two renames make the change:
// `dist` becomes `old/dist`, and `new/dist` becomes `dist`. So the project has the old output whole or the new one
// whole, but for the moment between the two. If the run is killed just then, the next one puts the old output back.

/** Replaces outputs in the project by those in the copy. If one cannot be copied, none is replaced. */
export function deliver(outputs: string[], copy: Copy): void {
  const swaps = outputs.map((output) => ({ output, swap: temporaryIn(dirname(output), 'swap') }));
  try {
    for (const { output, swap } of swaps) {
      for (const part of ['new', 'old']) mkdirSync(join(swap, part), { recursive: true });
      // If it is left behind, it must not be committed.
      writeFileSync(join(swap, '.gitignore'), '*\n');
      new Export(output, copy).to(join(swap, 'new', basename(output)));
    }
    for (const { output, swap } of swaps) replace(output, swap);
  } finally {
    for (const { swap } of swaps) clearAway(swap);
  }
}

/** Clears up after a run that was killed while it replaced one of these outputs. */
export function recover(outputs: string[]): void {
  for (const folder of new Set(outputs.map(dirname)))
    if (isFolder(folder)) abandonedIn(folder, 'swap').forEach(clearAway);
}

function clearAway(swap: string): void {
  const old = join(swap, 'old');
  for (const name of isFolder(old) ? readdirSync(old) : []) {
    const output = join(dirname(swap), name);
    // Once the new one has left, the old one is being deleted, and may no longer be whole.
    if (!entryAt(output) && entryAt(join(swap, 'new', name))) renameSync(join(old, name), output);
  }
  remove(old);
  remove(swap);
}

/** Another run may put its output there between our two renames, and on Windows a virus scanner holds new files for a moment. */
const PASSING = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'EPERM', 'EBUSY']);
const TRIES = 20;
const PAUSE_MS = 25;

function replace(output: string, swap: string): void {
  const [fresh, old] = [join(swap, 'new', basename(output)), join(swap, 'old', basename(output))];
  for (let tries = 1; ; tries++) {
    try {
      if (entryAt(output)) moveAside(output, old);
      return renameSync(fresh, output);
    } catch (error) {
      if (tries === TRIES || !PASSING.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}

function moveAside(output: string, old: string): void {
  remove(old);
  try {
    renameSync(output, old);
  } catch (error) {
    // A folder from a lower layer of a container's image cannot be renamed.
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    remove(output);
  }
}

/** Takes one output out of a copy, so that it works without the copy and never leads to the project's raw sources. */
class Export {
  /** Where the output really is in the copy. */
  private readonly top: string;

  constructor(
    private readonly output: string,
    private readonly copy: Copy,
  ) {
    this.top = realPathOf(copy.inCopy(output));
    if (!isInside(copy.root, this.top))
      throw new FileError(
        `The command has made ${relative('.', output)} a link to ${this.top}, which is outside the copy. Let it write a folder there.`,
      );
  }

  to(path: string): void {
    this.take(this.top, path, this.output, []);
  }

  /** `place` is where it will be in the project, and `followed` the links that have led here. */
  private take(from: string, to: string, place: string, followed: string[]): void {
    const stats = entryAt(from);
    if (stats?.isDirectory()) {
      mkdirSync(to);
      for (const name of readdirSync(from)) this.take(join(from, name), join(to, name), join(place, name), followed);
      chmodSync(to, stats.mode | 0o700);
    } else if (stats?.isFile()) {
      copyFileSync(from, to, constants.COPYFILE_FICLONE);
    } else if (stats?.isSymbolicLink()) {
      this.takeLink(from, to, place, followed);
    }
  }

  private takeLink(from: string, to: string, place: string, followed: string[]): void {
    const { top, output, copy } = this;
    const linkTo = (target: string): void => makeLink(target, to, { original: from, folder: dirname(place) });
    const written = resolve(dirname(from), readlinkSync(from));
    if (isInside(top, written)) return linkTo(relative(dirname(place), join(output, relative(top, written))) || '.');
    const real = realPathOf(written);
    if (!isInside(copy.top, real)) return linkTo(real);
    if (relative(copy.top, real).split(sep).includes('node_modules'))
      return linkTo(relative(dirname(place), copy.inProject(real)));
    // In the project, the same link would lead to a source with all its branches.
    if (followed.includes(from) || isInside(real, top))
      throw new FileError(
        `${relative('.', place)} is a link to a folder that holds it, so it cannot be copied. Let the command leave it out.`,
      );
    if (existsSync(real)) this.take(real, to, place, [...followed, from]);
  }
}
