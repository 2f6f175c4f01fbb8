import { basename } from 'node:path';
import { blank } from '../../compiler/5-text/outputs';
import { groupBy } from '../../compiler/core/groups';
import type { ModuleGraph } from '../../project/graph/graph';
import type { Module } from '../../project/graph/modules';
import type { BuiltFile } from './built-files';

/** Finds the built files that are just what the build makes of one source, as in a community edition. They need no map. */
export class Copies {
  private readonly byLength: Map<number, Module[]>;
  private readonly byName: Map<string, string[]>;

  /** `live` are the sources that the build has, and `paths` those with its tests, which may be published too. */
  constructor(
    live: Module[],
    paths: string[],
    private readonly graph: ModuleGraph,
  ) {
    this.byLength = groupBy(live, (module) => module.live.text.length);
    this.byName = groupBy(paths, (path) => basename(path));
  }

  /** The real paths of the sources that a built file is the result of. It may have been given another name. */
  sourcesOf(file: BuiltFile): string[] {
    const text = file.text();
    const namesakes = (this.byName.get(basename(file.path)) ?? []).map((path) => this.graph.moduleAt(path));
    return [...namesakes, ...(this.byLength.get(text.length) ?? [])]
      .filter(
        ({ live, applied, fault }) => !fault && (live.text === text || (applied && blank(applied.edits).text === text)),
      )
      .map(({ path }) => path);
  }
}
