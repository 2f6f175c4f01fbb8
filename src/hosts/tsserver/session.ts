import { resolve } from 'node:path';
import type * as TypeScript from 'typescript';
import type { Spot, Variant } from '../../tools/editor/variant';
import { type EditorSettings, Variants } from '../../tools/editor/variants';
import { fileIn } from './language-service';
import { isGuest, ProjectScripts } from './scripts';
import { VariantService } from './variant-service';

const POLL_MS = 500;

/** The plugin's state in one project of tsserver: the variants, and a service for each of their slots. */
export class Session {
  readonly raw: TypeScript.LanguageService;
  /** Another plugin has brought files of its own language into the project, as Vue's does. */
  hasGuests = false;
  private opened: Variants | undefined;
  private readonly services = new Map<string, VariantService>();
  private watchers: TypeScript.FileWatcher[] = [];

  constructor(
    readonly ts: typeof TypeScript,
    readonly info: TypeScript.server.PluginCreateInfo,
    /** From `plugins` in tsconfig.json, and from `configurePlugin`. */
    private config: EditorSettings,
    private readonly isTrusted: (config: EditorSettings) => boolean,
  ) {
    this.raw = info.languageService;
  }

  get variants(): Variants {
    const { info, config } = this;
    return (this.opened ??= new Variants(
      info.project.getCurrentDirectory(),
      { ...config, isTrusted: this.isTrusted(config) },
      new ProjectScripts(this.raw, info.project),
      (path) => this.watchers.push(info.serverHost.watchFile(resolve(path), () => this.refresh(), POLL_MS)),
    ));
  }

  /** Catches up with the files. Returns whether any has directives. */
  sync(): boolean {
    const hasGuests =
      this.raw
        .getProgram()
        ?.getSourceFiles()
        .some(({ fileName }) => isGuest(fileName)) ?? false;
    if (this.opened?.isStale || hasGuests !== this.hasGuests) this.close();
    this.hasGuests = hasGuests;
    return this.variants.hasDirectives();
  }

  configure(config: EditorSettings): void {
    this.config = { ...this.config, ...config };
    this.refresh();
  }

  close(): void {
    for (const each of [...this.watchers, ...this.services.values()]) each.close();
    this.watchers = [];
    this.services.clear();
    this.opened = undefined;
  }

  /** The service is valid until another variant of the same slot is asked for. */
  serviceFor(variant: Variant): TypeScript.LanguageService {
    if (!this.services.has(variant.slot))
      this.services.set(variant.slot, new VariantService(this.ts, this.info, variant, this.hasGuests));
    return this.services.get(variant.slot)!.seeing(variant);
  }

  /** Nothing where the variant's program lacks the file, as it does one that only removed code imports. */
  serviceWith(path: string, variant: Variant): TypeScript.LanguageService | undefined {
    const service = this.serviceFor(variant);
    return fileIn(service, path) && service;
  }

  /** Puts a question about a place to the first variant that has it. */
  askAt<T>(spot: Spot, ask: (service: TypeScript.LanguageService, variant: Variant) => T): T {
    const variant = this.variants.at(spot);
    const others = this.variants.builds().filter((build) => build !== variant && build.has(spot));
    for (const each of [variant, ...others]) {
      const service = this.serviceWith(spot.path, each);
      if (service) return ask(service, each);
    }
    return ask(this.raw, variant);
  }

  private refresh(): void {
    this.close();
    this.info.project.refreshDiagnostics();
  }
}
