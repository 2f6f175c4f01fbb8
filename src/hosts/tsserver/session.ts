import { resolve } from 'node:path';
import type * as TypeScript from 'typescript';
import { stampOf, stampSince } from '../../project/files/stats';
import { openWorkspace, type Workspace } from '../../tools/editor/workspace';
import { isLive } from '../../tools/view/view';
import { BuildService } from './build-service';

/** What `plugins` in tsconfig.json, and `configurePlugin`, may say. */
export interface PluginConfig {
  build?: string;
  config?: string | false;
  /** Greys the dead branches. Default: true. */
  dim?: boolean;
}

const POLL_MS = 500;

/** The plugin's state in one project of tsserver: the configuration, and a service for each build. */
export class Session {
  readonly raw: TypeScript.LanguageService;
  workspace!: Workspace;
  /** The chosen build comes first. */
  services: BuildService[] = [];
  private readonly watchers = new Map<string, { stamp: string; close(): void }>();

  constructor(
    readonly ts: typeof TypeScript,
    private readonly info: TypeScript.server.PluginCreateInfo,
    public config: PluginConfig,
    private readonly isTrusted: (config: PluginConfig) => boolean,
  ) {
    this.raw = info.languageService;
  }

  get chosen(): BuildService {
    return this.services[0]!;
  }

  /** Catches up with the files. Returns whether any has directives. */
  sync(): boolean {
    if ([...this.watchers].some(([path, { stamp }]) => stamp !== stampOf(path))) this.close();
    if (this.services.length === 0) this.open();
    const files = this.raw.getProgram()?.getSourceFiles() ?? [];
    return files.some((file) => this.services.some((service) => service.viewOfFile(file)));
  }

  configure(config: PluginConfig): void {
    this.config = { ...this.config, ...config };
    this.refresh();
  }

  close(): void {
    for (const each of [...this.watchers.values(), ...this.services]) each.close();
    this.watchers.clear();
    this.services = [];
  }

  /** Puts a question about a position to the first build that has it. */
  askAt<T>(
    fileName: string,
    position: number,
    ask: (service: TypeScript.LanguageService, build: BuildService) => T,
  ): T {
    const build = this.services.find((service) => isLive(service.viewAt(fileName), position));
    if (build) return ask(build.service, build);
    return this.chosen.forcing(new Map([[fileName, position]]), () => ask(this.chosen.service, this.chosen));
  }

  private open(): void {
    const { ts, info, config } = this;
    const start = Date.now();
    this.workspace = openWorkspace(info.project.getCurrentDirectory(), {
      ...config,
      isTrusted: this.isTrusted(config),
    });
    this.services = this.workspace.builds.map((build) => new BuildService(ts, info, build, (path) => this.watch(path)));
    for (const path of this.workspace.files) this.watch(path, stampSince(start, path));
  }

  private watch(path: string, stamp = stampOf(path)): void {
    if (this.watchers.has(path)) return;
    const watcher = this.info.serverHost.watchFile(resolve(path), () => this.refresh(), POLL_MS);
    this.watchers.set(path, { stamp, close: () => watcher.close() });
  }

  private refresh(): void {
    this.close();
    this.info.project.refreshDiagnostics();
  }
}
