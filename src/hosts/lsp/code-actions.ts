import type {
  CancellationToken,
  CodeAction,
  CodeActionParams,
  Diagnostic,
  LinkedEditingRangeParams,
  LinkedEditingRanges,
} from 'vscode-languageserver-protocol';
import { agreedFix, keyOfFix } from '../../tools/editor/added-imports';
import { agreedEdit, type AskForEdit } from '../../tools/editor/agreement';
import type { Verdict } from '../../tools/editor/changes';
import { organizedImports } from '../../tools/editor/organized-imports';
import { answerOf, runLater, type Steps } from '../../tools/editor/steps';
import { remembered, type Variant } from '../../tools/editor/variant';
import type { Client } from './client';
import { errorsIn } from './diagnostics';
import { changesIn, changesOf, textEditsOf, unlessOutdated, workspaceEditOf } from './edits';
import type { Handler, Handlers } from './handlers';
import { translated } from './positions';
import type { Session } from './session';

const ORGANIZES = /^source\.(?:organizeImports|removeUnusedImports|sortImports)\b/;

/** Quick fixes, refactorings, and the commands that work on a whole file. */
export function codeActionHandlers(session: Session, client: Client): Handlers {
  const codeAction: Handler<CodeActionParams> = async (params, token) => {
    const { variants } = session;
    const point = session.pointAt(params.textDocument.uri, params.range.start);
    const { path } = point;
    const actionsIn = remembered((variant) => actionsOf(variant, path, params, session, token));

    const check = (action: CodeAction): Steps<Verdict> => {
      const isSame = ({ kind, title }: CodeAction): boolean =>
        kind === action.kind && keyOfFix(title) === keyOfFix(action.title);
      const ask: AskForEdit = function* (variant) {
        return changesOf((yield* answerOf(actionsIn(variant))).find(isSame)?.edit, variant, session);
      };
      if (ORGANIZES.test(action.kind ?? '')) return organizedImports(variants, path, ask);
      if (action.kind?.startsWith('source')) return agreedEdit(variants, { path }, ask);
      return agreedFix(variants, point, ask);
    };

    const offered: CodeAction[] = [];
    const first = variants.at(point);
    for (const action of (await actionsIn(first)).filter(isCheckable)) {
      const verdict = await runLater(check(action));
      const { title, kind, isPreferred } = action;
      const diagnostics = translated(
        action.diagnostics,
        params.textDocument.uri,
        session.translatorsFor(first).outward,
      );
      if ('changes' in verdict && verdict.changes.length > 0)
        offered.push({ title, kind, isPreferred, diagnostics, edit: workspaceEditOf(verdict.changes, session) });
      else if ('reason' in verdict && client.capabilities.textDocument?.codeAction?.disabledSupport)
        offered.push({ title, kind, diagnostics, disabled: verdict });
    }
    return offered;
  };

  // Typing in a JSX tag changes its partner too, and each build may pair other tags.
  const linkedEditingRange: Handler<LinkedEditingRangeParams> = async (
    { textDocument: { uri }, position },
    token,
    method,
  ) => {
    const point = session.pointAt(uri, position);
    const linkedIn = remembered((variant) =>
      session.ask<LinkedEditingRanges | null>(variant, method, session.paramsAt(point, variant), token),
    );
    const verdict = await runLater(
      agreedEdit(session.variants, point, function* (variant) {
        const { ranges = [] } = (yield* answerOf(linkedIn(variant))) ?? {};
        return changesIn(
          uri,
          ranges.map((range) => ({ range, newText: 'Typed' })),
          variant,
          session,
        );
      }),
    );
    if ('reason' in verdict || verdict.changes.length === 0) return null;
    return {
      ...(await linkedIn(session.variants.at(point))),
      ranges: textEditsOf(verdict.changes, session).map(({ range }) => range),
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
