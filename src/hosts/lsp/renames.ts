import {
  type CancellationToken,
  type FileRename,
  LSPErrorCodes,
  type RenameFilesParams,
  type RenameParams,
  RenameFile,
  ResponseError,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from 'vscode-languageserver-protocol';
import type { Change } from '../../tools/editor/changes';
import { editionWarningsFor, pathsAfter } from '../../tools/editor/moved-files';
import { clashOf, type Find, type Found, renamed } from '../../tools/editor/search';
import { answerOf, runLater } from '../../tools/editor/steps';
import type { Client } from './client';
import { pathOf } from './documents';
import { changesOf, unlessOutdated, workspaceEditOf } from './edits';
import type { Handler, Handlers } from './handlers';
import { finderFor } from './navigation';
import type { Session } from './session';

/** Renames of names and of files. */
export function renameHandlers(session: Session, client: Client): Handlers {
  const movePaths = async (files: FileRename[], token: CancellationToken): Promise<Change[]> => {
    const moves = files.map(({ oldUri, newUri }) => ({ from: pathOf(oldUri), to: pathOf(newUri) }));
    for (const warning of editionWarningsFor(moves, session.variants)) client.show('warning', warning);
    return runLater(
      pathsAfter(moves, session.variants, function* (variant) {
        const edit = yield* answerOf(
          session.ask<WorkspaceEdit | null>(variant, 'workspace/willRenameFiles', { files }, token),
        );
        return changesOf(edit, variant, session);
      }),
    );
  };

  const rename: Handler<RenameParams> = async ({ textDocument, position, newName }, token, method) => {
    const origin = session.pointAt(textDocument.uri, position);
    const { variants } = session;
    const first = variants.at(origin);
    const proposal = await session.ask<WorkspaceEdit | null>(
      first,
      method,
      { ...session.paramsAt(origin, first), newName },
      token,
    );

    // On the path of an import, TypeScript renames the file.
    const moves = proposal?.documentChanges?.filter((each) => RenameFile.is(each)) ?? [];
    if (moves.length > 0) {
      const { changes } = workspaceEditOf(await movePaths(moves, token), session);
      const edits = Object.entries(changes).map(([uri, own]) => ({ textDocument: { uri, version: null }, edits: own }));
      return { documentChanges: [...edits, ...moves] };
    }

    const find: Find<Found & Change> = function* (variant, point) {
      const params = { ...session.paramsAt(point, variant), newName };
      const ask = (): Promise<WorkspaceEdit | null> =>
        session.ask<WorkspaceEdit | null>(variant, method, params, token);
      const edit = point === origin ? proposal : yield* answerOf(ask());
      return changesOf(edit, variant, session).map((change) => ({ ...change, form: change.text }));
    };
    const outcome = await runLater(
      renamed(variants, origin, find, finderFor('textDocument/definition', {}, session, token)),
    );
    if ('reason' in outcome) throw new ResponseError(LSPErrorCodes.RequestFailed, outcome.reason);
    const clash = clashOf(newName, outcome.places, variants);
    if (clash) throw new ResponseError(LSPErrorCodes.RequestFailed, clash.reason);
    return outcome.places.length > 0 ? workspaceEditOf(outcome.places, session) : null;
  };

  /** These edit files that are not open, so our texts of those must be the ones on the disk. */
  const withFreshFiles =
    <Params>(handler: Handler<Params>): Handler<Params> =>
    (...values) => {
      session.disk.refresh();
      return unlessOutdated(session, handler)(...values);
    };

  return {
    'textDocument/prepareRename': (params: TextDocumentPositionParams, token, method) => {
      const { uri } = params.textDocument;
      return session.forward(session.variants.at(session.pointAt(uri, params.position)), method, params, uri, token);
    },
    'textDocument/rename': withFreshFiles(rename),
    'workspace/willRenameFiles': withFreshFiles(async ({ files }: RenameFilesParams, token) =>
      workspaceEditOf(await movePaths(files, token), session),
    ),
  };
}
