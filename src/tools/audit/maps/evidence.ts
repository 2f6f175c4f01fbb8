import { groupBy } from '../../../compiler/core/groups';
import { lazy } from '../../../compiler/core/lazy';
import { bisect, type Range, rangeAt, subtract, textOf, touches } from '../../../compiler/core/ranges';
import { type ModuleGraph, targetOf } from '../../../project/graph/graph';
import type { Module } from '../../../project/graph/modules';
import type { BuiltFile } from '../built-files';
import type { Loss } from '../losses';
import { MapFault } from './decode';
import { DriftMeter } from './drift';
import { Origins } from './origins';
import { type Candidate, firstTraceOf, type Part, PartReader, pathsOf } from './parts';

/** A file with less code than this and a map that leads nowhere only passes on what others export. */
const LONGEST_FACADE = 1000;

/** What the source maps of an output say about the losses of a build. Give it each built file, and then ask. */
export class MapEvidence {
  /** For each loss that a map leads into, the built file. */
  readonly leaks = new Map<Loss, string>();
  /** The built files whose code cannot be traced, each with a sentence that says why. */
  readonly gaps = { script: new Map<BuiltFile, string>(), style: new Map<BuiltFile, string>() };
  /** The losses about which some map proves nothing either way. */
  readonly unclear = new Set<Loss>();
  /** The packages that were bundled. */
  private readonly packages = new Set<string>();
  /** How many scripts have a sound map, and the files of the project that the maps list or may list. */
  private readonly traced = { scripts: 0, files: new Set<string>() };
  /** The files amid whose built code there is some that no mapping accounts for. */
  private readonly withBlindSpots = new Set<string>();
  /** The files that have shipped as the build has them. */
  private readonly copied = new Set<string>();
  /** The losses into whose winning branch a map leads. */
  private readonly outdone = new Set<Loss>();
  /** What those import, each with its importer. */
  private readonly expected = lazy(() => {
    const edges = [...this.withBlindSpots].flatMap((path) => this.graph.importsOf(path));
    return new Map(edges.filter(({ isType }) => !isType).map((edge) => [targetOf(edge), edge.source.filename]));
  });
  /** Few built files are asked about, so their maps are read again then. */
  private readonly origins = new Map<BuiltFile, () => Origins>();
  private readonly losses: Map<string, Loss[]>;
  private readonly reader: PartReader;

  /** `others` are the graphs of the other builds. */
  constructor(
    losses: Loss[],
    files: Iterable<string>,
    private readonly graph: ModuleGraph,
    others: ModuleGraph[],
  ) {
    this.losses = groupBy(losses, ({ path }) => path);
    this.reader = new PartReader(files, graph, others, (path) => this.losses.has(path));
  }

  add(file: BuiltFile): void {
    try {
      const map = file.map();
      if (map) this.trace(file, this.reader.partsOf(map, file.text(), { maySample: true }));
      else if (file.code) this.gaps[file.code].set(file, `${file.path} has no source map.`);
    } catch (error) {
      if (!(error instanceof MapFault)) throw error;
      if (file.code) this.gaps[file.code].set(file, `The source map of ${file.path} ${error.message}.`);
    }
  }

  /** A built file that is just what the build makes of these sources accounts for itself, as a perfect map would. */
  addCopy(file: BuiltFile, paths: string[]): void {
    const losses = paths.flatMap((path) => this.losses.get(path) ?? []);
    for (const loss of losses) this.outdone.add(loss);
    for (const path of paths) this.copied.add(path);
    if (file.code === 'script' && losses.length > 0) this.traced.scripts++;
  }

  /** A tool may ship a file of a package as it is, as Next does its polyfills. That holds none of the project's code. */
  excuse(isOfPackage: (file: BuiltFile) => boolean): void {
    if (this.origins.size === 0) return;
    for (const gaps of Object.values(this.gaps))
      for (const file of gaps.keys()) if (isOfPackage(file)) gaps.delete(file);
  }

  /** Whether the maps are sound, and none leads into a loss. */
  showsAbsent(loss: Loss): boolean {
    if (this.leaks.has(loss) || loss.ranges.length === 0 || this.doubtAbout(loss)) return false;
    if (loss.medium === 'script') return this.traced.scripts > 0 && this.gaps.script.size === 0;
    if (loss.medium === 'other') return this.copied.has(loss.path);
    // A stylesheet that no map lists may be a string in a script.
    return (this.traced.files.has(loss.path) || this.copied.has(loss.path)) && this.gaps.style.size === 0;
  }

  /** Why it proves nothing that no map leads into a loss, as a sentence. */
  doubtAbout(loss: Loss): string | undefined {
    const { filename } = this.graph.moduleAt(loss.path).file;
    if (this.unclear.has(loss)) return `A source map does not fit the text of ${filename}.`;
    if (loss.medium !== 'script' || this.traced.scripts === 0) return undefined;
    // A bundler leaves no trace of an import statement, but it does of the package.
    const bundled = loss.packages.find((name) => this.packages.has(name));
    if (bundled) return `The package \`${bundled}\` is in the build, and removed code of ${filename} imports it.`;
    if (loss.winner && !this.outdone.has(loss))
      return `A minifier may have inlined a constant of ${filename}, so that no map shows which value it took.`;
    // When webpack's minifier inlines the only function of a module, that module can vanish from the map.
    const importer = this.traced.files.has(loss.path) ? undefined : this.expected().get(loss.path);
    if (importer !== undefined && loss.kind === 'branch' && hasOwnCode(this.graph.moduleAt(loss.path)))
      return `No source map lists ${filename}, but a minifier may have inlined it into ${importer}.`;
    return undefined;
  }

  /** Whether a map shows that the text at a place comes from a package, or has been put together from live text. */
  explains(file: BuiltFile, offset: number): boolean {
    return this.origins.get(file)?.().explains(offset) ?? false;
  }

  private trace(file: BuiltFile, parts: Part[]): void {
    this.assertSound(file, parts);
    for (const { identity, isSampled, mappings, candidates } of parts) {
      if (mappings.hasBlindSpot) for (const path of pathsOf(identity)) this.withBlindSpots.add(path);
      if (identity.kind === 'package') this.packages.add(identity.name);
      if (isSampled) for (const path of pathsOf(identity)) this.traced.files.add(path);
      else for (const candidate of candidates()) this.judge(candidate, file);
    }
    if (file.code === 'script') this.traced.scripts++;
    const allParts = (): Part[] => this.reader.partsOf(file.map()!, file.text(), { maySample: false });
    this.origins.set(
      file,
      lazy(() => new Origins(file, allParts())),
    );
  }

  private assertSound(file: BuiltFile, parts: Part[]): void {
    if (parts.length === 0 && file.text().replace(/\/[/*]# sourceMappingURL=.*/, '').length > LONGEST_FACADE)
      throw new MapFault('is empty');
    const meter = new DriftMeter(file.text());
    for (const part of file.code === 'style' ? [] : parts) {
      const text = part.identity.kind === 'package' ? undefined : this.reader.textOf(part);
      if (text) meter.add(part.mappings, text);
    }
    if (meter.hasDrifted) throw new MapFault('was made for another text');
    const isOfProject = parts.some((part) => part.identity.kind !== 'other' || firstTraceOf(part));
    if (!isOfProject && parts.some(({ name }) => !isToolsOwn(name))) throw new MapFault('leads to none of the sources');
  }

  /** A loss has leaked if all readings that fit lead into it, and is absent from this file if none does. */
  private judge({ path, traces }: Candidate, file: BuiltFile): void {
    if (traces.length > 0) this.traced.files.add(path);
    const sorted = traces.map(({ offsets }) => offsets.toSorted((a, b) => a - b));
    for (const loss of this.losses.get(path) ?? []) {
      const entering = (ranges: Range[]): number[][] =>
        sorted.filter((offsets) => ranges.some((range) => hasOffsetIn(offsets, range)));
      const entered = loss.kind === 'branch' ? entering(loss.ranges) : sorted;
      if (loss.winner && entering(loss.winner).length > 0) this.outdone.add(loss);
      const isUnclear =
        traces.length === 0 || traces.some(({ unclear }) => loss.ranges.some((range) => touches(unclear, range)));
      if (entered.length > 0 && entered.length === traces.length)
        this.leaks.set(loss, this.leaks.get(loss) ?? file.path);
      else if (entered.length > 0 || isUnclear) this.unclear.add(loss);
    }
  }
}

/** Whether the live text has a call, a function or an assignment. Imports, exports of names and most types have none. */
function hasOwnCode({ live, comments }: Module): boolean {
  return /[(=]/.test(textOf(live.text, subtract({ start: 0, end: live.text.length }, comments()), ' '));
}

function hasOffsetIn(offsets: number[], range: Range): boolean {
  const first = offsets[bisect(offsets.length, (index) => offsets[index]! >= range.start)];
  return first !== undefined && rangeAt([range], first) !== undefined;
}

/** Such as `webpack/runtime/global`, `\0rolldown/runtime.js` or `<define:process>`. */
function isToolsOwn(name: string): boolean {
  return /\0|^<|\b(?:webpack|rspack|turbopack|rolldown|vite)[/\]]|\[turbopack\]/.test(name);
}
