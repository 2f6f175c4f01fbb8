import { type Place, Source } from '../../compiler/core/source';
import { buildOf } from '../../project/config/build';
import type { Project } from '../../project/config/project';
import { identityOf } from '../../project/files/identity';
import { isInside, slashed } from '../../project/files/paths';
import { closureOf, type ModuleGraph, targetOf } from '../../project/graph/graph';
import { Graphs } from '../../project/graph/graphs';
import type { RawReader } from './raw-readers';

/** Finds a file in which a raw reader would meet what the build does not have. */
export class BypassFinder {
  private readonly graphs: Graphs;
  private readonly graph: ModuleGraph;

  /** `root` is the host's, and `wasBundled` tells of a real path whether the file has passed through a plugin of ours. */
  constructor(
    project: Project,
    private readonly root: string,
    private readonly wasBundled: (path: string) => boolean,
  ) {
    const build = buildOf(project);
    this.graphs = new Graphs({ chosen: build, named: [], all: () => [] }, [], [], root);
    this.graph = this.graphs.of(build);
  }

  /** For a tool that may read any file of the project. */
  inProject(reader: RawReader): Place | undefined {
    const { files, build } = this.graph;
    const root = identityOf(this.root);
    const isMet = (path: string): boolean =>
      !reader.isBesideBundle ||
      (!this.wasBundled(path) && !this.graphs.orphansIn(build).has(path) && !this.graph.isAbsent(path));
    const paths = files
      .all()
      .filter((path) => isInside(root, path) && (!files.isTest(path) || path.includes('.stories.')));
    return this.first(reader, paths, isMet);
  }

  /** For a tool that reads what a file imports, however indirectly. With `names`, only the imports of one of those count. */
  amongImports(reader: RawReader, importer: string, names?: ReadonlySet<string>): Place | undefined {
    const edges = this.graph
      .importsOf(identityOf(importer))
      .filter((edge) => !names || edge.names?.().some(({ name }) => names.has(name)));
    const starts = edges.flatMap((edge) => targetOf(edge) ?? []);
    return this.first(reader, [...closureOf(starts, this.graph.liveTargets)], () => true);
  }

  private first(reader: RawReader, paths: string[], isMet: (path: string) => boolean): Place | undefined {
    for (const path of paths.filter((each) => reader.files.test(slashed(each)))) {
      const place = this.lossIn(path, reader);
      if (place && isMet(path)) return place;
    }
    return undefined;
  }

  private lossIn(path: string, { text: telling = /\S/ }: RawReader): Place | undefined {
    const { file, applied } = this.graph.moduleAt(path);
    if (this.graph.isAbsent(path)) return telling.test(file.text) ? { source: file, offset: 0 } : undefined;
    const { expanded = new Source('', path), drops = [] } = applied?.edits ?? {};
    const drop = drops.find(
      ({ kind, start, end }) => kind !== 'directive' && telling.test(expanded.text.slice(start, end)),
    );
    return drop && { source: expanded, offset: drop.start + expanded.text.slice(drop.start, drop.end).search(/\S/) };
  }
}
