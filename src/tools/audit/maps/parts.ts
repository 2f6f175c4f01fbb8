import { lazy } from '../../../compiler/core/lazy';
import { safeName } from '../../../project/copy/location';
import { sourceOnDisk } from '../../../project/files/read';
import type { ModuleGraph } from '../../../project/graph/graph';
import type { MapSource } from './decode';
import { Lines } from './lines';
import { type Mappings, readMap } from './mappings';
import { traceOfMovedLines } from './moved-lines';
import { type Identity, SourceNames } from './names';
import { type Trace, tracesOf } from './readings';

/** A file of the project that a source of a map is or may be, with the readings that fit. */
export interface Candidate {
  path: string;
  traces: Trace[];
}

/** The part of a built file that comes from one source of its map. */
export interface Part extends MapSource {
  identity: Identity;
  /** It cannot be a file that loses something, so `mappings` are only a sample. */
  isSampled: boolean;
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

  partsOf(map: { path: string; json: string }, builtText: string, { maySample }: { maySample: boolean }): Part[] {
    const parts = readMap(map.json, builtText, (source) => {
      const identity = this.names.identify(source.name, map.path);
      return { ...source, identity, isSampled: maySample && !pathsOf(identity).some(this.hasLosses) };
    });
    return parts.map((part) => ({ ...part, candidates: lazy(() => this.candidatesFor(part)) }));
  }

  /** The text that a part's mappings most likely count in. */
  textOf(part: Part): Lines | undefined {
    const { content, identity, isSampled } = part;
    if (content !== undefined) return new Lines(content);
    if (isSampled && identity.kind === 'file') return new Lines(this.graph.moduleAt(identity.path).file.text);
    return firstTraceOf(part)?.text;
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

export function firstTraceOf(part: Part): Trace | undefined {
  return part.candidates().flatMap(({ traces }) => traces)[0];
}

/** The files of the project that a source of a map may be. */
export function pathsOf(identity: Identity): string[] {
  if (identity.kind === 'package') return [];
  return identity.kind === 'file' ? [identity.path] : identity.namesakes;
}
