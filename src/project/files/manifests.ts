import { homedir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { parseJson } from '../../compiler/core/json';
import { isRecord } from '../../compiler/core/options';
import { ancestorsOf, findUpward, isInside } from './paths';
import { sourceOnDisk } from './read';
import { realPathOf } from './stats';

// Where a package or a workspace begins, and what its package.json says.

/** The nearest folder that has a package.json: this one, or one above it. */
export function packageAround(folder: string): string | undefined {
  const manifest = findUpward(folder, 'package.json');
  return manifest && dirname(manifest);
}

/** The fields of the package.json in a folder. One that is missing or unreadable has none. */
export function manifestIn(folder: string): Record<string, unknown> {
  const { data } = parseJson(manifestTextIn(folder));
  return isRecord(data) ? data : {};
}

function manifestTextIn(folder: string): string {
  return sourceOnDisk(join(folder, 'package.json'))?.text ?? '';
}

/** The root of the workspace, or else of the package. */
export function workspaceOf(folder: string): string {
  const marker = findUpward(folder, 'pnpm-workspace.yaml') ?? findUpward(folder, 'lerna.json');
  if (marker) return dirname(marker);
  const listsWorkspaces = (each: string): boolean => /"workspaces"\s*:/.test(manifestTextIn(each));
  return ancestorsOf(resolve(folder)).find(listsWorkspaces) ?? packageAround(folder) ?? folder;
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
