import { dirname, resolve } from 'node:path';
import { up } from 'empathic/find';
import { sourceOnDisk } from './read';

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
