import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digestOf } from '../../config/fingerprint';
import { GitFailure } from '../../files/git';
import { slashed } from '../../files/paths';
import { entryAt, stampOf } from '../../files/stats';
import { stampOfTree } from '../../files/listing';
import { remove } from '../../files/write';
import { replaceTree } from './replaced-tree';
import { stage } from './staging';
import { type Status, statusOf } from './status';

// Builds ask git for a version or a commit, so a copy needs a repository. It must not be the project's own, where a
// command could commit or stash the processed files. So it is a private one that borrows the project's objects.

/** Borrowed from the project as they are. */
const SHARED_FILES = ['shallow', 'info/exclude', 'info/attributes'];
/** Kept between runs: the index saves git from reading every file again. */
const KEPT = ['index', 'objects'];

/**
 * A commit that is made in the copy has the files of one build, so to push it would delete the others on the remote. Only
 * `git push` and `git send-pack` read these two settings, and they stop at a value that they do not know, before they look
 * at their flags, the remote or a hook. Git prints the first value as the reason.
 */
const NO_PUSH = `[push]
recurseSubmodules = "hashif refuses a push from its copy of the project, since that would delete the code of the other builds. Run the release tool in the project, and let it call 'hashif run' for the build."
gpgSign = refused-by-hashif`;

/**
 * Gives a copy its repository. `isVerbatim` says whether a file there has the project's bytes. Returns a stamp of the
 * result, or nothing if git has failed. If the stamp is still `earlier`, nothing is done.
 */
export function shareRepository(
  root: string,
  copy: string,
  isVerbatim: (path: string) => boolean,
  earlier?: string,
): string | undefined {
  const folder = join(copy, '.git');
  for (const isRetry of [false, true]) {
    try {
      // The last command may have broken what is kept.
      if (isRetry || !entryAt(folder)?.isDirectory()) remove(folder);
      const status = statusOf(root);
      if (earlier !== undefined && earlier === stampOfRepository(folder, status)) return earlier;
      writeSkeleton(folder, status);
      const { commit, changes } = status;
      if (commit === undefined) remove(join(folder, 'index'));
      else replaceTree(copy, commit, new Set(changes.map(({ path }) => path)), isVerbatim);
      stage(copy, changes);
      return stampOfRepository(folder, status);
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
    }
  }
  remove(folder);
  return undefined;
}

function stampOfRepository(folder: string, status: Status): string {
  const own = entryAt(folder) ? readdirSync(folder).filter((name) => name !== 'objects') : [];
  return digestOf(
    status,
    SHARED_FILES.map((name) => stampOf(join(status.common, name))),
    own.map((name) => stampOfTree(join(folder, name))),
  );
}

/** Writes what makes a folder a repository with the project's branches, tags, history and settings. */
function writeSkeleton(folder: string, { common, refs, commit, branch }: Status): void {
  const write = (name: string, text: string): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) if (!KEPT.includes(name)) remove(join(folder, name));
  for (const name of ['refs', 'info']) mkdirSync(join(folder, name));

  write('objects/info/alternates', `${slashed(join(common, 'objects'))}\n`);
  write('HEAD', branch === undefined ? `${commit}\n` : `ref: refs/heads/${branch}\n`);
  const packed = refs.filter(({ target }) => target === '').map(({ object, name }) => `${object} ${name}\n`);
  write('packed-refs', packed.join(''));
  for (const { name, target } of refs) if (target !== '') write(name, `ref: ${target}\n`);
  const isSha256 = commit?.length === 64;
  const settings = [
    `[include]\npath = ${JSON.stringify(slashed(join(common, 'config')))}`,
    `[core]\nrepositoryFormatVersion = ${isSha256 ? 1 : 0}\nbare = false\nuseReplaceRefs = true`,
    'sparseCheckout = false\nsplitIndex = false\nfsmonitor = false',
    'fsync = none',
    '[gc]\nauto = 0',
    NO_PUSH,
    ...(isSha256 ? ['[extensions]\nobjectFormat = sha256'] : []),
  ];
  write('config', `${settings.join('\n')}\n`);
  for (const name of SHARED_FILES)
    if (existsSync(join(common, name))) copyFileSync(join(common, name), join(folder, name));
}
