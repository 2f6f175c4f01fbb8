import { basename } from 'node:path';
import { lazy } from '../../../compiler/core/lazy';
import { safeName } from '../../../project/copy/location';
import { hasMapLink, withoutMapLink } from '../../../project/files/earlier-map';
import { fileAt } from '../../../project/files/input';
import { isInside } from '../../../project/files/paths';
import { sourceOnDisk } from '../../../project/files/read';
import type { ModuleGraph } from '../../../project/graph/graph';
import { BuiltFile } from '../built-files';
import { MapFault, type MapSource } from './decode';
import { Lines } from './lines';
import { type Mappings, readMap } from './mappings';
import { traceOfMovedLines } from './moved-lines';
import { type Identity, SourceNames } from './names';
import { type Trace, tracesOf } from './readings';

const DEEPEST_CHAIN = 4;

/** A file of the project that a source of a map is or may be, with the readings that fit. */
export interface Candidate {
  path: string;
  traces: Trace[];
}

/** The part of a built file that comes from one source of its map. */
export interface Part extends MapSource {
  identity: Identity;
  mappings: Mappings;
  candidates(): Candidate[];
}

/** Cuts built files into parts, and finds the files of the project behind them. */
export class PartReader {
  private readonly names: SourceNames;

  /** `others` are the graphs of the other builds, in whose copy a wrong edition may have been made. */
  constructor(
    files: Iterable<string>,
    private readonly graph: ModuleGraph,
    private readonly others: ModuleGraph[],
    private readonly hasLosses: (path: string) => boolean,
  ) {
    this.names = new SourceNames(files, graph.files.folder);
  }

  partsOf(map: { path: string; json: string }, builtText: string): Part[] {
    const parts = readMap(map.json, builtText);
    return this.withCandidates(parts.map((part) => ({ ...part, identity: this.names.identify(part.name, map.path) })));
  }

  /** Whether a part may come from a file that loses something. */
  mayLose({ identity }: Part): boolean {
    if (identity.kind === 'package') return false;
    return (identity.kind === 'file' ? [identity.path] : identity.namesakes).some(this.hasLosses);
  }

  /** The path of a part's source, if that has itself been built from a package's sources, as its `dist` is. */
  private builtFileBehind({ identity }: Part): string | undefined {
    if (identity.kind === 'package') return undefined;
    const { files } = this.graph;
    const { path } = identity;
    if (path === undefined || this.hasLosses(path) || !isInside(files.root, path)) return undefined;
    if (files.isGenerated(path)) return path;
    const { applied, file } = this.graph.moduleAt(path);
    return !applied && hasMapLink(file.text) ? path : undefined;
  }

  /** A part, or in its place the parts of the built file that it comes from, as far as they are in it. */
  resolved(part: Part, depth = 0): Part[] {
    const path = this.builtFileBehind(part);
    // What `--out-dir` has written is known by its text.
    if (path === undefined || (part.identity.kind === 'other' && part.candidates().some(({ traces }) => traces[0])))
      return [part];
    const file = new BuiltFile(fileAt(path, basename(path)), new Map());
    try {
      // Without the text in the map, nothing shows that the file on disk is still the one that was bundled.
      const isSame =
        part.content !== undefined && withoutMapLink(part.content).trim() === withoutMapLink(file.text()).trim();
      const map = isSame && depth < DEEPEST_CHAIN ? file.map() : undefined;
      if (!map) return [part];
      const lines = new Lines(file.text());
      const shipped = new Set(
        part.mappings.lines.map((line, index) => lines.tokenAt(line, part.mappings.columns[index]!)),
      );
      return this.withCandidates(this.partsOf(map, file.text()).map((inner) => within(inner, shipped)))
        .filter(({ mappings }) => mappings.built.length > 0)
        .flatMap((inner) => this.resolved(inner, depth + 1));
    } catch (error) {
      if (error instanceof MapFault) return [part];
      throw error;
    }
  }

  private withCandidates(parts: Omit<Part, 'candidates'>[]): Part[] {
    return parts.map((part) => ({ ...part, candidates: lazy(() => this.candidatesFor(part)) }));
  }

  private candidatesFor({ mappings, content, identity }: Omit<Part, 'candidates'>): Candidate[] {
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
        traces.length === 0 && content !== undefined && content !== module.file.text && this.hasLosses(path);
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
}

/** A part with only the mappings at these offsets of its built file. */
function within(part: Part, offsets: Set<unknown>): Part {
  const { built, lines, columns } = part.mappings;
  const isKept = (_: number, index: number): boolean => offsets.has(built[index]);
  const mappings = {
    built: built.filter(isKept),
    lines: lines.filter(isKept),
    columns: columns.filter(isKept),
  };
  return { ...part, mappings };
}
