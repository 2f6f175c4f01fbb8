import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { digestOf } from '../../config/fingerprint';
import { askGit, git, GitFailure, itemsOf } from '../../files/git';
import { slashed } from '../../files/paths';
import { entryAt, stampOf } from '../../files/stats';
import { stampOfTree } from '../../files/listing';
import { remove } from '../../files/write';
import { replaceTree } from './replaced-tree';

// Builds ask git for a version or a commit, so a copy needs a repository. It must not be the project's own, where a
// command could commit or stash the processed files. So it is a private one that borrows the project's objects.

/** Borrowed from the project as they are. */
const SHARED_FILES = ['shallow', 'info/exclude', 'info/attributes'];
/** Kept between runs: the index saves git from reading every file again. */
const KEPT = ['index', 'objects'];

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
      if (status.commit !== undefined) replaceTree(copy, { ...status, commit: status.commit }, isVerbatim);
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

interface Status {
  /** The folder with the project's objects and settings, which its worktrees have in common. */
  common: string;
  /** Its branches and tags, in the form of the file `packed-refs`. */
  refs: string;
  /** Nothing before the first commit. */
  commit: string | undefined;
  /** Nothing if HEAD is detached. */
  branch: string | undefined;
  /** The tracked files that differ from HEAD, and those among them that HEAD does not have. */
  changed: Set<string>;
  added: string[];
}

/** As in `1 .M N... 100644 100644 100644 3f2a 3f2a src/a.js`. A line for a conflict has a `u`, and two fields more. */
const CHANGE = /^(?:1 (?<state>..)(?: \S+){6}|u(?: \S+){9}) (?<path>.*)$/s;

function statusOf(root: string): Status {
  const words = [
    'status',
    '--porcelain=v2',
    '-z',
    '--branch',
    '--no-ahead-behind',
    '--no-renames',
    '--untracked-files=no',
  ];
  const lines = itemsOf(askGit(root, words));
  // Where there is no such thing, git writes `(initial)` or `(detached)`.
  const header = (name: string): string | undefined =>
    lines.find((line) => line.startsWith(`# ${name} `) && !/ \((?:initial|detached)\)$/.test(line))?.split(' ')[2];
  const changes = lines.map((line) => CHANGE.exec(line)?.groups).filter((change) => change !== undefined);
  return {
    common: resolve(root, askGit(root, ['rev-parse', '--git-common-dir']).replace(/\r?\n$/, '')),
    // It fails where there is no ref yet.
    refs: git(root, ['show-ref']).stdout,
    commit: header('branch.oid'),
    branch: header('branch.head'),
    changed: new Set(changes.map(({ path }) => path!)),
    added: changes.filter(({ state }) => state?.includes('A')).map(({ path }) => path!),
  };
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
  write('packed-refs', refs);
  const isSha256 = commit?.length === 64;
  const settings = [
    `[include]\npath = ${JSON.stringify(slashed(join(common, 'config')))}`,
    `[core]\nrepositoryFormatVersion = ${isSha256 ? 1 : 0}\nbare = false\nuseReplaceRefs = true`,
    'sparseCheckout = false\nsplitIndex = false\nfsmonitor = false',
    'fsync = none',
    '[gc]\nauto = 0',
    ...(isSha256 ? ['[extensions]\nobjectFormat = sha256'] : []),
  ];
  write('config', `${settings.join('\n')}\n`);
  for (const name of SHARED_FILES)
    if (existsSync(join(common, name))) copyFileSync(join(common, name), join(folder, name));
}
