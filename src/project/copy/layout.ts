import { type Dirent, mkdirSync, readdirSync, readlinkSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { makeLink } from '../files/links';
import { entryAt, realPathOf } from '../files/stats';
import { remove } from '../files/write';

/** The folders, files and links that a copy has from the project, each by its path in the copy. */
export interface Layout {
  /** Each stands after the one that holds it. */
  folders: Set<string>;
  /** Folders too, but what is in them is left to `Packages`. */
  packages: Set<string>;
  files: Set<string>;
  /** Each with where it leads in the copy, and with the link that it stands for. */
  links: Map<string, { target: string; original: string }>;
}

/**
 * Makes the folders and links, after removing whatever a command has put in the place of one or of a file. Nothing may be
 * written before this: a folder that has become a link could lead the writing into the project.
 */
export function layOut(layout: Layout): void {
  for (const folder of layout.folders) {
    if (entryAt(folder)?.isDirectory() === false) remove(folder);
    if (mkdirSync(folder, { recursive: true }) !== undefined) continue;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = folder + sep + entry.name;
      if (fits(entry, path, layout) === false) remove(path);
    }
  }
  for (const [path, { target, original }] of layout.links)
    if (!entryAt(path)) makeLink(relative(dirname(path), target) || '.', path, { original });
}

/** The outermost files and folders in a copy that do not come from the project. */
export function leftoversIn(layout: Layout): string[] {
  return [...layout.folders]
    .filter((folder) => entryAt(folder)?.isDirectory())
    .flatMap((folder) =>
      readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.name !== '.git' && fits(entry, folder + sep + entry.name, layout) === undefined)
        .map(({ name }) => join(folder, name)),
    );
}

/** Removes something from a copy, unless the way to it leads through a link. A command may have made one to anywhere. */
export function removeFromCopy(path: string): void {
  if (realPathOf(dirname(path)) === dirname(path)) remove(path);
}

/** Whether something is what the layout has at its path. Nothing if the layout has nothing there. */
function fits(entry: Dirent, path: string, { folders, packages, files, links }: Layout): boolean | undefined {
  if (files.has(path)) return entry.isFile();
  if (folders.has(path) || packages.has(path)) return entry.isDirectory();
  const link = links.get(path);
  return link && entry.isSymbolicLink() && resolve(dirname(path), readlinkSync(path)) === link.target;
}
