import { join } from 'node:path';
import {
  createMessageConnection,
  type DidChangeTextDocumentParams,
  type DidChangeWatchedFilesParams,
  type DidCloseTextDocumentParams,
  type DidOpenTextDocumentParams,
  type DocumentDiagnosticParams,
  ErrorCodes,
  type ExecuteCommandParams,
  FileChangeType,
  type InitializeParams,
  type InitializeResult,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { isRecord } from '../../compiler/core/options';
import { VERSION } from '../../compiler/core/version';
import { UsageError } from '../../project/files/errors';
import type { EditorSettings } from '../../tools/editor/variants';
import { typeScriptFor } from '../../tools/type-check/installed';
import { Client, paramsForBackends } from './client';
import { codeActionHandlers } from './code-actions';
import { completionHandlers } from './completions';
import { diagnosticsOf, Publisher } from './diagnostics';
import { pathOf } from './documents';
import type { Handlers } from './handlers';
import { navigationHandlers } from './navigation';
import { CHOOSE_BUILD, chooseBuild, optionsIn } from './options';
import { renameHandlers } from './renames';
import { Session } from './session';

/** What we pass on of TypeScript's abilities. Any other could change code in a way that we have not checked. */
const SERVED =
  `callHierarchy codeAction completion definition documentFormatting documentHighlight documentOnTypeFormatting
  documentRangeFormatting documentSymbol foldingRange hover implementation inlayHint linkedEditingRange references rename
  selectionRange semanticTokens signatureHelp typeDefinition workspaceSymbol`
    .split(/\s+/)
    .map((name) => `${name}Provider`);

/** The server between `initialize` and its end. */
interface Running {
  session: Session;
  requests: Handlers;
  notifications: Record<string, (params: never) => void>;
  close(): void;
}

/** A language server on stdin and stdout, in front of the project's own `tsc --lsp`. Returns the exit code. */
export function serve(options: EditorSettings): Promise<number> {
  const connection = createMessageConnection(
    new StreamMessageReader(process.stdin),
    new StreamMessageWriter(process.stdout),
  );
  const client = new Client(connection);
  let running: Running | undefined;
  let root = process.cwd();
  let isShutDown = false;
  // A configuration is code, and whatever it prints would break the protocol.
  globalThis.console = new console.Console(process.stderr);
  if (process.stdin.isTTY) {
    tscIn(root);
    process.stderr.write('hashif lsp is waiting for an editor to speak to it. See docs/editors.md for the set-up.\n');
  }

  connection.onRequest('initialize', async (params: InitializeParams): Promise<InitializeResult> => {
    const uri = params.rootUri ?? params.workspaceFolders?.[0]?.uri;
    root = uri?.startsWith('file:') ? pathOf(uri) : root;
    client.capabilities = params.capabilities;
    try {
      const own = { ...options, ...optionsIn(params.initializationOptions) };
      running = start(new Session(client, root, tscIn(root), paramsForBackends(params), own), client);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      client.show('error', error.message);
      throw new ResponseError(LSPErrorCodes.RequestFailed, error.message, { retry: false });
    }
    return {
      serverInfo: { name: 'hashif', version: VERSION },
      capabilities: capabilitiesFrom(await running.session.capabilities(), client),
    };
  });
  connection.onRequest((method, params, token) => {
    if (isShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    isShutDown = method === 'shutdown';
    if (isShutDown) return running?.close() ?? null;
    if (!running) throw new ResponseError(ErrorCodes.ServerNotInitialized, 'The first request must be `initialize`.');
    if (!Object.hasOwn(running.requests, method))
      throw new ResponseError(ErrorCodes.MethodNotFound, `hashif does not serve \`${method}\`.`);
    running.session.sync();
    return running.requests[method]!(params as never, token, method);
  });

  return new Promise<void>((end) => {
    connection.onNotification((method, params) => {
      if (method === 'exit') end();
      else if (!isShutDown) running?.notifications[method]?.(params as never);
    });
    connection.onClose(() => end());
    connection.listen();
  }).then(() => {
    connection.dispose();
    process.stdin.destroy();
    if (running) running.close();
    // Says why there has been no server, if TypeScript is the cause.
    else tscIn(root);
    return 0;
  });
}

function tscIn(root: string): string {
  const installed = typeScriptFor(join(root, 'tsconfig.json'));
  if (!installed)
    throw new UsageError(
      `\`hashif lsp\` needs the project's own TypeScript, and ${root} has none. Install it with \`npm install --save-dev typescript\`.`,
    );
  if (installed.major >= 7 && installed.tsc) return installed.tsc;
  throw new UsageError(
    `\`hashif lsp\` needs TypeScript 7, and this project has ${installed.version}, which has no language server of its own. ` +
      'Keep the editor\'s usual TypeScript server, and give it the plugin: put `"plugins": [{ "name": "babel-plugin-hashif/typescript" }]` ' +
      'into the `compilerOptions` of tsconfig.json.',
  );
}

function capabilitiesFrom(typescript: ServerCapabilities, client: Client): ServerCapabilities {
  return {
    ...Object.fromEntries(Object.entries(typescript).filter(([name]) => SERVED.includes(name))),
    positionEncoding: 'utf-16',
    textDocumentSync: { openClose: true, change: 2 },
    ...(asksForDiagnostics(client) && {
      diagnosticProvider: { interFileDependencies: true, workspaceDiagnostics: false },
    }),
    executeCommandProvider: { commands: [CHOOSE_BUILD] },
    workspace: { fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] } } },
  };
}

/** An editor that cannot be told to ask again would miss a switch of the build, so it gets its diagnostics published. */
function asksForDiagnostics({ capabilities: { textDocument, workspace } }: Client): boolean {
  return textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true;
}

function start(session: Session, client: Client): Running {
  const { documents } = session;
  const publisher = asksForDiagnostics(client) ? undefined : new Publisher(session, client);
  session.onChange = () => {
    publisher?.soon();
    client.refresh();
  };

  const requests: Handlers = {
    ...navigationHandlers(session),
    ...completionHandlers(session),
    ...codeActionHandlers(session, client),
    ...renameHandlers(session, client),
    'textDocument/diagnostic': async ({ textDocument }: DocumentDiagnosticParams, token) => ({
      kind: 'full',
      items: await diagnosticsOf(pathOf(textDocument.uri), session, token),
    }),
    'workspace/executeCommand': ({ command, arguments: [name] = [] }: ExecuteCommandParams) => {
      if (command === CHOOSE_BUILD) return chooseBuild(name, session, client);
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `hashif has no command \`${command}\`. Its only one is \`${CHOOSE_BUILD}\`.`,
      );
    },
  };

  const notifications: Running['notifications'] = {
    initialized() {
      // We watch the sources ourselves. The editor may also know of packages, and of files that git ignores.
      const watchers = [{ globPattern: '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json}' }];
      const registrations = [{ id: 'files', method: 'workspace/didChangeWatchedFiles', registerOptions: { watchers } }];
      if (client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration)
        void client.request('client/registerCapability', { registrations });
    },
    'textDocument/didOpen'({ textDocument }: DidOpenTextDocumentParams) {
      documents.open(textDocument);
      publisher?.soon(pathOf(textDocument.uri));
    },
    'textDocument/didChange'({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams) {
      documents.change(uri, version, contentChanges);
      publisher?.soon(pathOf(uri));
    },
    'textDocument/didClose'({ textDocument: { uri } }: DidCloseTextDocumentParams) {
      documents.close(uri);
      publisher?.clear(uri);
      publisher?.soon();
    },
    'workspace/didChangeWatchedFiles'({ changes }: DidChangeWatchedFilesParams) {
      session.noteChanges(changes.map(({ uri, type }) => ({ path: pathOf(uri), type })));
      if (changes.some(({ type }) => type !== FileChangeType.Changed)) session.disk.refresh();
    },
    'workspace/didChangeConfiguration'(params: { settings?: unknown }) {
      session.notifyAll('workspace/didChangeConfiguration', params);
      session.configure(isRecord(params.settings) ? optionsIn(params.settings.hashif) : {});
    },
  };

  const close = (): void => {
    publisher?.stop();
    session.close();
  };
  return { session, requests, notifications, close };
}
