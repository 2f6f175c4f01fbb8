import {
  type CancellationToken,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type FullDocumentDiagnosticReport,
  MessageType,
} from 'vscode-languageserver-protocol';
import { messageOf } from '../../compiler/core/diagnostics';
import { faultsIn, greyedIn, isTrueError, type Remark } from '../../tools/editor/diagnostics';
import type { Variant } from '../../tools/editor/variant';
import type { Client } from './client';
import { translated } from './positions';
import type { Session } from './session';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** What TypeScript finds in a variant's text of a file. */
export async function errorsIn(
  path: string,
  variant: Variant,
  session: Session,
  token?: CancellationToken,
): Promise<Diagnostic[]> {
  const textDocument = { uri: session.documents.uriOf(path) };
  return (
    (
      await session.ask<FullDocumentDiagnosticReport | null>(
        variant,
        'textDocument/diagnostic',
        { textDocument },
        token,
      )
    )?.items ?? []
  );
}

/** The errors of the chosen build, the faults of the directives, and the text to grey. */
export async function diagnosticsOf(path: string, session: Session, token?: CancellationToken): Promise<Diagnostic[]> {
  const { variants } = session;
  const errors = await errorsIn(path, variants.chosen, session, token);
  const served = session.positionsIn(path, variants.chosen);
  const trueErrors = errors.filter(({ code, range }) =>
    isTrueError(path, Number(code), served.offsetsOf(range), variants),
  );
  const ours = (remark: Remark): Diagnostic => ({
    range: session.positionsIn(path).rangeOf(remark),
    severity: SEVERITIES[remark.severity],
    source: 'hashif',
    message: remark.message,
  });
  return [
    ...faultsIn(path, variants).map(ours),
    ...translated(trueErrors, session.documents.uriOf(path), session.translatorsFor(variants.chosen).outward),
    ...greyedIn(path, variants).map((remark) => ({
      ...ours(remark),
      severity: DiagnosticSeverity.Hint,
      code: 'inactive',
      tags: [DiagnosticTag.Unnecessary],
    })),
  ];
}

const TYPING_MS = 150;

/** Publishes the diagnostics of the open files, for an editor that does not ask for them. */
export class Publisher {
  private timer: NodeJS.Timeout | undefined;
  private round = 0;

  constructor(
    private readonly session: Session,
    private readonly client: Client,
  ) {}

  /** The file that is being typed in goes first. */
  soon(first?: string): void {
    this.stop();
    this.timer = setTimeout(() => {
      this.publish(first).catch((error) =>
        this.client.notify('window/logMessage', { type: MessageType.Error, message: messageOf(error) }),
      );
    }, TYPING_MS);
  }

  clear(uri: string): void {
    this.client.notify('textDocument/publishDiagnostics', { uri, diagnostics: [] });
  }

  stop(): void {
    clearTimeout(this.timer);
    this.round++;
  }

  private async publish(first: string | undefined): Promise<void> {
    const { session, round } = this;
    session.sync();
    for (const path of session.documents.openPaths().sort((a, b) => Number(b === first) - Number(a === first))) {
      const diagnostics = await diagnosticsOf(path, session);
      if (round !== this.round) return;
      this.client.notify('textDocument/publishDiagnostics', { uri: session.documents.uriOf(path), diagnostics });
    }
  }
}
