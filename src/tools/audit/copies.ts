import { basename } from 'node:path';
import { blank } from '../../compiler/5-text/outputs';
import { groupBy } from '../../compiler/core/groups';
import type { ModuleGraph } from '../../project/graph/graph';
import type { Module } from '../../project/graph/modules';
import { type BuiltFile, NO_CODE } from './built-files';
import type { Loss } from './losses';

/** Finds the built files that are just what the build makes of one source, as in a community edition. */
export class Copies {
  hasDeclarations = false;
  /** The sources whose results have shipped, and the built files that are the result of none. */
  private readonly copied = new Set<string>();
  private readonly otherNames = new Set<string>();
  private hasOtherCode = false;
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

  /** Returns whether the file is the result of a source. */
  add(file: BuiltFile): boolean {
    const sources = this.sourcesOf(file);
    for (const path of sources) this.copied.add(path);
    if (sources.length > 0) return true;
    this.otherNames.add(basename(file.path));
    this.hasOtherCode ||= file.isScript || !NO_CODE.test(file.path);
    this.hasDeclarations ||= /\.d\.[cm]?ts$/.test(file.path);
    return false;
  }

  /** Where all built code is the result of sources, there is no room for any that the build removes. */
  showAbsent({ path, medium }: Loss): boolean {
    if (this.hasOtherCode || this.copied.size === 0 || this.otherNames.has(basename(path))) return false;
    return medium !== 'other' || this.copied.has(path) || this.otherNames.size === 0;
  }

  /** A result may have been given another name. */
  private sourcesOf(file: BuiltFile): string[] {
    const text = file.text();
    const namesakes = (this.byName.get(basename(file.path)) ?? []).map((path) => this.graph.moduleAt(path));
    return [...namesakes, ...(this.byLength.get(text.length) ?? [])]
      .filter(
        ({ live, applied, fault }) => !fault && (live.text === text || (applied && blank(applied.edits).text === text)),
      )
      .map(({ path }) => path);
  }
}
