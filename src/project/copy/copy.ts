import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { COPY_MARKER, type CopyMarker, trueSymbolsIn } from '../config/copy-marker';
import type { Project } from '../config/project';
import { digestOfBytes } from '../files/digest';
import type { Input } from '../files/input';
import { isInside } from '../files/paths';
import type { Reporter } from '../files/reporter';
import { unsettledFor, UNSURE } from '../files/stats';
import { remove } from '../files/write';
import { Mirror, type Recipe, type Update } from '../mirror/mirror';
import { rewritten } from '../mirror/results';
import { assertOneWriterEach } from '../mirror/targets';
import { buildInfoIn } from './build-info';
import { type Contents, inputAt } from './contents';
import { type Layout, layOut, leftoversIn, removeFromCopy } from './layout';
import { type Leftovers, partsBesideCache, removeAllButCaches, sortLeftovers } from './leftovers';
import { safeName } from './location';
import { type Origin, pathInCopy, pathInProject } from './origin';
import { isPlugNPlayList, relocatedPlugNPlayList } from './packages/package-managers';
import { Packages } from './packages/packages';
import type { SourceRecipe } from './recipe';
import { shareRepository } from './git/repository';
import type { Slot } from './slot';
import { type CopyState, StateFile } from './state';
import { Trash } from './trash';

/** A copy of a project as one build has it: its sources come through a mirror, and its packages as hard links. */
export class Copy {
  /** The project's root in the copy. */
  readonly root: string;
  readonly packages: Packages;
  readonly trash: Trash;
  /** See `CopyState`. It is emptied whenever the sources change. */
  delivered: CopyState['delivered'];
  /** The options have changed under a running command, so that its files may be of two editions. */
  isMixed = false;
  /** Those of the sources that this run has read for the copy, which saves the receipt a second reading. */
  readonly digests = new Map<string, string>();
  /** The folder that stands for the origin's `base`. */
  readonly top: string;
  private readonly stateFile: StateFile;
  private readonly mirror: Mirror;
  private repositories: CopyState['repositories'];
  private hasNewerSources: boolean;
  private edition: string | undefined;
  private placed: CopyState['placed'];
  private layout: Layout = { folders: new Set(), packages: new Set(), files: new Set(), links: new Map() };

  constructor(
    readonly origin: Origin,
    private readonly slot: Slot,
    private readonly project: Project,
  ) {
    // Some tools name things after the project's folder, so the copy has the same name.
    const name = basename(origin.base);
    this.top = join(slot.folder, 'files', name === '' ? safeName(name) : name);
    this.root = this.inCopy(origin.root);
    this.stateFile = new StateFile(slot.folder, [origin.base, project.settings.nodeModules]);
    const state = this.stateFile.read();
    if (!state) remove(dirname(this.top));
    this.mirror = new Mirror(removeFromCopy, state?.mirror);
    const { nodeModules } = project.settings;
    const setup = { origin, slotFolder: slot.folder, top: this.top, build: project.build, nodeModules };
    this.packages = new Packages(setup, state?.packages);
    this.trash = new Trash(slot.folder);
    this.edition = state?.edition;
    this.repositories = state?.repositories ?? {};
    this.hasNewerSources = state?.hasNewerSources ?? false;
    this.placed = state?.placed ?? { folders: [], packages: [], links: [] };
    this.delivered = state?.delivered ?? {};
  }

  /** The files that the sources include, which may lie where the copy takes nothing from. */
  get included(): string[] {
    return this.mirror.included;
  }

  /** The stamps of the sources that the last command has seen. Nothing is known if they have changed under it. */
  get sources(): Map<string, string> {
    const { sources } = this.mirror;
    return this.hasNewerSources ? new Map(Array.from(sources.keys(), (path) => [path, UNSURE])) : sources;
  }

  get kept(): Mirror['kept'] {
    return this.mirror.kept;
  }

  /** The fingerprint of the options under which commands have worked here. */
  get fingerprint(): string {
    return this.isMixed ? '' : (this.edition ?? '');
  }

  /** Where an absolute path of the project is in the copy. */
  readonly inCopy = (path: string): string => pathInCopy(path, this.origin, this.top);

  inProject(path: string): string {
    return pathInProject(path, this.origin, this.top);
  }

  isVerbatim(path: string): boolean {
    return this.mirror.isVerbatim(path);
  }

  /** Makes the copy equal to the project before a command starts. `outputs`, as paths in the copy, are the caller's to judge. */
  async prepare(contents: Contents, recipe: SourceRecipe, outputs: string[], reporter: Reporter): Promise<Update> {
    const { leftovers, ...update } = await this.update(contents, recipe, { isInUse: false }, reporter);
    const { made, sources } = this.leftovers(leftovers);
    if (this.edition !== recipe.fingerprint) {
      this.delivered = {};
      [...made, ...sources, ...this.packages.caches()].forEach(removeFromCopy);
    } else if (this.hasNewerSources) {
      sources.forEach(removeFromCopy);
      removeAllButCaches(made);
    } else {
      sources.filter((path) => !outputs.some((output) => isInside(path, output))).forEach(removeFromCopy);
    }
    // Build info in an output goes when that does. In its cache, which stays, it must go now.
    buildInfoIn([...made, ...this.packages.leftovers()], outputs.flatMap(partsBesideCache)).forEach(removeFromCopy);
    [this.edition, this.hasNewerSources] = [recipe.fingerprint, false];
    this.writeMarker();
    this.save();
    return update;
  }

  /** Takes up the project's changes while a command is at work in the copy. */
  async follow(contents: Contents, recipe: SourceRecipe, reporter: Reporter): Promise<Update> {
    const update = await this.update(contents, recipe, { isInUse: true }, reporter);
    this.digests.clear();
    this.isMixed ||= this.edition !== recipe.fingerprint;
    this.save();
    return update;
  }

  /** The milliseconds until a change to a file that was just written is sure to show in its stamp. */
  unsettledFor(): number {
    return Math.max(0, unsettledFor(statSync(join(this.slot.folder, COPY_MARKER))));
  }

  save(): void {
    const { mirror, packages, placed, repositories, delivered, hasNewerSources } = this;
    this.stateFile.write({
      edition: this.fingerprint,
      mirror: mirror.state,
      packages: packages.state,
      placed,
      repositories,
      delivered,
      hasNewerSources,
    });
  }

  /** The sources that a command has changed or removed. */
  damaged(): string[] {
    return this.mirror.damaged();
  }

  leftovers(paths = leftoversIn(this.layout)): Leftovers {
    const { made, sources } = sortLeftovers(paths, this.root, this.layout);
    // A command that writes to `../site` writes beside the copy.
    const beside = readdirSync(dirname(this.top)).map((name) => join(dirname(this.top), name));
    return { made: [...made, ...beside.filter((path) => path !== this.top)], sources };
  }

  private async update(
    contents: Contents,
    recipe: SourceRecipe,
    use: { isInUse: boolean },
    reporter: Reporter,
  ): Promise<Update & { leftovers: string[] }> {
    const { origin, inCopy } = this;
    const targets = new Map(
      contents.files.map((path) => [inputAt(path, origin), inCopy(recipe.renamed?.(path) ?? path)]),
    );
    assertOneWriterEach(targets);
    this.stateFile.withdraw();
    const removed = this.mirror.keepOnly(new Set(targets.values()));
    const leftovers = this.placeAll(contents, targets);
    // The packages may be linked on another thread, which must be waited for whatever happens on this one.
    const isOtherEdition = !use.isInUse && this.edition !== recipe.fingerprint;
    const linking = this.packages.update(contents.packages, recipe, { ...use, isOtherEdition }, reporter);
    let update: Update;
    try {
      update = this.updateSources(targets, recipe, { ...use, removed }, reporter);
      if (!use.isInUse && update.succeeded) this.shareRepositories(contents, reporter);
    } finally {
      await linking;
    }
    return { ...update, succeeded: update.succeeded && (await linking), leftovers };
  }

  private updateSources(
    targets: Map<Input, string>,
    recipe: Recipe,
    { isInUse, removed }: { isInUse: boolean; removed: number },
    reporter: Reporter,
  ): Update {
    const made = this.mirror.update(targets, this.withDigests(this.withPlugNPlay(recipe)), reporter, {
      isUnseen: !isInUse,
    });
    const update = { ...made, count: made.count + removed, hasChanged: made.hasChanged || removed > 0 };
    if (update.hasChanged) [this.delivered, this.hasNewerSources] = [{}, true];
    if (update.count > 0) for (const root of Object.keys(this.repositories)) this.repositories[root] = '';
    return update;
  }

  /** Submodules come first, since git looks into them when it is asked about the repository around them. */
  private shareRepositories({ repositories, folders }: Contents, reporter: Reporter): void {
    const { origin, repositories: earlier } = this;
    const inner = repositories.filter((root) => folders.has(root)).reverse();
    const roots = origin.isRepository ? [...inner, origin.root] : [];
    for (const root of Object.keys(earlier)) if (!roots.includes(root)) removeFromCopy(join(this.inCopy(root), '.git'));
    this.repositories = {};
    for (const root of roots) {
      const stamp = shareRepository(root, this.inCopy(root), (path) => this.isVerbatim(path), earlier[root]);
      this.repositories[root] = stamp ?? '';
      if (stamp !== undefined) continue;
      const message = 'Git could not make a repository for the copy, so the command cannot ask it for a version.';
      reporter.problem(root, 'warning', message);
    }
  }

  /** Makes the folders and links, and removes those that the project no longer has. Returns the leftovers. */
  private placeAll({ folders, packages, links }: Contents, targets: Map<Input, string>): string[] {
    const { inCopy } = this;
    const earlier = this.placed;
    this.layout = {
      folders: new Set(Array.from(folders, inCopy)),
      packages: new Set(packages.map(inCopy)),
      files: new Set(targets.values()),
      links: new Map(
        Array.from(links, ([original, target]) => [inCopy(original), { target: inCopy(target), original }]),
      ),
    };
    this.placed = {
      folders: [...this.layout.folders],
      packages: [...this.layout.packages],
      links: [...this.layout.links.keys()],
    };
    for (const kind of ['folders', 'packages', 'links'] as const)
      for (const path of earlier[kind]) if (!this.layout[kind].has(path)) removeFromCopy(path);
    mkdirSync(this.top, { recursive: true, mode: 0o700 });
    return layOut(this.layout);
  }

  private withPlugNPlay(recipe: Recipe): Recipe {
    const resultOf: Recipe['resultOf'] = (input, target, onInclude) =>
      isPlugNPlayList(target)
        ? rewritten(input, relocatedPlugNPlayList(input.read(), resolve(input.path), this.origin.root, this.inCopy))
        : recipe.resultOf(input, target, onInclude);
    return { fingerprint: recipe.fingerprint, resultOf };
  }

  private withDigests(recipe: Recipe): Recipe {
    const resultOf: Recipe['resultOf'] = (input, target, onInclude) => {
      const read = (): Buffer => {
        const bytes = input.read();
        this.digests.set(resolve(input.path), digestOfBytes(bytes));
        return bytes;
      };
      return recipe.resultOf({ ...input, read }, target, onInclude);
    };
    return { fingerprint: recipe.fingerprint, resultOf };
  }

  private writeMarker(): void {
    const { build, config, settings } = this.project;
    const marker: CopyMarker = {
      build,
      config: config && isInside(this.origin.base, config.path) ? this.inCopy(config.path) : undefined,
      trueSymbols: trueSymbolsIn(settings),
      base: this.origin.base,
      top: this.top,
    };
    writeFileSync(join(this.slot.folder, COPY_MARKER), JSON.stringify(marker));
  }
}
