import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { git, itemsOf } from '../files/git';
import { slashed } from '../files/paths';
import { entryAt } from '../files/stats';
import { remove } from '../files/write';

// Builds ask git for a version or a commit, so a copy needs a repository. It must not be the project's own, where a
// command could commit or stash the processed files. So it is a private one that borrows the project's objects.
//
// To git, the processed files would be changes, and `git describe --dirty` would say so. To hide them would be worse: a
// task runner that takes its hashes from git would take one edition for another. So `git replace` puts a tree with the
// processed files in the place of HEAD's, and the commit keeps its name.

/** Borrowed from the project as they are. */
const SHARED_FILES = ['shallow', 'info/exclude', 'info/attributes'];
/** Kept between runs: the index saves git from reading every file again. */
const KEPT = ['index', 'objects'];
const SUBMODULE_MODE = '160000';

class GitFailure extends Error {}

/** Gives a copy its repository. `isVerbatim` says whether a file there has the project's bytes. Returns whether git could. */
export function shareRepository(root: string, copy: string, isVerbatim: (path: string) => boolean): boolean {
  for (const isRetry of [false, true]) {
    try {
      // The last command may have broken what is kept.
      if (isRetry || !entryAt(join(copy, '.git'))?.isDirectory()) remove(join(copy, '.git'));
      const status = statusOf(root);
      writeSkeleton(root, join(copy, '.git'), status);
      if (status.commit !== undefined) replaceTree(copy, status, isVerbatim);
      return true;
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
    }
  }
  remove(join(copy, '.git'));
  return false;
}

function ask(cwd: string, words: string[], paths?: string[]): string {
  const { status, stdout } = git(cwd, words, paths?.map((path) => `${path}\0`).join(''));
  if (status !== 0) throw new GitFailure();
  return stdout;
}

interface Status {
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
  const lines = itemsOf(ask(root, words));
  // Where there is no such thing, git writes `(initial)` or `(detached)`.
  const header = (name: string): string | undefined =>
    lines.find((line) => line.startsWith(`# ${name} `) && !/ \((?:initial|detached)\)$/.test(line))?.split(' ')[2];
  const changes = lines.map((line) => CHANGE.exec(line)?.groups).filter((change) => change !== undefined);
  return {
    commit: header('branch.oid'),
    branch: header('branch.head'),
    changed: new Set(changes.map(({ path }) => path!)),
    added: changes.filter(({ state }) => state?.includes('A')).map(({ path }) => path!),
  };
}

/** Writes what makes a folder a repository with the project's branches, tags, history and settings. */
function writeSkeleton(root: string, folder: string, { commit, branch }: Status): void {
  const common = resolve(root, ask(root, ['rev-parse', '--git-common-dir']).replace(/\r?\n$/, ''));
  const write = (name: string, text: string): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) if (!KEPT.includes(name)) remove(join(folder, name));
  for (const name of ['refs', 'info']) mkdirSync(join(folder, name));

  write('objects/info/alternates', `${slashed(join(common, 'objects'))}\n`);
  write('HEAD', branch === undefined ? `${commit}\n` : `ref: refs/heads/${branch}\n`);
  // It fails where there is no ref yet.
  write('packed-refs', git(root, ['show-ref']).stdout);
  const isSha256 = commit?.length === 64;
  const settings = [
    `[include]\npath = ${JSON.stringify(slashed(join(common, 'config')))}`,
    `[core]\nrepositoryFormatVersion = ${isSha256 ? 1 : 0}\nbare = false\nuseReplaceRefs = true`,
    'sparseCheckout = false\nsplitIndex = false\nfsmonitor = false',
    '[gc]\nauto = 0',
    ...(isSha256 ? ['[extensions]\nobjectFormat = sha256'] : []),
  ];
  write('config', `${settings.join('\n')}\n`);
  for (const name of SHARED_FILES)
    if (existsSync(join(common, name))) copyFileSync(join(common, name), join(folder, name));
}

/** Makes git see in the copy just the changes that it sees in the project. */
function replaceTree(copy: string, { changed, added }: Status, isVerbatim: (path: string) => boolean): void {
  const tree = ask(copy, ['rev-parse', 'HEAD^{tree}']).trim();
  // As in `100644 blob 3f2a<tab>src/a.js`.
  const processed = itemsOf(ask(copy, ['ls-tree', '-r', '-z', tree]))
    .filter((line) => !line.startsWith(SUBMODULE_MODE))
    .map((line) => line.slice(line.indexOf('\t') + 1))
    .filter((path) => !changed.has(path) && !isVerbatim(join(copy, path)));
  ask(copy, ['read-tree', '--reset', tree]);
  ask(copy, ['update-index', '-q', '--refresh', '--remove', '-z', '--stdin'], processed);
  const replacement = ask(copy, ['write-tree']).trim();
  if (added.length > 0) ask(copy, ['update-index', '--add', '--remove', '-z', '--stdin'], added);
  if (replacement === tree) return;
  mkdirSync(join(copy, '.git/refs/replace'));
  writeFileSync(join(copy, '.git/refs/replace', tree), `${replacement}\n`);
}
