import {
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  type Stats,
} from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Copy } from '../../project/copy/copy';
import type { Receipt } from '../../project/copy/receipts';
import { digestOfBytes, digestOfFile } from '../../project/files/digest';
import { FileError } from '../../project/files/errors';
import { isInPackages, isInside } from '../../project/files/paths';
import { entryAt, realPathOf, settledStampFrom } from '../../project/files/stats';
import { createFile, makeLink } from '../../project/files/write';

const SMALL = 2 ** 18;

interface Written {
  digest: string;
  stats: Stats;
}

/** Takes one output out of a copy, so that it works without the copy and never leads to the project's raw sources. */
export class Export {
  /** Where the output really is in the copy. */
  private readonly top: string;
  /** The files and links that have been written, by their paths. */
  private readonly written = new Map<string, Written>();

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

  /** Returns the files for the receipt. */
  to(path: string): Receipt['files'] {
    this.take(this.top, path, this.output, []);
    const files: Receipt['files'] = Object.create(null);
    for (const [file, { digest, stats }] of this.written)
      files[file.slice(path.length + 1)] = [digest, settledStampFrom(stats)];
    return files;
  }

  /** `place` is where it will be in the project, and `followed` the links that have led here. */
  private take(from: string, to: string, place: string, followed: string[]): void {
    const stats = entryAt(from);
    if (stats?.isDirectory()) {
      mkdirSync(to);
      for (const name of readdirSync(from)) this.take(join(from, name), join(to, name), join(place, name), followed);
      chmodSync(to, stats.mode | 0o700);
    } else if (stats?.isFile()) {
      this.written.set(to, copied(from, to, stats));
    } else if (stats?.isSymbolicLink()) {
      this.takeLink(from, to, place, followed);
    }
  }

  private takeLink(from: string, to: string, place: string, followed: string[]): void {
    const { top, output, copy } = this;
    const linkTo = (target: string): void => {
      makeLink(target, to, { original: from, folder: dirname(place) });
      this.written.set(to, writtenAt(to));
    };
    const written = resolve(dirname(from), readlinkSync(from));
    if (isInside(top, written)) return linkTo(relative(dirname(place), join(output, relative(top, written))) || '.');
    const real = realPathOf(written);
    if (!isInside(copy.top, real)) return linkTo(real);
    if (isInPackages(relative(copy.top, real))) return linkTo(relative(dirname(place), copy.inProject(real)));
    // In the project, the same link would lead to a source with all its branches.
    if (followed.includes(from) || isInside(real, top))
      throw new FileError(
        `${relative('.', place)} is a link to a folder that holds it, so it cannot be copied. Let the command leave it out.`,
      );
    if (existsSync(real)) this.take(real, to, place, [...followed, from]);
  }
}

/** A small file is read once, for its copy and its digest. A larger one may share its blocks with the original. */
function copied(from: string, to: string, { size, mode }: Stats): Written {
  const bytes = size <= SMALL ? readFileSync(from) : undefined;
  const created = bytes && createFile(to, bytes, mode);
  if (created) return { digest: digestOfBytes(bytes), stats: created };
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  return writtenAt(to);
}

function writtenAt(path: string): Written {
  const stats = lstatSync(path);
  return { digest: digestOfFile(path, stats), stats };
}
