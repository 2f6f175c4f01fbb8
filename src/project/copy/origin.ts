import { realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { ConfigFile } from '../config/file';
import { git, isInRepository, refusalAt, trackedIn } from '../files/git';
import { ancestorsOf } from '../files/paths';
import { isFolder } from '../files/stats';
import { isHome, projectAround } from '../files/manifests';

/** What a copy is a copy of. All paths are real ones. */
export interface Origin {
  /** The whole repository or, without git, the workspace or the configuration's folder. */
  root: string;
  isRepository: boolean;
  /** Git's words, if there is a repository that it will not read. Then nobody knows which files are tracked. */
  gitRefusal: string | undefined;
  /** The `node_modules` above the root, where Node looks for packages too. */
  packagesAbove: string[];
  /** The lowest folder that holds all of that. The copy has the same layout below it. */
  base: string;
}

export function originOf(cwd: string, config: ConfigFile | undefined): Origin {
  const repository = repositoryAround(cwd);
  const root = repository ?? projectAround(cwd, config?.folder);
  const holders = ancestorsOf(root)
    .slice(1)
    .filter((folder) => isFolder(join(folder, 'node_modules')));
  return {
    root,
    isRepository: repository !== undefined,
    gitRefusal: repository === undefined ? refusalAt(cwd) : undefined,
    packagesAbove: holders.map((folder) => join(folder, 'node_modules')),
    base: holders.at(-1) ?? root,
  };
}

/** Where an absolute path of the project is in a copy, in which `top` stands for the origin's `base`. */
export function pathInCopy(path: string, { base }: Origin, top: string): string {
  const rest = path.slice(base.length);
  // The base may be the root of a disk, which ends in a separator by itself.
  return rest === '' || rest.startsWith(sep) ? top + rest : top + sep + rest;
}

export function pathInProject(path: string, { base }: Origin, top: string): string {
  return join(base, relative(top, path));
}

function repositoryAround(cwd: string): string | undefined {
  const top = isInRepository(cwd) && git(cwd, ['rev-parse', '--show-toplevel']).stdout.replace(/\r?\n$/, '');
  if (!top) return undefined;
  const root = realpathSync.native(top);
  // Some keep their settings in a repository that spans the home folder. A project that it does not track is no part of it.
  return isHome(root) && trackedIn(cwd, '.').length === 0 ? undefined : root;
}
