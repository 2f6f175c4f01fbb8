import { accessSync, constants, existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { HOME, shortHash } from '../../project/copy/location';
import type { Origin } from '../../project/copy/origin';
import { Receipts } from '../../project/copy/receipts';
import { UsageError } from '../../project/files/errors';
import { git, trackedIn } from '../../project/files/git';
import { ignoredByFiles } from '../../project/files/ignored';
import { VERSION_CONTROL } from '../../project/files/listing';
import { ancestorsOf, isInside } from '../../project/files/paths';
import { entryAt, isFolder } from '../../project/files/stats';
import { filesOf } from './saving';

// An output is left out of the copy and replaced whole. These rules say which paths may be one. What may be deleted from it
// is another question, which `saving.ts` answers.

export interface Surroundings {
  origin: Origin;
  /** The files that the options come from. */
  configuration: string[];
  /** The folder of the project's copies, which remembers the paths that have been outputs before. */
  home: string;
}

/** Nobody keeps sources under these names, so they need no line in .gitignore to pass for an output. */
const USUAL_NAMES = new Set(['dist', 'out']);

/** The real paths of the outputs, without those that lie within another. Throws if one may not be replaced. */
export function checkedOutputs(paths: string[], surroundings: Surroundings): string[] {
  const outputs = [...new Set(paths.map(realPlaceOf))];
  for (const output of outputs) {
    const objection = objectionTo(output, surroundings);
    if (objection)
      throw new UsageError(
        `${relative('.', output) || '.'} cannot be an output, which is replaced whole: ${objection}`,
      );
  }
  return outputs.filter((output) => !outputs.some((other) => other !== output && isInside(other, output)));
}

function isKnownAsBuilt(output: string, { origin, home }: Surroundings): boolean {
  return existsSync(recordOf(output, home)) || isIgnored(output, origin);
}

export function rememberOutput(output: string, home: string): void {
  mkdirSync(dirname(recordOf(output, home)), { recursive: true });
  writeFileSync(recordOf(output, home), output);
}

function recordOf(output: string, home: string): string {
  return join(home, HOME.outputs, shortHash(output));
}

/** A path with the links on the way to it followed, and with its letter case as on disk. Its end need not be there. */
function realPlaceOf(path: string): string {
  if (entryAt(path)?.isSymbolicLink() === false) return realpathSync.native(path);
  const folder = ancestorsOf(dirname(path)).find(existsSync)!;
  return join(realpathSync.native(folder), relative(folder, path));
}

function objectionTo(output: string, surroundings: Surroundings): string | undefined {
  const { origin, configuration } = surroundings;
  const { root } = origin;
  const names = relative(root, output).split(sep);
  const stats = entryAt(output);
  const holder = ancestorsOf(dirname(output)).find(entryAt)!;

  if (!isInside(root, output))
    return `it lies outside the project, ${root}. Name a path inside it, and copy from there.`;
  if (isInside(output, process.cwd()))
    return 'it holds the working directory. Name the folder that the command writes.';
  if (configuration.some((file) => existsSync(file) && isInside(output, realPlaceOf(file))))
    return 'it holds the configuration. Name the folder that the command writes.';
  if (names.some((name) => name === 'node_modules' || VERSION_CONTROL.has(name)))
    return 'it belongs to the package manager or to version control. Let the command write elsewhere.';
  if (names.some((name) => name.includes('*')))
    return 'it is a glob. Let the command write into a folder, and name that.';
  if (!isFolder(holder)) return `${relative('.', holder)} is not a folder. Choose another path.`;
  if (stats?.isSymbolicLink()) return 'it is a link. Remove the link, or name the folder that it leads to.';
  const [tracked] = origin.isRepository ? trackedIn(holder, relative(holder, output)) : [];
  if (tracked !== undefined)
    return `git tracks ${relative('.', join(holder, tracked))}. Name a folder that has only built files. If your build writes all of this one, take it out of git with \`git rm -r --cached\`.`;
  const locked = [holder, ...(stats?.isDirectory() ? [output] : [])].find((folder) => !isWritable(folder));
  if (locked) return `you may not write in ${relative('.', locked) || '.'}. Change its owner or its permissions.`;
  if (!stats) return undefined;

  if (stats.isDirectory() && entryAt(join(output, '.git')))
    return 'it is a repository of its own. Name another path, and copy from there.';
  if (stats.isDirectory() && stats.dev !== entryAt(holder)!.dev)
    return 'a disk is mounted on it. Name a folder within it.';
  if (origin.gitRefusal && !isAllDelivered(output, new Receipts(surroundings.home)))
    return `no run has written all of it, and git does not say whether it tracks those files. Move it away, or mend what git complains of: ${origin.gitRefusal}`;
  const isEmpty = stats.isDirectory() && readdirSync(output).length === 0;
  if (isEmpty || USUAL_NAMES.has(basename(output)) || isKnownAsBuilt(output, surroundings)) return undefined;
  return 'what is in it may be your own work, since no run has written it and no .gitignore names it. If a command builds all of it, name it in .gitignore.';
}

function isAllDelivered(output: string, receipts: Receipts): boolean {
  return [...filesOf({ place: output, path: output })].every(([path, stats]) => receipts.vouchFor(path, path, stats));
}

function isIgnored(output: string, { root, isRepository }: Origin): boolean {
  if (isRepository)
    return git(dirname(output), ['check-ignore', '--quiet', '--', `./${basename(output)}`]).status === 0;
  const isNamed = ignoredByFiles(root);
  return ancestorsOf(output).some((path) => path !== root && isInside(root, path) && isNamed(path, isFolder(path)));
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
