import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { askGit, itemsOf } from '../../files/git';
import { entryAt } from '../../files/stats';
import { remove } from '../../files/write';

// To git, the processed files of a copy would be changes, and `git describe --dirty` would say so. To hide them would be
// worse: a task runner that takes its hashes from git would take one edition for another. So, as `git replace` does, a
// tree with the processed files is put in the place of HEAD's tree, and the commit keeps its name.

/** How the project's files stand to its HEAD. */
export interface Changes {
  commit: string;
  /** The tracked files that differ from HEAD, and those among them that HEAD does not have. */
  changed: Set<string>;
  added: string[];
}

interface TreeEntry {
  mode: string;
  path: string;
}

const SUBMODULE_MODE = '160000';
const SCRATCH_REF = 'refs/hashif';

/** Makes git see in the copy just the changes that it sees in the project. */
export function replaceTree(
  copy: string,
  { commit, changed, added }: Changes,
  isVerbatim: (path: string) => boolean,
): void {
  const tree = askGit(copy, ['rev-parse', `${commit}^{tree}`]).trim();
  // As in `100644 blob 3f2a<tab>src/a.js`.
  const processed = itemsOf(askGit(copy, ['ls-tree', '-r', '-z', tree]))
    .map((line) => ({ mode: line.slice(0, line.indexOf(' ')), path: line.slice(line.indexOf('\t') + 1) }))
    .filter(({ mode, path }) => mode !== SUBMODULE_MODE && !changed.has(path) && !isVerbatim(join(copy, path)));
  const others = importPlainFiles(copy, commit, processed);
  askGit(copy, ['read-tree', '--reset', SCRATCH_REF]);
  remove(join(copy, '.git', SCRATCH_REF));

  const listOf = (paths: string[]): string => paths.map((path) => `${path}\0`).join('');
  askGit(copy, ['update-index', '-q', '--refresh', '--remove', '-z', '--stdin'], listOf(others));
  const replacement = askGit(copy, ['write-tree']).trim();
  if (added.length > 0) askGit(copy, ['update-index', '--add', '--remove', '-z', '--stdin'], listOf(added));
  if (replacement === tree) return;
  mkdirSync(join(copy, '.git/refs/replace'));
  writeFileSync(join(copy, '.git/refs/replace', tree), `${replacement}\n`);
}

/**
 * Commits files to `SCRATCH_REF` all at once, where `update-index` would write a file for each of them and for each of
 * their folders. Returns those that need `update-index`: what is gone, links, and text whose line ends git may convert.
 */
function importPlainFiles(copy: string, parent: string, entries: TreeEntry[]): string[] {
  const stream = [Buffer.from(`commit ${SCRATCH_REF}\ncommitter hashif <> 0 +0000\ndata 0\nfrom ${parent}\n`)];
  const others: string[] = [];
  for (const { mode, path } of entries) {
    const isFile = mode.startsWith('100') && !/^"|\n/.test(path) && entryAt(join(copy, path))?.isFile();
    const bytes = isFile ? readFileSync(join(copy, path)) : undefined;
    if (!bytes || bytes.includes('\r')) others.push(path);
    else stream.push(Buffer.from(`M ${mode} inline ${path}\ndata ${bytes.length}\n`), bytes);
  }
  askGit(copy, ['-c', 'pack.compression=0', 'fast-import', '--quiet', '--depth=0'], Buffer.concat(stream));
  return others;
}
