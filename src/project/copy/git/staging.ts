import { join } from 'node:path';
import { askGit, listFor } from '../../files/git';
import { entryAt } from '../../files/stats';
import { SUBMODULE_MODE } from './replaced-tree';
import type { Change } from './status';

/** Stages in a copy what is staged in the project. The copy's index must be equal to its HEAD. */
export function stage(copy: string, changes: Change[]): void {
  const isInCopy = ({ path }: Change): boolean => entryAt(join(copy, path)) !== undefined;
  const staged = changes.filter((change) => change.staged !== '.');
  // A file that this build lacks must not be handed to a linter, so it counts as deleted.
  const fromCopy = new Set(staged.filter((change) => isStagedWhole(change) || isLeftOut(change, isInCopy(change))));
  const fromProject = staged.filter((change) => !fromCopy.has(change));
  const announced = changes.filter((change) => change.unstaged === 'A' && isInCopy(change));

  const feed = (words: string[], items: string[]): void => {
    if (items.length > 0) askGit(copy, words, { input: listFor(items) });
  };
  feed(
    ['update-index', '--replace', '-z', '--index-info'],
    fromProject.map(({ mode, object, path }) => `${mode} ${object}\t${path}`),
  );
  feed(['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], [...fromCopy].map(pathOf));
  feed(
    ['--literal-pathspecs', 'add', '--intent-to-add', '--force', '--pathspec-from-file=-', '--pathspec-file-nul'],
    announced.map(pathOf),
  );
}

/** The index has the file as it is on the disk, so the copy's index can have the copy's. */
function isStagedWhole({ staged, unstaged, mode }: Change): boolean {
  return unstaged === '.' && staged !== 'D' && mode !== SUBMODULE_MODE;
}

function isLeftOut({ staged, unstaged }: Change, isInCopy: boolean): boolean {
  return !isInCopy && staged !== 'D' && unstaged !== 'D';
}

function pathOf({ path }: Change): string {
  return path;
}
