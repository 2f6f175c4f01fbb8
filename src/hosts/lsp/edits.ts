import { LSPErrorCodes, ResponseError, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver-protocol';
import { groupBy } from '../../compiler/core/groups';
import { inOrder } from '../../compiler/core/ranges';
import type { Change } from '../../tools/editor/changes';
import type { Variant } from '../../tools/editor/variant';
import { pathOf } from './documents';
import type { Handler } from './handlers';
import type { Session } from './session';

/** The protocol's edits of one document of a variant, as changes. */
export function changesIn(uri: string, edits: readonly TextEdit[], variant: Variant, session: Session): Change[] {
  const path = pathOf(uri);
  return edits.map(({ range, newText }) => ({
    path,
    ...session.positionsIn(path, variant).offsetsOf(range),
    text: newText,
  }));
}

/** Without the operations on whole files. */
export function changesOf(edit: WorkspaceEdit | null | undefined, variant: Variant, session: Session): Change[] {
  const listed = (edit?.documentChanges ?? []).flatMap((each) =>
    'edits' in each ? [[each.textDocument.uri, each.edits as TextEdit[]] as const] : [],
  );
  return [...Object.entries(edit?.changes ?? {}), ...listed].flatMap(([uri, edits]) =>
    changesIn(uri, edits, variant, session),
  );
}

export function textEditsOf(changes: readonly Change[], session: Session): TextEdit[] {
  return changes
    .toSorted(inOrder)
    .map((change) => ({ range: session.positionsIn(change.path).rangeOf(change), newText: change.text }));
}

export function workspaceEditOf(
  changes: readonly Change[],
  session: Session,
): Required<Pick<WorkspaceEdit, 'changes'>> {
  const byFile = Array.from(
    groupBy(changes, ({ path }) => path),
    ([path, own]) => [session.documents.uriOf(path), textEditsOf(own, session)],
  );
  return { changes: Object.fromEntries(byFile) as Record<string, TextEdit[]> };
}

/** The variants are asked one after another. If a text changes meanwhile, their answers do not fit together. */
export function unlessOutdated<Params>(session: Session, handler: Handler<Params>): Handler<Params> {
  return async (...values) => {
    const { generation } = session.documents;
    const answer = await handler(...values);
    if (generation === session.documents.generation) return answer;
    throw new ResponseError(
      LSPErrorCodes.ContentModified,
      'A file has changed while hashif was checking this edit. Try it again.',
    );
  };
}
