import { dirname } from 'node:path';
import type { Build } from '../../project/config/build';
import { findConfig } from '../../project/config/names';
import { type EditorOptions, openWorkspace, type Workspace } from './workspace';

const IN_PACKAGES = /[\\/]node_modules[\\/]/;

/** The configurations that an editor meets. A package of a monorepo may have its own, with its own builds. */
export class Workspaces {
  readonly home: Workspace;
  private readonly byConfig = new Map<string | undefined, Workspace>();
  private readonly byPath = new Map<string, Workspace>();
  private readonly byFolder = new Map<string, Workspace>();

  /** `onOpen` is told of each configuration when it has been read. */
  constructor(
    root: string,
    private readonly options: EditorOptions,
    private readonly onOpen: (workspace: Workspace) => void = () => undefined,
  ) {
    this.home = this.open(findConfig(root), root);
  }

  /** Those that files have been asked about so far. */
  get known(): Workspace[] {
    return [...this.byConfig.values()];
  }

  /** That of the configuration nearest to a file, unless the options name one. */
  of(path: string): Workspace {
    let workspace = this.byPath.get(path);
    if (!workspace) this.byPath.set(path, (workspace = this.ofFolder(dirname(path))));
    return workspace;
  }

  /** The build of this name for a file. Where its configuration has none such, it is the one chosen there. */
  buildFor(path: string, name: string | undefined): Build {
    const { builds } = this.of(path);
    return builds.find((build) => build.name === name) ?? builds[0];
  }

  private ofFolder(folder: string): Workspace {
    if (this.options.config !== undefined || IN_PACKAGES.test(`${folder}/`)) return this.home;
    if (!this.byFolder.has(folder)) {
      const config = findConfig(folder);
      const own = config === undefined ? this.home : (this.byConfig.get(config) ?? this.open(config, dirname(config)));
      this.byFolder.set(folder, own);
    }
    return this.byFolder.get(folder)!;
  }

  private open(config: string | undefined, root: string): Workspace {
    const workspace = openWorkspace(root, this.options);
    this.byConfig.set(config, workspace);
    this.onOpen(workspace);
    return workspace;
  }
}
