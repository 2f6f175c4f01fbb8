import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { askGit, itemsOf, listFor } from '../../files/git';
import { entryAt } from '../../files/stats';
import { remove } from '../../files/write';

// To git, the processed files of a copy would be changes, and `git describe --dirty` would say so. To hide them would be
// worse: a task runner that takes its hashes from git would take one edition for another. So, as `git replace` does, a
// tree with the processed files is put in the place of HEAD's tree, and the commit keeps its name.

interface TreeEntry {
  mode: string;
  path: string;
}

export const SUBMODULE_MODE = '160000';
const SCRATCH_REF = 'refs/hashif';

/** Makes git see no change in the files of a copy that have none in the project. The others are `changed`. */
export function replaceTree(
  copy: string,
  commit: string,
  changed: ReadonlySet<string>,
  isVerbatim: (path: string) => boolean,
): void {
  const isProcessed = ({ mode, path }: TreeEntry): boolean =>
    mode === SUBMODULE_MODE ? !entryAt(join(copy, path)) : !isVerbatim(join(copy, path));
  const tree = askGit(copy, ['rev-parse', `${commit}^{tree}`]).trim();
  // As in `100644 blob 3f2a<tab>src/a.js`.
  const processed = itemsOf(askGit(copy, ['ls-tree', '-r', '-z', tree]))
    .map((line) => ({ mode: line.slice(0, line.indexOf(' ')), path: line.slice(line.indexOf('\t') + 1) }))
    .filter((entry) => !changed.has(entry.path) && isProcessed(entry));
  const others = importPlainFiles(copy, commit, processed);
  askGit(copy, ['read-tree', '--reset', SCRATCH_REF]);
  remove(join(copy, '.git', SCRATCH_REF));

  askGit(copy, ['update-index', '-q', '--refresh', '--remove', '-z', '--stdin'], { input: listFor(others) });
  const replacement = askGit(copy, ['write-tree']).trim();
  if (replacement === tree) return;
  mkdirSync(join(copy, '.git/refs/replace'), { recursive: true });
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
  askGit(copy, ['-c', 'pack.compression=0', 'fast-import', '--quiet', '--depth=0'], { input: Buffer.concat(stream) });
  return others;
}
