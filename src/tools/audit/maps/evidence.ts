import { groupBy } from '../../../compiler/core/groups';
import { bisect, type Range, rangeAt, touches } from '../../../compiler/core/ranges';
import type { ModuleGraph } from '../../../project/graph/graph';
import type { BuiltFile } from '../built-files';
import type { Loss } from '../losses';
import { MapFault } from './decode';
import { type Candidate, PartReader } from './parts';

/** What the source maps of an output say about the losses of a build. Give it each built file, and then ask. */
export class MapEvidence {
  /** For each loss that a map leads into, the built file. */
  readonly leaks = new Map<Loss, string>();
  /** For each script whose map cannot be used, a sentence that says why. */
  readonly faults: string[] = [];
  /** A script that has no such map. */
  untraced: string | undefined;
  /** The losses in a file that some map does not fit. */
  readonly unfit = new Set<Loss>();
  /** The files that lose something and that a map leads into. */
  readonly listed = new Set<string>();
  /** No built file has a map that can be used. */
  isEmpty = true;
  private readonly losses: Map<string, Loss[]>;
  private readonly reader: PartReader;

  /** `files` are all that a map may name, and `others` the graphs of the other builds. */
  constructor(losses: Loss[], files: Iterable<string>, graph: ModuleGraph, others: ModuleGraph[]) {
    this.losses = groupBy(losses, ({ path }) => path);
    this.reader = new PartReader(files, graph, others, (path) => this.losses.has(path));
  }

  add(file: BuiltFile): void {
    try {
      const map = file.map();
      const parts = map && this.reader.partsOf(map, file.text());
      if (!parts?.length && file.isScript) this.untraced ??= file.path;
      if (!parts?.length) return;
      for (const part of parts.flatMap((each) => this.reader.resolved(each)))
        if (this.reader.mayLose(part)) for (const candidate of part.candidates()) this.judge(candidate, file);
      this.isEmpty = false;
    } catch (error) {
      if (!(error instanceof MapFault)) throw error;
      if (!file.isScript) return;
      this.untraced ??= file.path;
      this.faults.push(`The source map of ${file.path} ${error.message}.`);
    }
  }

  /** A loss has leaked if all readings that fit lead into it. */
  private judge({ path, traces }: Candidate, file: BuiltFile): void {
    if (traces.length > 0) this.listed.add(path);
    const sorted = traces.map(({ offsets }) => offsets.toSorted((a, b) => a - b));
    for (const loss of this.losses.get(path) ?? []) {
      const enters = (offsets: number[]): boolean => loss.ranges.some((range) => hasOffsetIn(offsets, range));
      const entered = loss.kind === 'branch' ? sorted.filter(enters) : sorted;
      const isUnclear =
        traces.length === 0 || traces.some(({ unclear }) => loss.ranges.some((range) => touches(unclear, range)));
      if (entered.length > 0 && entered.length === traces.length)
        this.leaks.set(loss, this.leaks.get(loss) ?? file.path);
      else if (entered.length > 0 || isUnclear) this.unfit.add(loss);
    }
  }
}

function hasOffsetIn(offsets: number[], range: Range): boolean {
  const first = offsets[bisect(offsets.length, (index) => offsets[index]! >= range.start)];
  return first !== undefined && rangeAt([range], first) !== undefined;
}
