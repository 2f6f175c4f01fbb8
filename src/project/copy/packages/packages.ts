import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Reporter } from '../../files/reporter';
import { entryAt, stampFrom } from '../../files/stats';
import { Mirror, type MirrorState, type Recipe } from '../../mirror/mirror';
import { rewritten } from '../../mirror/results';
import { inputAt } from '../contents';
import { isCache } from './link-folder';
import { type Folder, linkPackages } from './linking';
import { type Origin, pathInCopy } from '../origin';
import { managerFilesIn, relocatedFile } from './package-managers';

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
    private readonly top: string,
    private readonly nodeModules: boolean | string[],
    earlier?: PackagesState,
  ) {
    this.folders = new Map(earlier?.folders);
    this.mirror = new Mirror(() => undefined, earlier?.mirror);
  }

  get state(): PackagesState {
    return { folders: [...this.folders], mirror: this.mirror.state };
  }

  /** `isInUse`: a command is at work in the copy. Returns whether no file had a fault. */
  async update(
    packages: string[],
    recipe: Recipe,
    { isInUse }: { isInUse: boolean },
    reporter: Reporter,
  ): Promise<boolean> {
    const { origin, top, nodeModules } = this;
    const job = { origin, top, packages, nodeModules, earlier: this.folders, isInUse };
    const { folders, unlinked, foreign } = await linkPackages(job, (count) =>
      reporter.progress(`${count} folders of packages`),
    );
    [this.folders, this.foreign] = [folders, foreign];

    const targets = new Map(unlinked.map((path) => [inputAt(path, origin), this.inCopy(path)]));
    const { succeeded } = this.mirror.update(targets, this.recipeFrom(recipe), reporter, {
      repairs: true,
      isUnseen: !isInUse,
    });
    // The mirror may have changed these folders. While a command runs, a change may be its own, which the next run must see.
    for (const [copy, folder] of folders) if (folder.unlinked && !isInUse) folder.copy = stampFrom(entryAt(copy));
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

  private readonly inCopy = (path: string): string => pathInCopy(path, this.origin, this.top);

  private recipeFrom(recipe: Recipe): Recipe {
    return {
      // Unless the options ask for their directives, installed files are the same in every edition.
      fingerprint: this.nodeModules ? recipe.fingerprint : 'installed',
      resultOf: (input, target, onInclude) =>
        managerFilesIn(dirname(target))(basename(target))
          ? rewritten(input, relocatedFile(input.read(), this.origin.root, this.inCopy))
          : recipe.resultOf(input, target, onInclude),
    };
  }
}
