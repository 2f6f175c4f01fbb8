import { spawnSync } from 'node:child_process';

/** Git sets these for its hooks. They would point any other call of git at the hook's repository, from whichever folder. */
const OF_ONE_REPOSITORY =
  /^GIT_(?:DIR|COMMON_DIR|(?:IMPLICIT_)?WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|PREFIX)$/;

/** An environment in which git finds its repository from the working directory. */
export function withoutGitLocation(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !OF_ONE_REPOSITORY.test(name)));
}

/** Runs git in a folder. The status is `null` where git is not installed. */
export function git(cwd: string, words: string[], input?: string | Buffer): { status: number | null; stdout: string } {
  // A repository's own configuration may name a program for watching files, which nothing here needs.
  const options = ['-c', 'core.fsmonitor=false', '--no-optional-locks'];
  // Without this, glibc gives zlib's buffer back to the system after each object, and to write many takes five times as long.
  const env = { MALLOC_TOP_PAD_: String(2 ** 22), ...withoutGitLocation(process.env) };
  const { status, stdout } = spawnSync('git', [...options, ...words], {
    cwd,
    env,
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return { status, stdout: stdout ?? '' };
}

export class GitFailure extends Error {}

/** What git prints. Throws a `GitFailure` unless all went well. */
export function askGit(cwd: string, words: string[], input?: string | Buffer): string {
  const { status, stdout } = git(cwd, words, input);
  if (status !== 0) throw new GitFailure(`git ${words.join(' ')} has failed.`);
  return stdout;
}

/** The items of a list that git has printed with `-z`. */
export function itemsOf(list: string): string[] {
  return list.split('\0').filter(Boolean);
}

/** Whether git knows a folder: it is in a repository, and is not itself ignored there. */
export function isInRepository(folder: string): boolean {
  return git(folder, ['check-ignore', '--quiet', '.']).status === 1;
}

/** The files that git tracks at or below a name in a folder. */
export function trackedIn(folder: string, name: string): string[] {
  return itemsOf(git(folder, ['--literal-pathspecs', 'ls-files', '-z', '--', name]).stdout);
}
