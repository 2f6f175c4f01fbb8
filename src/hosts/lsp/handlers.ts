import type { CancellationToken } from 'vscode-languageserver-protocol';

export type Handler<Params> = (params: Params, token: CancellationToken, method: string) => unknown;

/** By the names of their requests. */
export type Handlers = Record<string, Handler<never>>;
