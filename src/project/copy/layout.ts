import { type Dirent, mkdirSync, readdirSync, readlinkSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { entryAt, realPathOf } from '../files/stats';
import { makeLink, remove } from '../files/write';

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
 * written before this: a folder that has become a link could lead the writing into the project. Returns the leftovers.
 */
export function layOut(layout: Layout): string[] {
  const leftovers: string[] = [];
  for (const folder of layout.folders) {
    const stats = entryAt(folder);
    if (stats?.isDirectory()) {
      const { strangers, misfits } = surveyOf(folder, layout);
      leftovers.push(...strangers);
      misfits.forEach(remove);
    } else {
      if (stats) remove(folder);
      mkdirSync(folder);
    }
  }
  for (const [path, { target, original }] of layout.links)
    if (!entryAt(path)) makeLink(relative(dirname(path), target) || '.', path, { original });
  return leftovers;
}

/** The outermost files and folders in a copy that do not come from the project. */
export function leftoversIn(layout: Layout): string[] {
  return [...layout.folders]
    .filter((folder) => entryAt(folder)?.isDirectory())
    .flatMap((folder) => surveyOf(folder, layout).strangers);
}

/** What is in a folder and is not in the layout, and what is there but is not the kind of thing that the layout has. */
function surveyOf(folder: string, layout: Layout): Record<'strangers' | 'misfits', string[]> {
  const [strangers, misfits]: [string[], string[]] = [[], []];
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = folder + sep + entry.name;
    const isFit = fits(entry, path, layout);
    if (isFit === false) misfits.push(path);
    else if (isFit === undefined && entry.name !== '.git') strangers.push(path);
  }
  return { strangers, misfits };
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
