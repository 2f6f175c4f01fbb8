import { bisect, rangeAt, touches } from '../../../compiler/core/ranges';
import { safeName } from '../../../project/copy/location';
import { sourceOnDisk } from '../../../project/files/read';
import type { ModuleGraph } from '../../../project/graph/graph';
import type { BuiltFile } from '../built-files';
import type { Loss } from '../losses';
import { MapFault } from './decode';
import { Lines } from './lines';
import { DriftMeter, type MappedSource, readMap } from './mappings';
import { traceOfMovedLines } from './moved-lines';
import { type Identity, SourceNames } from './names';
import { type Trace, tracesOf } from './readings';

/** A file with less code than this and a map that leads nowhere only passes on what others export. */
const LONGEST_FACADE = 1000;
/** A text belongs to the last mapping before it, if that is no further away than this. */
const LONGEST_TOKEN = 200;

/** What the source maps of an output say about the losses of a build. Give it each built file, and then ask. */
export class MapEvidence {
  /** For each loss that a map leads into, the built file. */
  readonly leaks = new Map<Loss, string>();
  /** Why some built code cannot be traced, as a sentence about each file. */
  readonly gaps = { script: [] as string[], style: [] as string[] };
  /** The packages that were bundled. */
  readonly packages = new Set<string>();
  /** The losses about which some map proves nothing either way. */
  readonly unclear = new Set<Loss>();
  private readonly traced = { script: 0, files: new Set<string>() };
  /** For each built file, the mappings that show its text there to be innocent, and all others. */
  private readonly origins = new Map<string, { offsets: number[]; innocent: Set<number> }>();
  private readonly losses = new Map<string, Loss[]>();
  private readonly names: SourceNames;

  /** `others` are the graphs of the other builds, in whose copy a wrong edition may have been made. */
  constructor(
    losses: Loss[],
    files: Iterable<string>,
    private readonly graph: ModuleGraph,
    private readonly others: ModuleGraph[],
  ) {
    for (const loss of losses) {
      if (!this.losses.has(loss.path)) this.losses.set(loss.path, []);
      this.losses.get(loss.path)!.push(loss);
    }
    this.names = new SourceNames(files, graph.files.folder);
  }

  add(file: BuiltFile): void {
    try {
      const map = file.map();
      if (map) this.trace(file, readMap(map.json, file.text()), map.path);
      else if (file.code) this.gaps[file.code].push(`${file.path} has no source map.`);
    } catch (error) {
      if (!(error instanceof MapFault)) throw error;
      if (file.code) this.gaps[file.code].push(`The source map of ${file.path} ${error.message}.`);
    }
  }

  /** Whether the maps are sound, and none leads into a loss. */
  showsAbsent(loss: Loss): boolean {
    if (this.leaks.has(loss) || this.unclear.has(loss) || loss.ranges.length === 0) return false;
    // A bundler leaves no trace of an import statement, but it does of the package.
    if (loss.packages.some((name) => this.packages.has(name))) return false;
    if (loss.medium === 'script') return this.traced.script > 0 && this.gaps.script.length === 0;
    // A stylesheet that no map lists may be a string in a script.
    return loss.medium === 'style' && this.traced.files.has(loss.path) && this.gaps.style.length === 0;
  }

  /** Whether a map shows that the text at a place comes from a package, or has been put together from live text. */
  explains(file: BuiltFile, offset: number): boolean {
    const { offsets = [], innocent } = this.origins.get(file.path) ?? {};
    const last = offsets[bisect(offsets.length, (index) => offsets[index]! > offset) - 1];
    return (
      last !== undefined &&
      offset - last < LONGEST_TOKEN &&
      innocent!.has(last) &&
      !/[\n;]/.test(file.text().slice(last, offset))
    );
  }

  private trace(file: BuiltFile, sources: MappedSource[], mapPath: string): void {
    const used = sources.filter(({ mappings }) => mappings.built.length > 0);
    if (used.length === 0 && file.text().replace(/\/[/*]# sourceMappingURL=.*/, '').length > LONGEST_FACADE)
      throw new MapFault('is empty');
    const identified = used.map((source) => ({ source, identity: this.names.identify(source.name, mapPath) }));
    const readings = identified.map(({ source, identity }) => ({
      source,
      identity,
      files: this.filesBehind(source, identity),
    }));

    const meter = new DriftMeter(file.text());
    const innocent = new Set<number>();
    for (const { source, identity, files } of readings) {
      const text =
        files.find(({ traces }) => traces[0])?.traces[0]!.text ?? (source.content && new Lines(source.content));
      if (text && identity.kind !== 'package' && file.code !== 'style') meter.add(source.mappings, text);
      for (const offset of innocentIn(source, identity, files.some(({ traces }) => traces[0]) ? text : undefined, file))
        innocent.add(offset);
    }
    if (meter.hasDrifted) throw new MapFault('was made for another text');
    const isOfProject = readings.some(
      ({ identity, files }) => identity.kind !== 'other' || files.some(({ traces }) => traces[0]),
    );
    if (!isOfProject && readings.some(({ source }) => !isToolsOwn(source.name)))
      throw new MapFault('leads to none of the sources');

    for (const { identity, files } of readings) {
      if (identity.kind === 'package') this.packages.add(identity.name);
      for (const { path, traces } of files) this.judge(path, traces, file);
    }
    if (file.code === 'script') this.traced.script++;
    const offsets = used.flatMap(({ mappings }) => mappings.built).sort((a, b) => a - b);
    this.origins.set(file.path, { offsets, innocent });
  }

  /** The files of the project that a source of a map is or may be, each with the readings that fit. */
  private filesBehind({ mappings, content }: MappedSource, identity: Identity): { path: string; traces: Trace[] }[] {
    if (identity.kind === 'package') return [];
    const tracesIn = (path: string, text: string | undefined, copy?: string): Trace[] => {
      const module = this.graph.moduleAt(path);
      const graphs = [this.graph, ...this.others];
      const ofCopy = graphs.filter(({ build }) => copy === safeName(build.name ?? 'default'));
      const versions = module.applied ? (ofCopy.length > 0 ? ofCopy : graphs).map((graph) => graph.moduleAt(path)) : [];
      return tracesOf(mappings, text, module, versions, ofCopy.length > 0);
    };
    if (identity.kind === 'file') {
      const { path, copy } = identity;
      const traces = tracesIn(path, content, copy);
      const module = this.graph.moduleAt(path);
      // Where the text is the file's own and does not fit, it is the mappings that are wrong.
      const isRewritten =
        traces.length === 0 && content !== undefined && content !== module.file.text && this.losses.has(path);
      const moved = isRewritten ? traceOfMovedLines(mappings, content, module) : undefined;
      return [{ path, traces: moved ? [moved] : traces }];
    }

    // A file that `--out-dir` has written is known by its text. Another of the same name may be a compiled form of ours.
    const text = content ?? (identity.path && sourceOnDisk(identity.path)?.text);
    const namesakes = identity.namesakes.map((path) => ({
      path,
      traces: text === undefined ? [] : tracesIn(path, text),
    }));
    const fitting = namesakes.filter(({ traces }) => traces[0]);
    return fitting.length === 1 ? fitting : namesakes.map(({ path }) => ({ path, traces: [] }));
  }

  /** A loss has leaked if all readings that fit lead into it, and is absent from this file if none does. */
  private judge(path: string, traces: Trace[], file: BuiltFile): void {
    if (traces.length > 0) this.traced.files.add(path);
    const sorted = traces.map(({ offsets }) => offsets.toSorted((a, b) => a - b));
    for (const loss of this.losses.get(path) ?? []) {
      const entered = sorted.filter(
        (offsets) => loss.kind !== 'branch' || loss.ranges.some((range) => hasOffsetIn(offsets, range)),
      );
      const isUnclear =
        traces.length === 0 || traces.some(({ unclear }) => loss.ranges.some((range) => touches(unclear, range)));
      if (entered.length > 0 && entered.length === traces.length)
        this.leaks.set(loss, this.leaks.get(loss) ?? file.path);
      else if (entered.length > 0 || isUnclear) this.unclear.add(loss);
    }
  }
}

function hasOffsetIn(offsets: number[], range: { start: number; end: number }): boolean {
  const first = offsets[bisect(offsets.length, (index) => offsets[index]! >= range.start)];
  return first !== undefined && rangeAt([range], first) !== undefined;
}

/** Such as `webpack/runtime/global`, `\0rolldown/runtime.js` or `<define:process>`. */
function isToolsOwn(name: string): boolean {
  return /\0|^<|\b(?:webpack|rspack|turbopack|rolldown|vite)[/\]]|\[turbopack\]/.test(name);
}

/**
 * The mappings at which the built text may look like a loss by chance: in a package, in a stylesheet, whose names Sass
 * composes, and at a string, which a minifier may have joined to the next. At a name of ours it may be an inlined constant.
 */
function innocentIn(
  { mappings }: MappedSource,
  identity: Identity,
  text: Lines | '' | undefined,
  file: BuiltFile,
): number[] {
  if (identity.kind === 'package') return mappings.built;
  if (!text) return [];
  return mappings.built.filter((_, index) => {
    const offset = text.tokenAt(mappings.lines[index]!, mappings.columns[index]!);
    return file.code === 'style' || (typeof offset === 'number' && `"'\``.includes(text.text[offset]!));
  });
}
