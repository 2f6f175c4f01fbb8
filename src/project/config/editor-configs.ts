import { dirname } from 'node:path';
import { identityOf } from '../files/identity';
import { isInPackages } from '../files/paths';
import type { Build } from './build';
import { findConfig } from './names';
import { type EditorOptions, openWorkspace, type Workspace } from './editor-builds';

/** The configurations that the files of one program stand under. A package of a monorepo may have its own, with its own builds. */
export class Workspaces {
  private readonly homeConfig: string | undefined;
  private readonly byConfig = new Map<string | undefined, Workspace>();
  private readonly byPath = new Map<string, Workspace>();
  private readonly configs = new Map<string, string | undefined>();

  /** `onOpen` is told of each configuration when it has been read. */
  constructor(
    private readonly root: string,
    private readonly options: EditorOptions,
    private readonly onOpen: (workspace: Workspace, startOfReading: number) => void = () => undefined,
  ) {
    this.homeConfig = findConfig(root);
  }

  /** That of the root. */
  get home(): Workspace {
    return this.opened(undefined);
  }

  /** Those that have been asked about so far. */
  get known(): Workspace[] {
    return [...this.byConfig.values()];
  }

  of(path: string): Workspace {
    let workspace = this.byPath.get(path);
    if (!workspace) this.byPath.set(path, (workspace = this.opened(this.ownConfigOf(path))));
    return workspace;
  }

  /** The build of this name for a file. Where its configuration has none such, it is the one chosen there. */
  buildFor(path: string, name: string | undefined): Build {
    const { builds } = this.of(path);
    return builds.find((build) => build.name === name) ?? builds[0];
  }

  /** The configuration nearest to a file, if that is not the root's. Where the options name one, it serves all files. */
  ownConfigOf(path: string): string | undefined {
    if (this.options.config !== undefined || isInPackages(path)) return undefined;
    const folder = dirname(path);
    if (!this.configs.has(folder)) {
      const nearest = findConfig(folder);
      const isHome = nearest === undefined || (this.homeConfig && identityOf(nearest) === identityOf(this.homeConfig));
      this.configs.set(folder, isHome ? undefined : nearest);
    }
    return this.configs.get(folder);
  }

  private opened(config: string | undefined): Workspace {
    if (!this.byConfig.has(config)) {
      const start = Date.now();
      const workspace = openWorkspace(config === undefined ? this.root : dirname(config), this.options);
      this.byConfig.set(config, workspace);
      this.onOpen(workspace, start);
    }
    return this.byConfig.get(config)!;
  }
}
