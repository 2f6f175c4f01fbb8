import { homedir } from 'node:os';
import { dirname, relative, resolve } from 'node:path';
import { up } from 'empathic/find';
import { isInside } from './paths';
import { sourceOnDisk } from './read';
import { realPathOf } from './stats';

/** The root of the workspace, or else of the package. */
export function workspaceOf(folder: string): string {
  const marker = up('pnpm-workspace.yaml', { cwd: folder }) ?? up('lerna.json', { cwd: folder });
  const nearest = up('package.json', { cwd: folder });
  let manifest = nearest;
  while (manifest && !/"workspaces"\s*:/.test(sourceOnDisk(manifest)?.text ?? ''))
    manifest =
      dirname(manifest) === resolve(manifest, '/')
        ? undefined
        : up('package.json', { cwd: dirname(dirname(manifest)) });
  const found = marker ?? manifest ?? nearest;
  return found ? dirname(found) : folder;
}

/** The project around a real folder, where git has no say: its workspace or its configuration's folder, whichever is outer. */
export function projectAround(cwd: string, configFolder: string | undefined): string {
  const candidates = [workspaceOf(cwd), configFolder ?? cwd]
    .map(realPathOf)
    .filter((folder) => isInside(folder, cwd) && !isHome(folder));
  return candidates.sort((a, b) => a.length - b.length)[0] ?? cwd;
}

export function isHome(folder: string): boolean {
  return relative(homedir(), folder) === '';
}
