import {
  type ClientCapabilities,
  type ConfigurationParams,
  type InitializeParams,
  type LogMessageParams,
  type MessageConnection,
  MessageType,
} from 'vscode-languageserver-protocol';

/** The editor, as we and the servers behind us speak to it. */
export class Client {
  capabilities: ClientCapabilities = {};

  constructor(private readonly connection: MessageConnection) {}

  /** A notification fails only if the editor has gone, which ends the server anyway. */
  notify(method: string, params: unknown): void {
    Promise.resolve()
      .then(() => this.connection.sendNotification(method, params))
      .catch(() => undefined);
  }

  /** Nothing if the editor refuses. */
  async request<T>(method: string, ...params: [unknown?]): Promise<T | undefined> {
    try {
      return await this.connection.sendRequest<T>(method, ...params);
    } catch {
      return undefined;
    }
  }

  show(severity: 'error' | 'warning', message: string): void {
    this.notify('window/showMessage', {
      type: severity === 'error' ? MessageType.Error : MessageType.Warning,
      message,
    });
  }

  /** Asks for what the editor keeps of earlier answers to be fetched again. */
  refresh(): void {
    const { diagnostics, semanticTokens, inlayHint } = this.capabilities.workspace ?? {};
    for (const [kind, support] of Object.entries({ diagnostic: diagnostics, semanticTokens, inlayHint }))
      if (support?.refreshSupport) void this.request(`workspace/${kind}/refresh`);
  }

  /** TypeScript may read the user's settings. Whatever else it asks for, we see to ourselves. */
  async answerForBackend(method: string, params: unknown): Promise<unknown> {
    if (method === 'workspace/applyEdit') return { applied: false, failureReason: 'hashif has not checked this edit.' };
    if (method !== 'workspace/configuration') return null;
    return (await this.request(method, params)) ?? (params as ConfigurationParams).items.map(() => null);
  }

  /** Hands on TypeScript's messages, and its errors in tsconfig.json. */
  passOn(method: string, params: unknown): void {
    const isChatter = method === 'window/logMessage' && (params as LogMessageParams).type > MessageType.Warning;
    if (!isChatter && (method.startsWith('window/') || method === 'textDocument/publishDiagnostics'))
      this.notify(method, params);
  }
}

/** What the servers behind us are told of the editor. */
export function paramsForBackends(params: InitializeParams): InitializeParams {
  const { general, workspace, textDocument } = params.capabilities;
  const { diagnostic, publishDiagnostics, codeAction } = textDocument ?? {};
  const capabilities: ClientCapabilities = {
    // Our offsets count in UTF-16, and TypeScript would take UTF-8 if it were offered.
    general: { ...general, positionEncodings: ['utf-16'] },
    workspace: { ...workspace, didChangeWatchedFiles: { dynamicRegistration: true } },
    textDocument: {
      ...textDocument,
      // We fetch the diagnostics also for an editor that waits for them to be published.
      diagnostic: { ...publishDiagnostics, ...diagnostic },
      // An action must come with its edit, so that it can be checked before it is offered.
      codeAction: { ...codeAction, resolveSupport: undefined },
    },
  };
  return { ...params, processId: process.pid, workDoneToken: undefined, capabilities };
}
