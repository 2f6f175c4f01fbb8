import { readdirSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Reporter } from '../../files/reporter';
import { CLOCK_STEP_MS, entryAt, stampFrom } from '../../files/stats';
import { Mirror, type MirrorState, type Recipe } from '../../mirror/mirror';
import { rewritten } from '../../mirror/results';
import { isBuildInfoFile, withoutBuildInfo } from '../build-info';
import { inputAt } from '../contents';
import { type Origin, pathInCopy, pathInProject } from '../origin';
import { GeneratedFiles, statesBeside } from './generated';
import { isCache } from './link-folder';
import { type Folder, linkPackages } from './linking';
import { isManagerFile, relocatedFile } from './package-managers';
import { RewrittenFiles } from './rewritten';
import { isModifiedSince, writtenAmongPackages, writtenBehind } from './survey';

export interface PackagesState {
  folders: [copy: string, Folder][];
  mirror: MirrorState;
}

export interface PackagesSetup {
  origin: Origin;
  /** The folder of the copy's slot, and the one in it that stands for the origin's `base`. */
  slotFolder: string;
  top: string;
  build: string | undefined;
  nodeModules: boolean | string[];
}

/** What a command has written among the packages, by the paths in the project. */
export interface PackageWrites {
  /** The project's own files, which it has changed through their hard links. */
  rewritten: string[];
  /** Files of a package that is linked in from outside the project, by their real paths. */
  outside: string[];
  /** What only the copy has, and did not have before. */
  generated: string[];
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
  private readonly generated: GeneratedFiles;

  constructor(
    private readonly setup: PackagesSetup,
    earlier?: PackagesState,
  ) {
    this.folders = new Map(earlier?.folders);
    this.mirror = new Mirror(() => undefined, earlier?.mirror);
    this.generated = new GeneratedFiles(setup.slotFolder, this.inProject);
  }

  get state(): PackagesState {
    return { folders: [...this.folders], mirror: this.mirror.state };
  }

  /** `isInUse`: a command is at work in the copy. Returns whether no file had a fault. */
  async update(
    packages: string[],
    recipe: Recipe,
    { isInUse, isOtherEdition }: Record<'isInUse' | 'isOtherEdition', boolean>,
    reporter: Reporter,
  ): Promise<boolean> {
    const { origin, top, nodeModules } = this.setup;
    for (const path of this.generated.removeOutdated({ isOtherEdition })) this.folders.delete(dirname(path));
    const outdated = this.generated.forgetMissing();
    const known = { earlier: this.folders, rewritten: this.rewrittenFiles().paths, generated: this.generated.paths };
    const job = { origin, top, packages, nodeModules, isInUse, ...known };
    const { folders, unlinked, foreign } = await linkPackages(job, (count) =>
      reporter.progress(`${count} folders of packages`),
    );
    [this.folders, this.foreign] = [folders, foreign];

    const targets = new Map(unlinked.map((path) => [inputAt(path, origin), this.inCopy(path)]));
    // While a command runs, a change may be its own, which must stay and which the next run must see.
    const options = { repairs: !isInUse, isUnseen: !isInUse };
    const { succeeded } = this.mirror.update(targets, this.recipeFrom(recipe), reporter, options);
    for (const [copy, folder] of folders) if (folder.unlinked && !isInUse) folder.copy = stampFrom(entryAt(copy));

    this.reportReplaced([...outdated, ...this.generated.forgetMissing()], reporter);
    return succeeded;
  }

  /** To be called just before a command starts. It warns of what the commands in other copies have written. */
  async beforeCommand(edition: string, reporter: Reporter): Promise<void> {
    const others = statesBeside(this.setup.slotFolder);
    for (const { unsurveyed } of others) {
      if (!unsurveyed || unsurveyed.edition === edition) continue;
      // Its links and ours lead to the same files. One that is younger than the command has been installed since.
      const { since, build } = unsurveyed;
      const written = (await writtenAmongPackages({ folders: this.folders, since })).filter((path) =>
        this.isLinked(path),
      );
      const older = written.filter((path) => entryAt(path)!.birthtimeMs < since).map(this.inProject);
      const again = [...this.rewrittenFiles().paths].filter((path) => isModifiedSince(since, path));
      this.rewrittenFiles().add([...older, ...again], build, unsurveyed.edition);
    }
    this.reportRewritten(edition, reporter);

    const own = this.generated.paths;
    const elsewhere = others
      .filter((other) => other.edition === edition)
      .flatMap(({ paths }) => paths.map(([path]) => path));
    warnOfAll(
      elsewhere.filter((path) => !own.has(path)).map(this.inProject),
      'An earlier command has generated this in another copy of this build. This copy has what the project has. If the builds differ in it, generate it again.',
      reporter,
    );
    this.generated.unsurveyed = { build: this.setup.build, edition, since: Date.now() - CLOCK_STEP_MS };
    this.generated.save(edition);
  }

  /** Finds and records what has been written since `beforeCommand`, also if that was in a run that has been killed. */
  async survey(): Promise<PackageWrites> {
    const { unsurveyed } = this.generated;
    if (!unsurveyed) return { rewritten: [], outside: [], generated: [] };
    const { since, build, edition } = unsurveyed;
    const written = [...(await writtenAmongPackages({ folders: this.folders, since })), ...this.mirror.damaged()];
    const rewrittenPaths = written.filter((path) => this.isLinked(path)).map(this.inProject);
    const links = [...this.folders.values()].flatMap(({ foreign = [] }) => foreign.map(([, target]) => target));
    const outside = writtenBehind(links, since);
    this.rewrittenFiles().add([...rewrittenPaths, ...outside], build, edition);
    const generated = this.generated.add(written.filter((path) => !this.isLinked(path) && isWorthKeeping(path)));
    this.generated.unsurveyed = undefined;
    this.generated.save(edition);
    return { rewritten: rewrittenPaths, outside, generated: generated.map(this.inProject) };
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

  /** Those, and what else commands have made there. */
  leftovers(): string[] {
    return [...this.caches(), ...this.generated.paths];
  }

  private readonly inCopy = (path: string): string => pathInCopy(path, this.setup.origin, this.setup.top);
  private readonly inProject = (path: string): string => pathInProject(path, this.setup.origin, this.setup.top);

  private rewrittenFiles(): RewrittenFiles {
    return new RewrittenFiles(dirname(this.setup.slotFolder));
  }

  private isLinked(path: string): boolean {
    const [own, original] = [entryAt(path), entryAt(this.inProject(path))];
    return own !== undefined && own.ino === original?.ino && own.dev === original.dev;
  }

  private reportReplaced(paths: string[], reporter: Reporter): void {
    warnOfAll(
      paths.map(this.inProject),
      "An earlier command has generated this in the copy. Since then the options or the project's packages have changed, so the copy now has what the project has. If the builds differ in it, generate it again.",
      reporter,
    );
  }

  private reportRewritten(edition: string, reporter: Reporter): void {
    const generated = this.generated.paths;
    const taken = this.rewrittenFiles()
      .foreignTo(edition)
      .filter(({ path }) => !generated.has(this.inCopy(path)));
    const writer = taken[0]?.build === undefined ? 'with other options' : `of the build \`${taken[0].build}\``;
    warnOfAll(
      taken.map(({ path }) => path),
      `A command ${writer} has rewritten this installed file in the project, so it may hold that edition's code. Restore it, or install its package again.`,
      reporter,
    );
  }

  private recipeFrom(recipe: Recipe): Recipe {
    const { origin, nodeModules } = this.setup;
    return {
      // Unless the options ask for their directives, installed files are the same in every edition.
      fingerprint: nodeModules ? recipe.fingerprint : 'installed',
      resultOf: (input, target, onInclude) =>
        isManagerFile(dirname(target), basename(target))
          ? withoutBuildInfo(rewritten(input, relocatedFile(input.read(), origin.root, this.inCopy)))
          : recipe.resultOf(input, target, onInclude),
    };
  }
}

/** A package manager's records and TypeScript's are no edition's work, and are better made anew. */
function isWorthKeeping(path: string): boolean {
  const stats = entryAt(path);
  if (!stats?.isFile()) return stats !== undefined;
  return !isManagerFile(dirname(path), basename(path)) && !isBuildInfoFile(path, stats);
}

/** A generator may write thousands of files, so one warning stands for all. */
function warnOfAll([first, ...others]: string[], message: string, reporter: Reporter): void {
  const more = others.length === 0 ? '' : ` The same goes for ${others.length} more.`;
  if (first !== undefined) reporter.problem(relative('.', first), 'warning', message + more);
}
