import { spawnSync } from 'node:child_process';

/** Git sets these for its hooks. They would point any other call of git at the hook's repository, from whichever folder. */
const OF_ONE_REPOSITORY =
  /^GIT_(?:DIR|COMMON_DIR|(?:IMPLICIT_)?WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|PREFIX)$/;

/** An environment in which git finds its repository from the working directory. */
export function withoutGitLocation(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !OF_ONE_REPOSITORY.test(name)));
}

interface GitOptions {
  input?: string | Buffer;
  env?: NodeJS.ProcessEnv;
}

/** Runs git in a folder. The status is `null` where git is not installed. */
export function git(
  cwd: string,
  words: string[],
  { input, env: more }: GitOptions = {},
): { status: number | null; stdout: string; stderr: string } {
  // A repository's own configuration may name a program for watching files, which nothing here needs.
  const options = ['-c', 'core.fsmonitor=false', '--no-optional-locks'];
  // Without this, glibc gives zlib's buffer back to the system after each object, and to write many takes five times as long.
  const env = { MALLOC_TOP_PAD_: String(2 ** 22), ...withoutGitLocation(process.env), ...more };
  const { status, stdout, stderr } = spawnSync('git', [...options, ...words], {
    cwd,
    env,
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return { status, stdout: stdout ?? '', stderr: stderr ?? '' };
}

export class GitFailure extends Error {}

/** What git prints. Throws a `GitFailure` unless all went well. */
export function askGit(cwd: string, words: string[], options?: GitOptions): string {
  const { status, stdout } = git(cwd, words, options);
  if (status !== 0) throw new GitFailure(`git ${words.join(' ')} has failed.`);
  return stdout;
}

/** A list for git to read with `-z`. */
export function listFor(items: string[]): string {
  return items.map((item) => `${item}\0`).join('');
}

/** The items of a list that git has printed with `-z`. */
export function itemsOf(list: string): string[] {
  return list.split('\0').filter(Boolean);
}

/** Whether git knows a folder: it is in a repository, and is not itself ignored there. */
export function isInRepository(folder: string): boolean {
  return git(folder, ['check-ignore', '--quiet', '.']).status === 1;
}

/** What git says if it has found a repository around a folder and will not read it, as when another user owns it. */
export function refusalAt(folder: string): string | undefined {
  const { status, stderr } = git(folder, ['rev-parse', '--git-dir'], { env: { LC_ALL: 'C' } });
  const isRefusal = status !== 0 && status !== null && !/not a git repository/i.test(stderr);
  return isRefusal
    ? stderr
        .trim()
        .replace(/^fatal: /, '')
        .replace(/\s+/g, ' ')
    : undefined;
}

/** The files that git tracks at or below a name in a folder. */
export function trackedIn(folder: string, name: string): string[] {
  return itemsOf(git(folder, ['--literal-pathspecs', 'ls-files', '-z', '--', name]).stdout);
}
