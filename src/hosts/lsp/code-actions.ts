import type {
  CancellationToken,
  CodeAction,
  CodeActionParams,
  Diagnostic,
  LinkedEditingRangeParams,
  LinkedEditingRanges,
} from 'vscode-languageserver-protocol';
import { agreedLinkedRanges } from '../../tools/editor/agreement';
import { judgedFixes } from '../../tools/editor/fixes';
import { runLater } from '../../tools/editor/steps';
import { remembered, type Variant } from '../../tools/editor/variant';
import type { Client } from './client';
import { errorsIn } from './diagnostics';
import { changesOf, unlessOutdated, workspaceEditOf } from './edits';
import type { Handler, Handlers } from './handlers';
import { translated } from './positions';
import type { Session } from './session';

/** Quick fixes, refactorings, and the commands that work on a whole file. */
export function codeActionHandlers(session: Session, client: Client): Handlers {
  const codeAction: Handler<CodeActionParams> = async (params, token) => {
    const { variants } = session;
    const point = session.pointAt(params.textDocument.uri, params.range.start);
    const judged = judgedFixes(variants, point, async (variant) => {
      const actions = await actionsOf(variant, point.path, params, session, token);
      return actions
        .filter(isCheckable)
        .map((action) => ({ ...action, changes: changesOf(action.edit, variant, session) }));
    });

    const offered: CodeAction[] = [];
    const first = variants.at(point);
    for (const { fix, verdict } of await runLater(judged)) {
      const { title, kind, isPreferred } = fix;
      const diagnostics = translated(fix.diagnostics, params.textDocument.uri, session.translatorsFor(first).outward);
      if ('changes' in verdict && verdict.changes.length > 0)
        offered.push({ title, kind, isPreferred, diagnostics, edit: workspaceEditOf(verdict.changes, session) });
      else if ('reason' in verdict && client.capabilities.textDocument?.codeAction?.disabledSupport)
        offered.push({ title, kind, diagnostics, disabled: verdict });
    }
    return offered;
  };

  const linkedEditingRange: Handler<LinkedEditingRangeParams> = async (
    { textDocument: { uri }, position },
    token,
    method,
  ) => {
    const point = session.pointAt(uri, position);
    const linkedIn = remembered((variant) =>
      session.ask<LinkedEditingRanges | null>(variant, method, session.paramsAt(point, variant), token),
    );
    const ranges = await runLater(
      agreedLinkedRanges(session.variants, point, async (variant) => {
        const linked = await linkedIn(variant);
        return linked?.ranges.map((range) => session.positionsIn(point.path, variant).offsetsOf(range)) ?? [];
      }),
    );
    if (ranges.length === 0) return null;
    return {
      ...(await linkedIn(session.variants.at(point))),
      ranges: ranges.map((range) => session.positionsIn(point.path).rangeOf(range)),
    };
  };

  return {
    'textDocument/codeAction': unlessOutdated(session, codeAction),
    'textDocument/linkedEditingRange': unlessOutdated(session, linkedEditingRange),
  };
}

/** A variant is asked to fix only those of the editor's errors that it has itself. */
async function actionsOf(
  variant: Variant,
  path: string,
  params: CodeActionParams,
  session: Session,
  token: CancellationToken,
): Promise<CodeAction[]> {
  const own = translated(params, params.textDocument.uri, session.translatorsFor(variant).inward);
  const keyOf = ({ code, range: { start } }: Diagnostic): string => `${code} ${start.line} ${start.character}`;
  const asked = new Set(own.context.diagnostics.filter(({ source }) => source !== 'hashif').map(keyOf));
  const diagnostics =
    asked.size > 0 ? (await errorsIn(path, variant, session, token)).filter((each) => asked.has(keyOf(each))) : [];
  return (
    (await session.ask<CodeAction[] | null>(
      variant,
      'textDocument/codeAction',
      { ...own, context: { ...own.context, diagnostics } },
      token,
    )) ?? []
  );
}

/** What a command does cannot be seen beforehand, nor can we judge the making or deleting of a file. */
function isCheckable({ edit, command }: CodeAction): boolean {
  return edit !== undefined && command === undefined && (edit.documentChanges ?? []).every((each) => 'edits' in each);
}
