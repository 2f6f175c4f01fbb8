import type { Build, Builds } from '../config/build';
import type { Input } from '../files/input';
import { ProjectFiles } from './files';
import { ModuleGraph } from './graph';
import { Modules } from './modules';
import { orphansOf } from './orphans';

/** The module graphs of a project, one for each build. They share what does not depend on the build. */
export class Graphs {
  readonly files: ProjectFiles;
  readonly modules: Modules;
  private readonly graphs = new Map<Build, ModuleGraph>();
  private readonly orphans = new Map<Build, Set<string>>();

  /** All but `builds` is for `ProjectFiles`. */
  constructor(
    private readonly builds: Builds,
    named: Input[],
    built?: string[],
    start?: string,
  ) {
    this.files = new ProjectFiles(builds.chosen.project, named, built, start);
    this.modules = new Modules(this.files);
  }

  of(build: Build): ModuleGraph {
    if (!this.graphs.has(build)) this.graphs.set(build, new ModuleGraph(build, this.files, this.modules));
    return this.graphs.get(build)!;
  }

  othersThan(build: Build): ModuleGraph[] {
    return this.builds
      .all()
      .filter(({ name }) => name !== build.name)
      .map((other) => this.of(other));
  }

  /** Whether a file counts in a build: it is not absent, and `entry` does not show it to be an orphan. */
  isPartOf(build: Build, path: string): boolean {
    const graph = this.of(build);
    return !graph.isAbsent(path) && !(graph.entries() && this.orphansIn(build).has(path));
  }

  orphansIn(build: Build): Set<string> {
    if (!this.orphans.has(build)) this.orphans.set(build, orphansOf(this.of(build), this.othersThan(build)));
    return this.orphans.get(build)!;
  }
}
