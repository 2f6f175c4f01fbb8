import { type ChildProcess, spawn } from 'node:child_process';
import {
  type CancellationToken,
  createMessageConnection,
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  LSPErrorCodes,
  type MessageConnection,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';

/** The documents that a server is to have open, by their URIs. */
export type OpenDocuments = ReadonlyMap<string, { languageId: string; text: string }>;

export interface BackendHost {
  /** The script that runs TypeScript's command. */
  tsc: string;
  root: string;
  initializeParams: InitializeParams;
  onRequest(method: string, params: unknown): unknown;
  onNotification(method: string, params: unknown): void;
  /** `isGivenUp` if it has died so often that it is not started again for a while. */
  onDeath(cause: string, isGivenUp: boolean): void;
}

interface Running {
  child: ChildProcess;
  connection: MessageConnection;
  ready: Promise<InitializeResult>;
  /** The text of each open document, as it was last sent. */
  sent: Map<string, string>;
  /** It is fulfilled when the process has gone. */
  ended: Promise<void>;
  isDead: boolean;
}

const MOST_DEATHS = 5;
const DEATHS_COUNT_FOR_MS = 60_000;

/** One `tsc --lsp`. It is started by the first question, and again by the first after it has died. */
export class Backend {
  private running: Running | undefined;
  private deaths: number[] = [];
  private version = 0;

  constructor(private readonly host: BackendHost) {}

  async capabilities(): Promise<InitializeResult['capabilities']> {
    return (await this.started().ready).capabilities;
  }

  /** A question that the server's death has cut short is put once more. */
  async request(
    method: string,
    params: unknown,
    documents: OpenDocuments,
    token?: CancellationToken,
  ): Promise<unknown> {
    for (let isRetry = false; ; isRetry = true) {
      const running = this.started();
      try {
        await running.ready;
        this.send(documents, running);
        return await (token
          ? running.connection.sendRequest(method, params, token)
          : running.connection.sendRequest(method, params));
      } catch (error) {
        // Writing to a server may fail before its death is known.
        const isAnswer = error instanceof ResponseError && !running.isDead && !isOfTransport(error);
        if (isAnswer) throw error;
        await running.ended;
        if (isRetry)
          throw new ResponseError(
            LSPErrorCodes.RequestFailed,
            "TypeScript's language server has died over this request.",
          );
      }
    }
  }

  /** A server that is not running has no need to know. */
  notify(method: string, params: unknown): void {
    const { running } = this;
    void running?.ready.then(() => running.connection.sendNotification(method, params)).catch(ignore);
  }

  stop(): void {
    const { running } = this;
    this.running = undefined;
    // `tsc` is a script that starts the real server, which ends with its input.
    running?.child.stdin!.destroy();
    running?.child.kill();
  }

  private started(): Running {
    if (this.running) return this.running;
    if (this.isGivenUp())
      throw new ResponseError(
        LSPErrorCodes.RequestFailed,
        "TypeScript's language server keeps dying. hashif tries it again in a minute.",
      );
    const { tsc, root, initializeParams } = this.host;
    const child = spawn(process.execPath, [tsc, '--lsp', '--stdio'], {
      cwd: root,
      stdio: ['pipe', 'pipe', 'inherit'],
      windowsHide: true,
    });
    const connection = createMessageConnection(
      new StreamMessageReader(child.stdout),
      new StreamMessageWriter(child.stdin),
    );
    connection.onRequest((method, params) => this.host.onRequest(method, params));
    connection.onNotification((method, params) => this.host.onNotification(method, params));
    connection.listen();

    const ready = connection.sendRequest<InitializeResult>('initialize', initializeParams).then(async (result) => {
      await connection.sendNotification('initialized', {});
      return result;
    });
    const ended = new Promise<void>((resolve) => {
      const end = (cause: string): void => {
        this.bury(running, cause);
        resolve();
      };
      child.on('error', ({ message }) => end(message));
      child.on('exit', (code, signal) => end(signal ? `the signal ${signal}` : `exit code ${code}`));
    });
    const running: Running = { child, connection, ready, sent: new Map(), ended, isDead: false };
    return (this.running = running);
  }

  private bury(running: Running, cause: string): void {
    running.isDead = true;
    running.child.stdin!.destroy();
    running.connection.dispose();
    if (this.running !== running) return;
    this.running = undefined;
    this.deaths.push(Date.now());
    this.host.onDeath(cause, this.isGivenUp());
  }

  private isGivenUp(): boolean {
    this.deaths = this.deaths.filter((time) => time > Date.now() - DEATHS_COUNT_FOR_MS);
    return this.deaths.length >= MOST_DEATHS;
  }

  /** Always whole texts: one character in a condition changes text far away. */
  private send(documents: OpenDocuments, { connection, sent }: Running): void {
    const tell = (event: string, params: object): void =>
      void connection.sendNotification(`textDocument/${event}`, params).catch(ignore);
    for (const uri of sent.keys()) {
      if (documents.has(uri)) continue;
      sent.delete(uri);
      tell('didClose', { textDocument: { uri } });
    }
    for (const [uri, { languageId, text }] of documents) {
      if (sent.get(uri) === text) continue;
      const version = ++this.version;
      if (sent.has(uri)) tell('didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
      else tell('didOpen', { textDocument: { uri, languageId, version, text } });
      sent.set(uri, text);
    }
  }
}

/** The library gives these codes where a message could not be written or read, or the connection has gone. */
function isOfTransport({ code }: ResponseError<unknown>): boolean {
  return code >= ErrorCodes.MessageWriteError && code <= ErrorCodes.ConnectionInactive;
}

/** A notification fails only if the server has died, and that is dealt with where it is noticed. */
function ignore(): void {}
