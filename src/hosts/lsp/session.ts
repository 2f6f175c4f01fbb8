import { basename } from 'node:path';
import type { CancellationToken, InitializeParams, Position, ServerCapabilities } from 'vscode-languageserver-protocol';
import { lazy } from '../../compiler/core/lazy';
import { CONFIG_NAMES } from '../../project/config/names';
import type { Variant } from '../../tools/editor/variant';
import { type EditorSettings, type Point, Variants } from '../../tools/editor/variants';
import { Backend, type OpenDocuments } from './backend';
import type { Client } from './client';
import { Disk, type DiskChange, LOCK_FILE } from './disk';
import { Documents, pathOf } from './documents';
import { Positions, translated, type Translator } from './positions';

const RAW_SLOT = 'raw';

/** The server's state: the documents, their variants, and a TypeScript server for each slot of those. */
export class Session {
  readonly documents: Documents;
  readonly disk: Disk;
  /** Called when the answers may have changed without a request. */
  onChange: () => void = () => undefined;
  private opened: Variants | undefined;
  private readonly backends = new Map<string, Backend>();
  /** For each slot, the variant that its server sees, and the requests that are under way for that. */
  private readonly turns = new Map<string, { variant: Variant; requests: Promise<unknown>; start: Promise<unknown> }>();
  private readonly positions = new WeakMap<object, Positions>();

  constructor(
    private readonly client: Client,
    private readonly root: string,
    private readonly tsc: string,
    private readonly initializeParams: InitializeParams,
    /** From the command's flags, `initializationOptions` and the settings under `hashif`. */
    private options: EditorSettings,
  ) {
    this.documents = new Documents(() => this.disk.paths());
    this.disk = new Disk(root, (changes) => this.noteChanges(changes));
  }

  get variants(): Variants {
    return (this.opened ??= new Variants(this.root, { ...this.options, isTrusted: true }, this.documents));
  }

  /** Catches up with the configuration and the included files. Call it before each request. */
  sync(): void {
    if (this.opened?.isStale) this.configure({});
  }

  configure(options: EditorSettings): void {
    this.options = { ...this.options, ...options };
    this.opened = undefined;
    this.onChange();
  }

  noteChanges(changes: readonly DiskChange[]): void {
    for (const { path } of changes) this.documents.forget(path);
    const names = changes.map(({ path }) => basename(path));
    if (names.some((name) => CONFIG_NAMES.includes(name))) this.opened = undefined;
    // Nobody watches the installed packages.
    if (names.some((name) => LOCK_FILE.test(name))) this.stopBackends();
    this.notifyAll('workspace/didChangeWatchedFiles', {
      changes: changes.map(({ path, type }) => ({ uri: this.documents.uriOf(path), type })),
    });
    this.onChange();
  }

  capabilities(): Promise<ServerCapabilities> {
    return this.backendFor(this.variants.chosen.slot).capabilities();
  }

  notifyAll(method: string, params: unknown): void {
    for (const backend of this.backends.values()) backend.notify(method, params);
  }

  close(): void {
    this.stopBackends();
    this.disk.close();
  }

  /** Those of the text that the user sees or, with a variant, of the text that TypeScript is served. */
  positionsIn(path: string, variant?: Variant): Positions {
    const holder = variant?.viewAt(path) ?? this.documents.sourceAt(path);
    if (!holder) return new Positions('');
    if (!this.positions.has(holder)) this.positions.set(holder, new Positions(holder.text));
    return this.positions.get(holder)!;
  }

  pointAt(uri: string, position: Position): Point {
    const path = pathOf(uri);
    return { path, offset: this.positionsIn(path).offsetOf(position) };
  }

  /** The parameters of a request about a point, for a variant's server. */
  paramsAt({ path, offset }: Point, variant: Variant): { textDocument: { uri: string }; position: Position } {
    return {
      textDocument: { uri: this.documents.uriOf(path) },
      position: this.positionsIn(path, variant).positionOf(offset),
    };
  }

  /** From the positions of the user's texts to those of a variant's, and back. The text of each file is taken when it is first needed. */
  translatorsFor(variant: Variant): { inward: Translator; outward: Translator } {
    const pairs = new Map<string, [Positions, Positions] | undefined>();
    const translator =
      (from: 0 | 1, to: 0 | 1): Translator =>
      (uri) => {
        if (!pairs.has(uri)) {
          const path = pathOf(uri);
          pairs.set(uri, variant.viewAt(path) && [this.positionsIn(path), this.positionsIn(path, variant)]);
        }
        const pair = pairs.get(uri);
        return pair && ((position) => pair[to].positionOf(pair[from].offsetOf(position)));
      };
    return { inward: translator(0, 1), outward: translator(1, 0) };
  }

  /** Hands a request of the editor to a variant's server, and gives the answer as the editor needs it. */
  async forward<T>(
    variant: Variant,
    method: string,
    params: unknown,
    uri: string | undefined,
    token?: CancellationToken,
  ): Promise<T> {
    const { inward, outward } = this.translatorsFor(variant);
    return translated(await this.ask<T>(variant, method, translated(params, uri, inward), token), uri, outward);
  }

  /** Both the parameters and the answer count in the variant's texts. */
  ask<T>(variant: Variant, method: string, params: unknown, token?: CancellationToken): Promise<T> {
    const documents = this.documentsOf(variant);
    const backend = this.backendFor(variant.slot);
    // A server sees one variant at a time, so another waits until the requests for the last one are done.
    const last = this.turns.get(variant.slot);
    const start = last?.variant === variant ? last.start : (last?.requests ?? Promise.resolve());
    const answer = start.then(() => backend.request(method, params, documents, token));
    this.turns.set(variant.slot, {
      variant,
      start,
      requests: Promise.allSettled([last?.requests, answer]).then(() => undefined),
    });
    return answer as Promise<T>;
  }

  /**
   * For what depends on the syntax of one file alone, and must see all its branches. The file is given a name outside any
   * project, so that this server stays small.
   */
  async askAboutRawText<T>(path: string, method: string, params: object, token?: CancellationToken): Promise<T> {
    const uri = `untitled:${encodeURIComponent(basename(path))}`;
    const document = { languageId: this.documents.languageOf(path), text: this.documents.sourceAt(path)?.text ?? '' };
    const answer = await this.backendFor(RAW_SLOT).request(
      method,
      { ...params, textDocument: { uri } },
      new Map([[uri, document]]),
      token,
    );
    return JSON.parse(JSON.stringify(answer ?? null), (key, value: unknown) =>
      key === 'uri' ? this.documents.uriOf(path) : value,
    ) as T;
  }

  /** A file with directives stays open whether the editor has it open or not. Otherwise its importers would see the raw text. */
  private documentsOf(variant: Variant): OpenDocuments {
    const { documents } = this;
    const paths = [...documents.paths().filter((path) => variant.viewAt(path)), ...documents.openPaths()];
    return new Map(
      paths.map((path) => [
        documents.uriOf(path),
        { languageId: documents.languageOf(path), text: variant.textAt(path) },
      ]),
    );
  }

  private backendFor(slot: string): Backend {
    if (!this.backends.has(slot)) {
      const { client, root, tsc, initializeParams } = this;
      const isChosen = lazy(() => slot === this.variants.chosen.slot);
      const backend = new Backend({
        root,
        tsc,
        initializeParams,
        onRequest: (method, params) => client.answerForBackend(method, params),
        onNotification: (method, params) => isChosen() && client.passOn(method, params),
        onDeath: (cause, isGivenUp) => {
          const plan = isGivenUp
            ? 'It keeps dying, so hashif waits a minute before the next try.'
            : 'hashif is starting it again.';
          client.show(isGivenUp ? 'error' : 'warning', `TypeScript's language server has died, with ${cause}. ${plan}`);
          if (!isGivenUp) this.onChange();
        },
      });
      this.backends.set(slot, backend);
    }
    return this.backends.get(slot)!;
  }

  private stopBackends(): void {
    for (const backend of this.backends.values()) backend.stop();
  }
}
