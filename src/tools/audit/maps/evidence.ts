import { relative } from 'node:path';
import { groupBy } from '../../../compiler/core/groups';
import { lazy } from '../../../compiler/core/lazy';
import { bisect, type Range, rangeAt, touches } from '../../../compiler/core/ranges';
import type { ModuleGraph } from '../../../project/graph/graph';
import type { Module } from '../../../project/graph/modules';
import type { BuiltFile } from '../built-files';
import type { Loss } from '../losses';
import { MapFault } from './decode';
import { Doubts } from './blind-spots';
import { DriftMeter } from './drift';
import { packageFolderOf } from './names';
import { Origins } from './origins';
import { type Candidate, firstTraceOf, type Part, PartReader, pathsOf } from './parts';
import { isToolsChunk, isToolsOwn } from './tools-own';

/** A file with less code than this and a map that leads nowhere only passes on what others export. */
const LONGEST_FACADE = 1000;

/** A drift shows in most of a file, so this many of its sources, evenly spread, are enough to measure it. */
const MOST_METERED = 500;

/** What the source maps of an output say about the losses of a build. Give it each built file, and then ask. */
export class MapEvidence {
  /** For each loss that a map leads into, the built file. */
  readonly leaks = new Map<Loss, string>();
  /** The built files whose code cannot be traced, each with a sentence that says why. */
  readonly gaps = { script: new Map<BuiltFile, string>(), style: new Map<BuiltFile, string>() };
  readonly doubts: Doubts;
  /** How many scripts have a sound map. */
  private tracedScripts = 0;
  /** The files that have shipped as the build has them. */
  private readonly copied = new Set<string>();
  /** Few built files are asked about, so their maps are read again then. */
  private readonly origins = new Map<BuiltFile, () => Origins>();
  private readonly losses: Map<string, Loss[]>;
  private readonly reader: PartReader;

  /** `files` are all that a map may name, and `others` the graphs of the other builds. */
  constructor(losses: Loss[], live: Module[], files: Iterable<string>, graph: ModuleGraph, others: ModuleGraph[]) {
    this.doubts = new Doubts(losses, live, graph);
    this.losses = groupBy(losses, ({ path }) => path);
    this.reader = new PartReader(files, graph, others, (path) => this.losses.has(path));
  }

  get hasSeenScripts(): boolean {
    return this.tracedScripts > 0 || this.gaps.script.size > 0;
  }

  add(file: BuiltFile): void {
    this.doubts.add(file);
    try {
      const map = file.map();
      if (map) this.trace(file, this.reader.partsOf(map, file.text(), { maySample: true }));
      else if (file.code && !isToolsChunk(file)) this.gaps[file.code].set(file, `${file.path} has no source map.`);
    } catch (error) {
      if (!(error instanceof MapFault)) throw error;
      if (file.code && !isToolsChunk(file))
        this.gaps[file.code].set(file, `The source map of ${file.path} ${error.message}.`);
    }
  }

  /** A built file that is just what the build makes of these sources accounts for itself, as a perfect map would. */
  addCopy(file: BuiltFile, paths: string[]): void {
    const losses = paths.flatMap((path) => this.losses.get(path) ?? []);
    for (const loss of losses) this.doubts.outdone.add(loss);
    for (const path of paths) {
      this.copied.add(path);
      this.doubts.listed.add(path);
    }
    if (file.code === 'script' && losses.length > 0) this.tracedScripts++;
  }

  /** A tool may ship a file of a package as it is, as Next does its polyfills. That holds none of the project's code. */
  excuse(isOfPackage: (file: BuiltFile) => boolean): void {
    if (this.origins.size === 0) return;
    for (const gaps of Object.values(this.gaps))
      for (const file of gaps.keys()) if (isOfPackage(file)) gaps.delete(file);
  }

  /** Whether the maps are sound, and none leads into a loss. */
  showsAbsent(loss: Loss): boolean {
    if (this.leaks.has(loss) || loss.ranges.length === 0 || this.doubts.about(loss)) return false;
    if (loss.medium === 'script') return this.tracedScripts > 0 && this.gaps.script.size === 0;
    if (loss.medium === 'other') return this.copied.has(loss.path);
    // A stylesheet that no map lists may be a string in a script.
    return this.doubts.listed.has(loss.path) && this.gaps.style.size === 0;
  }

  /** Whether a map shows that the text at a place comes from a package, or has been put together from live text. */
  explains(file: BuiltFile, offset: number): boolean {
    return this.origins.get(file)?.().explains(offset) ?? false;
  }

  private trace(file: BuiltFile, parts: Part[]): void {
    this.assertSound(file, parts);
    const { doubts } = this;
    for (const part of parts.flatMap((each) => this.reader.resolved(each))) {
      const { identity, isSampled, mappings, candidates } = part;
      if (mappings.hasBlindSpot) for (const path of pathsOf(identity)) doubts.withBlindSpots.add(path);
      if (identity.kind === 'package') doubts.packages.add(identity.name);
      if (part.opaque !== undefined) this.doubtPackageOf(part.opaque);
      else if (isSampled) for (const path of pathsOf(identity)) doubts.listed.add(path);
      else for (const candidate of candidates()) this.judge(candidate, file);
    }
    if (file.code === 'script') this.tracedScripts++;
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
    const own = file.code === 'style' ? [] : parts.filter(({ identity }) => identity.kind !== 'package');
    for (let index = 0; index < own.length; index += Math.ceil(own.length / MOST_METERED)) {
      const part = own[index]!;
      const text = this.reader.textOf(part);
      if (text) meter.add(part.mappings, text);
    }
    if (meter.hasDrifted) throw new MapFault('was made for another text');
    const isOfProject = parts.some((part) => part.identity.kind !== 'other' || firstTraceOf(part));
    if (!isOfProject && parts.some((part) => !isToolsOwn(part.name) && !this.reader.builtFileBehind(part)))
      throw new MapFault('leads to none of the sources');
  }

  private doubtPackageOf(built: string): void {
    const folder = packageFolderOf(built);
    for (const [path, losses] of this.losses)
      if (packageFolderOf(path) === folder)
        for (const loss of losses) this.doubts.behindBuiltFiles.set(loss, relative('.', built));
  }

  /** A loss has leaked if all readings that fit lead into it, and is absent from this file if none does. */
  private judge({ path, traces }: Candidate, file: BuiltFile): void {
    if (traces.length > 0) this.doubts.listed.add(path);
    const sorted = traces.map(({ offsets }) => offsets.toSorted((a, b) => a - b));
    for (const loss of this.losses.get(path) ?? []) {
      const entering = (ranges: Range[]): number[][] =>
        sorted.filter((offsets) => ranges.some((range) => hasOffsetIn(offsets, range)));
      const entered = loss.kind === 'branch' ? entering(loss.ranges) : sorted;
      if (loss.winner && entering(loss.winner).length > 0) this.doubts.outdone.add(loss);
      const isUnclear =
        traces.length === 0 || traces.some(({ unclear }) => loss.ranges.some((range) => touches(unclear, range)));
      if (entered.length > 0 && entered.length === traces.length)
        this.leaks.set(loss, this.leaks.get(loss) ?? file.path);
      else if (entered.length > 0 || isUnclear) this.doubts.unfit.add(loss);
    }
  }
}

function hasOffsetIn(offsets: number[], range: Range): boolean {
  const first = offsets[bisect(offsets.length, (index) => offsets[index]! >= range.start)];
  return first !== undefined && rangeAt([range], first) !== undefined;
}
