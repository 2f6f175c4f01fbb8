import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** The files and folders below a folder that git ignores. Nothing where git is not installed. */
export function ignoredIn(folder: string): Set<string> {
  // A repository's own configuration may name a program for watching files, which nothing here needs.
  const git = (...words: string[]): { status: number | null; stdout: string } =>
    spawnSync('git', ['-c', 'core.fsmonitor=false', ...words], { cwd: folder, encoding: 'utf8', maxBuffer: Infinity });
  const list = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  // 1 says that the folder is in a repository, and is not itself ignored.
  const { status } = git('check-ignore', '--quiet', '.');
  if (status === null) return new Set();
  let listed = status === 1 ? git(...list).stdout : undefined;
  if (listed === undefined) {
    // Elsewhere, as in an unpacked archive, its `.gitignore` files count as if it were a repository of its own.
    const empty = mkdtempSync(join(tmpdir(), 'hashif-'));
    git('init', '--quiet', '--bare', empty);
    listed = git('--git-dir', empty, '--work-tree', '.', ...list).stdout;
    rmSync(empty, { recursive: true, force: true });
  }
  return new Set(
    listed
      .split('\0')
      .filter(Boolean)
      .map((path) => resolve(folder, path)),
  );
}
