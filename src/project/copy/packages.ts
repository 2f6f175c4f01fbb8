import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { isInScope } from '../config/patterns';
import type { Reporter } from '../files/reporter';
import { entryAt, settledStampFrom, stampFrom, UNSURE } from '../files/stats';
import { Mirror, type MirrorState, type Recipe } from '../mirror/mirror';
import { inputAt } from './contents';
import { isCache, linkFolder, type Rest } from './linking';
import type { Origin } from './origin';
import { namesItsProject, relocatedFile } from './package-managers';

interface Folder extends Rest {
  /** Its stamps in the project and in the copy, when the two were last made equal. */
  source: string;
  copy: string;
}

export interface PackagesState {
  folders: [copy: string, Folder][];
  mirror: MirrorState;
}

/**
 * The installed packages of a copy. They come as hard links, which is quick and takes no room, and unlike a symbolic link
 * leads no bundler out of the copy. A change within a linked file shows on both sides by itself, and any other change
 * shows in the stamp of a folder. So a later run need only look at the folders.
 */
export class Packages {
  /** The links that lead out of the project, by their paths in it. */
  foreign = new Map<string, string>();
  private folders: Map<string, Folder>;
  /** For the files that cannot be linked. It need not remove any, since a folder is emptied when it changes. */
  private readonly mirror: Mirror;

  constructor(
    private readonly origin: Origin,
    private readonly inCopy: (path: string) => string,
    private readonly nodeModules: boolean | string[],
    earlier?: PackagesState,
  ) {
    this.folders = new Map(earlier?.folders);
    this.mirror = new Mirror(() => undefined, earlier?.mirror);
  }

  get state(): PackagesState {
    return { folders: [...this.folders], mirror: this.mirror.state };
  }

  /** `isInUse`: a command is at work in the copy, so what it has changed there stays. Returns whether no file had a fault. */
  update(packages: string[], recipe: Recipe, { isInUse }: { isInUse: boolean }, reporter: Reporter): boolean {
    const unlinked = this.link(packages, isInUse, reporter);
    const targets = new Map(unlinked.map((path) => [inputAt(path, this.origin), this.inCopy(path)]));
    const { succeeded } = this.mirror.update(targets, this.recipeFrom(recipe), reporter, { repairs: true });
    for (const [copy, folder] of this.folders) {
      const wasWritten = folder.copy === UNSURE || (folder.unlinked && !isInUse);
      if (wasWritten) folder.copy = stampFrom(entryAt(copy));
    }
    return succeeded;
  }

  /** The caches that tools have made among the packages of the copy. */
  caches(): string[] {
    const holders = [...this.folders.keys()].filter((copy) => basename(copy) === 'node_modules' && entryAt(copy));
    return holders.flatMap((copy) =>
      readdirSync(copy, { withFileTypes: true })
        .filter((entry) => isCache(entry, copy))
        .map(({ name }) => join(copy, name)),
    );
  }

  /** Links the folders that have changed on either side. Returns the files that must be copied. */
  private link(packages: string[], isInUse: boolean, reporter: Reporter): string[] {
    const { origin, inCopy, nodeModules, folders: earlier } = this;
    // A `node_modules` may itself be a link, and the links within it count from where it really is.
    const tops = packages.map((path) => ({ path, real: realpathSync.native(path) }));
    const places = [{ path: origin.root, real: origin.root }, ...tops];
    const linking = { inCopy, isSource: nodeModules ? (path: string) => isInScope(path, nodeModules) : undefined };
    const unlinked: string[] = [];
    [this.folders, this.foreign] = [new Map(), new Map()];

    const visit = (path: string, real: string, copy: string): void => {
      const source = settledStampFrom(entryAt(real));
      const known = earlier.get(copy);
      const isCurrent =
        source !== UNSURE && known?.source === source && (isInUse || known.copy === stampFrom(entryAt(copy)));
      const folder = isCurrent ? known : { source, copy: UNSURE, ...linkFolder({ path, real, copy }, places, linking) };
      this.folders.set(copy, folder);
      if (this.folders.size % 100 === 0) reporter.progress(`${this.folders.size} folders of installed packages`);
      for (const name of folder.unlinked ?? []) unlinked.push(path + sep + name);
      for (const [name, target] of folder.foreign ?? []) this.foreign.set(path + sep + name, target);
      for (const name of folder.folders ?? []) visit(path + sep + name, real + sep + name, copy + sep + name);
    };
    for (const { path, real } of tops) visit(path, real, inCopy(path));
    return unlinked;
  }

  private recipeFrom(recipe: Recipe): Recipe {
    return {
      // Unless the options ask for their directives, installed files are the same in every edition.
      fingerprint: this.nodeModules ? recipe.fingerprint : 'installed',
      resultOf: (input, target, onInclude) =>
        namesItsProject(dirname(target), basename(target))
          ? { bytes: relocatedFile(input.read(), this.origin.root, this.inCopy) }
          : recipe.resultOf(input, target, onInclude),
    };
  }
}
