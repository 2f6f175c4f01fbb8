import { dirname, resolve } from 'node:path';
import { askGit, itemsOf } from '../../files/git';
import { realPathOf } from '../../files/stats';

/** What git says of a repository of the project. */
export interface Status {
  /** The folder with the project's objects and settings, which its worktrees have in common. */
  common: string;
  refs: Ref[];
  /** Nothing before the first commit. */
  commit: string | undefined;
  /** Nothing if HEAD is detached. */
  branch: string | undefined;
  changes: Change[];
}

export interface Ref {
  name: string;
  object: string;
  /** The ref that a symbolic one leads to, as `origin/HEAD` does. Empty for any other. */
  target: string;
}

/** A tracked file that differs from HEAD. */
export interface Change {
  path: string;
  /** How the index differs from HEAD, and the file from the index, in git's letters. A dot says that they are equal. */
  staged: string;
  unstaged: string;
  /** Of the index's entry. */
  mode: string;
  object: string;
}

/** As in `1 .M N... 100644 100644 100644 3f2a 3f2a src/a.js`. */
const CHANGE = /^1 (?<staged>.)(?<unstaged>.) \S+ \S+ (?<mode>\S+) \S+ \S+ (?<object>\S+) (?<path>.*)$/s;
/** A file with a conflict counts as changed and not staged. */
const CONFLICT = /^u(?: \S+){9} (?<path>.*)$/s;

export function statusOf(root: string): Status {
  const common = resolve(root, askGit(root, ['rev-parse', '--git-common-dir']).replace(/\r?\n$/, ''));
  const words = ['--porcelain=v2', '-z', '--branch', '--no-ahead-behind', '--no-renames', '--untracked-files=no'];
  const lines = itemsOf(askGit(root, ['status', ...words], { env: indexOfHook(root) }));
  // Where there is no such thing, git writes `(initial)` or `(detached)`.
  const header = (name: string): string | undefined =>
    lines.find((line) => line.startsWith(`# ${name} `) && !/ \((?:initial|detached)\)$/.test(line))?.split(' ')[2];
  return {
    common,
    refs: refsOf(root),
    commit: header('branch.oid'),
    branch: header('branch.head'),
    changes: lines.flatMap(changeIn),
  };
}

/** For `git commit -a` and `git commit FILE`, git stages the files in an index of its own, and names that to its hooks. */
function indexOfHook(root: string): NodeJS.ProcessEnv {
  const index = process.env.GIT_INDEX_FILE && realPathOf(resolve(root, process.env.GIT_INDEX_FILE));
  if (!index) return {};
  const own = askGit(root, ['rev-parse', '--absolute-git-dir']).replace(/\r?\n$/, '');
  return dirname(index) === realPathOf(own) ? { GIT_INDEX_FILE: index } : {};
}

function changeIn(line: string): Change[] {
  const fields = (CHANGE.exec(line) ?? CONFLICT.exec(line))?.groups;
  if (!fields) return [];
  const { path = '', staged = '.', unstaged = 'M', mode = '', object = '' } = fields;
  return [{ path, staged, unstaged, mode, object }];
}

function refsOf(root: string): Ref[] {
  const lines = askGit(root, ['for-each-ref', '--format=%(objectname) %(refname) %(symref)']).split('\n');
  return lines.filter(Boolean).map((line) => {
    const [object = '', name = '', target = ''] = line.split(' ');
    return { name, object, target };
  });
}
