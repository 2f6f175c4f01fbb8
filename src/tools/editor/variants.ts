import { isAbsolute, resolve } from 'node:path';
import type { Context } from '../../compiler/3-plan/types';
import { groupBy } from '../../compiler/core/groups';
import type { Source } from '../../compiler/core/source';
import { syntaxOf } from '../../compiler/javascript/parse';
import type { EditorOptions } from '../../project/config/editor-builds';
import { Workspaces } from '../../project/config/editor-configs';
import { stampOf, stampSince } from '../../project/files/stats';
import { absentViewOf, forcedView, isLive, viewOf } from '../view/view';
import { type Assumptions, assuming, assumptionsAbout, described } from './assumptions';
import { type Scripts, type Served, served, type Spot, Variant } from './variant';

const CHOSEN_SLOT = 'chosen';
const SPARE_SLOT = 'made up';

/** A place in a file, by its offset. */
export interface Point extends Spot {
  offset: number;
}

/** What a user may set, in whichever way the editor passes it on. */
export interface EditorSettings extends Omit<EditorOptions, 'isTrusted'> {
  /** Greys the dead branches. Default: true. */
  dim?: boolean | undefined;
}

/** All the ways in which a project may be built, as an editor needs them. Make a new one once `isStale`. */
export class Variants {
  readonly workspaces: Workspaces;
  /** The one whose errors the editor shows. */
  readonly chosen: Variant;
  /** The builds by their names. The chosen one has none here. */
  private readonly configured = new Map<string | undefined, Variant>();
  private readonly madeUp = new Map<string, Variant>();
  private readonly stamps = new Map<string, string>();

  /** `onDependency` is told of each file, other than a script, that the variants depend on. */
  constructor(
    root: string,
    readonly options: EditorSettings & EditorOptions,
    readonly scripts: Scripts,
    private readonly onDependency: (path: string) => void = () => undefined,
  ) {
    this.workspaces = new Workspaces(root, options, ({ files }, start) => {
      for (const path of files) this.dependOn(path, stampSince(start, path));
    });
    this.chosen = this.buildNamed(undefined);
  }

  /** Whether a configuration or an included file has changed. */
  get isStale(): boolean {
    return [...this.stamps].some(([path, stamp]) => stamp !== stampOf(path));
  }

  /** The configured builds, with the chosen one first. */
  builds(): Variant[] {
    // Each script may bring a configuration of its own.
    for (const path of this.scripts.paths()) this.workspaces.of(path);
    const others = this.workspaces.known.flatMap(({ builds }) => builds.slice(1).map(({ name }) => name));
    return [this.chosen, ...new Set(others.map((name) => this.buildNamed(name)))];
  }

  hasDirectives(): boolean {
    const builds = this.builds();
    return [...this.scripts.paths()].some((path) => firstView(builds, path));
  }

  /** The scripts that have directives or that a build lacks, each as some build has it. */
  views(): Served[] {
    const builds = this.builds();
    return [...this.scripts.paths()].flatMap((path) => firstView(builds, path) ?? []);
  }

  /** Nothing for a file that is the same in every variant. */
  anyViewAt(path: string): Served | undefined {
    return firstView(this.builds(), path);
  }

  /** Where a question about a place goes: to the first build that has it, else to a variant that is made up for it. */
  at(spot: Spot): Variant {
    if (this.chosen.has(spot)) return this.chosen;
    const build = this.builds().find((each) => each.has(spot));
    return (
      build ??
      this.covering([{ path: spot.path, offset: spot.offset ?? 0 }]).find((each) => each.has(spot)) ??
      this.chosen
    );
  }

  /** The builds, and as many more variants as it takes for one to have each of `wanted`, and one to lack each of `unwanted`. */
  covering(wanted: readonly Point[], unwanted: readonly Point[] = []): Variant[] {
    const variants = this.builds();
    /** Returns whether some variant is now as desired. */
    const reach = (point: Point, isWanted: boolean): boolean => {
      if (variants.some((variant) => variant.has(point) === isWanted)) return true;
      const variant = this.madeUpFor(point, isWanted);
      if (variant) variants.push(variant);
      return variant !== undefined;
    };
    let closed = wanted.filter((point) => !reach(point, true));
    for (const point of unwanted) reach(point, false);

    // No symbols lead to what stands under `#if false` or `#exclude`. Each round opens one branch of each such block.
    while (closed.length > 0) {
      const forced = this.forcing(closed);
      const rest = closed.filter((point) => !forced.has(point));
      if (rest.length === closed.length) break;
      variants.push(forced);
      closed = rest;
    }
    return variants;
  }

  private buildNamed(name: string | undefined): Variant {
    if (!this.configured.has(name)) {
      const known = name ?? this.workspaces.home.builds[0].name;
      const description = known === undefined ? 'the default build' : `the build \`${known}\``;
      const slot = name === undefined ? CHOSEN_SLOT : `build ${name}`;
      const variant = new Variant(slot, description, this.scripts, (file) => this.newView(file, name));
      variant.name = known;
      this.configured.set(name, variant);
    }
    return this.configured.get(name)!;
  }

  private madeUpFor(point: Point, isWanted: boolean): Variant | undefined {
    const name = this.nameOfBuildWith(point.path);
    const view = this.buildNamed(name).viewAt(point.path);
    if (!view) return undefined;
    const { context } = this.workspaces.buildFor(point.path, name);
    const fits = (assumptions: Assumptions): boolean =>
      isLive(viewOf(view.file, assuming(assumptions, context)), point.offset) === isWanted;
    const assumptions = assumptionsAbout(view, point.offset, context).find(fits);
    if (!assumptions) return undefined;

    const description = `a build in which ${described(assumptions)}`;
    const key = `${name} ${description}`;
    const newView = (file: Source): Served | undefined => this.newView(file, name, (own) => assuming(assumptions, own));
    if (!this.madeUp.has(key)) this.madeUp.set(key, new Variant(SPARE_SLOT, description, this.scripts, newView));
    return this.madeUp.get(key);
  }

  private forcing(points: readonly Point[]): Variant {
    const byPath = groupBy(points, ({ path }) => path);
    return new Variant(SPARE_SLOT, 'the code that no build has', this.scripts, (file) => {
      const offsets = byPath.get(file.filename)?.map(({ offset }) => offset);
      if (!offsets) return this.chosen.viewOf(file);
      const name = this.nameOfBuildWith(file.filename);
      const view = this.buildNamed(name).viewOf(file);
      return view && served(forcedView(view, this.workspaces.buildFor(file.filename, name).context, offsets));
    });
  }

  /** Nothing for the chosen build, which serves unless `only` keeps the file out of it. */
  private nameOfBuildWith(path: string): string | undefined {
    if (this.chosen.has({ path })) return undefined;
    return this.workspaces.of(path).names.find((name) => this.buildNamed(name).has({ path }));
  }

  private newView(file: Source, name: string | undefined, adapt = (context: Context) => context): Served | undefined {
    if (!isAbsolute(file.filename) || !syntaxOf(file.filename)) return undefined;
    const path = resolve(file.filename);
    const { project, context } = this.workspaces.buildFor(file.filename, name);
    if (project.absenceOf(path)) return served(absentViewOf(file, context));
    const view = project.covers(path) ? viewOf(file, adapt(context)) : undefined;
    for (const included of view?.dependencies ?? []) this.dependOn(included, stampOf(included));
    return view && served(view);
  }

  private dependOn(path: string, stamp: string): void {
    if (this.stamps.has(path)) return;
    this.stamps.set(path, stamp);
    this.onDependency(path);
  }
}

/** That of a build which has the file tells more than that of one which lacks it. */
function firstView(builds: readonly Variant[], path: string): Served | undefined {
  let found: Served | undefined;
  for (const build of builds) {
    const view = build.viewAt(path);
    if (view && !view.isAbsent) return view;
    found ??= view;
  }
  return found;
}
