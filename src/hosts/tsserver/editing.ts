import type * as TypeScript from 'typescript';
import { matchAt } from '../../compiler/core/search';
import { agreedEdit, agreedLinkedRanges, type AskForEdit } from '../../tools/editor/agreement';
import { type Change, changed, type Verdict } from '../../tools/editor/changes';
import { formattableIn } from '../../tools/editor/formatting';
import { pathsAfter } from '../../tools/editor/moved-files';
import { type AskForErrors, withoutNewErrors } from '../../tools/editor/new-errors';
import { organizedImports } from '../../tools/editor/organized-imports';
import { answerOf, runNow } from '../../tools/editor/steps';
import type { Spot } from '../../tools/editor/variant';
import { fixMethods } from './fixes';
import { changesOf, type FileChanges, fileChangesOf, rangeOf, type Service, spanOf } from './language-service';
import type { Session } from './session';

/** All the commands that change code, but for renames. */
export function editingMethods(session: Session): Partial<Service> {
  const { ts, raw } = session;

  const asking =
    (path: string, ask: (service: Service) => FileChanges | undefined): AskForEdit =>
    (variant) => {
      const service = session.serviceWith(path, variant);
      return answerOf(changesOf((service && ask(service)) ?? []));
    };
  /** The protocol has no room for a reason here. */
  const offered = (verdict: Verdict): TypeScript.FileTextChanges[] =>
    'changes' in verdict ? fileChangesOf(verdict.changes) : [];

  const organized: Service['organizeImports'] = (scope, ...rest) => {
    const ask = asking(scope.fileName, (service) => service.organizeImports(scope, ...rest));
    return offered(runNow(organizedImports(session.variants, scope.fileName, ask)));
  };

  const formatted = (path: string, edits: TypeScript.TextChange[]): TypeScript.TextChange[] => {
    const mayFormat = formattableIn(path, session.variants);
    return edits.filter(({ span }) => mayFormat(span.start));
  };

  const errorsIn: AskForErrors = (variant, path) => {
    const service = session.serviceWith(path, variant);
    const errors = service ? [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)] : [];
    return answerOf(
      errors.map(({ code, messageText }) => ({ code, message: ts.flattenDiagnosticMessageText(messageText, ' ') })),
    );
  };

  /** TypeScript throws where it is asked for a refactoring that it does not offer. */
  const unlessRefused = <T>(ask: () => T): T | undefined => {
    try {
      return ask();
    } catch (error) {
      if (error instanceof ts.OperationCanceledException) throw error;
      return undefined;
    }
  };

  return {
    ...fixMethods(session),

    getCombinedCodeFix(scope, ...rest) {
      const path = scope.fileName;
      // The builds seldom agree on which imports are unused, and organising knows how to keep those that any needs.
      if (rest[0] === 'unusedIdentifier_deleteImports' && session.variants.anyViewAt(path))
        return { changes: organized({ ...scope, mode: ts.OrganizeImportsMode.RemoveUnused }, rest[1], rest[2]) };
      const ask = asking(path, (service) => service.getCombinedCodeFix(scope, ...rest).changes);
      return { changes: offered(runNow(agreedEdit(session.variants, { path }, ask))) };
    },

    organizeImports: organized,

    getFormattingEditsForDocument: (path, ...rest) => formatted(path, raw.getFormattingEditsForDocument(path, ...rest)),
    getFormattingEditsForRange: (path, ...rest) => formatted(path, raw.getFormattingEditsForRange(path, ...rest)),
    getFormattingEditsAfterKeystroke: (path, ...rest) =>
      formatted(path, raw.getFormattingEditsAfterKeystroke(path, ...rest)),

    getApplicableRefactors: (path, selection, ...rest) =>
      session.askAt(spotOf(path, selection), (service) => service.getApplicableRefactors(path, selection, ...rest)),

    getEditsForRefactor(path, format, selection, ...rest) {
      const spot = spotOf(path, selection);
      const refactor = (service: Service): TypeScript.RefactorEditInfo | undefined =>
        unlessRefused(() => service.getEditsForRefactor(path, format, selection, ...rest));
      const [proposal, first] = session.askAt(spot, (service, variant) => [refactor(service), variant] as const);
      if (!proposal?.edits.length) return proposal;
      const askAnother = asking(path, (service) => refactor(service)?.edits);
      const ask: AskForEdit = (variant) =>
        variant === first ? answerOf(changesOf(proposal.edits)) : askAnother(variant);
      const agreed = runNow(agreedEdit(session.variants, spot, ask));
      const verdict =
        'reason' in agreed ? agreed : runNow(withoutNewErrors(agreed.changes, session.variants, errorsIn));
      if ('reason' in verdict) return { edits: [], notApplicableReason: verdict.reason };

      // The editor starts a rename of the new name, whose place holds only if the changes have kept their lengths.
      const { renameFilename = path, renameLocation = 0 } = proposal;
      const wordAfter = (changes: Change[]): string | undefined =>
        matchAt(/[\w$]+/y, changed(first.textAt(renameFilename), renameFilename, changes), renameLocation)?.[0];
      const edits = fileChangesOf(verdict.changes, proposal.edits);
      return wordAfter(verdict.changes) === wordAfter(changesOf(proposal.edits)) ? { ...proposal, edits } : { edits };
    },

    getEditsForFileRename(from, to, ...rest) {
      const ask: AskForEdit = (variant) =>
        answerOf(changesOf(session.serviceFor(variant).getEditsForFileRename(from, to, ...rest)));
      return fileChangesOf(runNow(pathsAfter([{ from, to }], session.variants, ask)));
    },

    // Only tsserver's own service can add imports for pasted code. With no edits, the editor pastes the plain text.
    getPasteEdits(paste, format) {
      const paths = [paste.targetFile, ...(paste.copiedFrom ? [paste.copiedFrom.file] : [])];
      return paths.some((path) => session.variants.anyViewAt(path)) ? { edits: [] } : raw.getPasteEdits(paste, format);
    },

    getLinkedEditingRangeAtPosition(path, offset) {
      if (!session.variants.anyViewAt(path)) return raw.getLinkedEditingRangeAtPosition(path, offset);
      const linked = (service: Service): TypeScript.LinkedEditingInfo | undefined =>
        service.getLinkedEditingRangeAtPosition(path, offset);
      const point = { path, offset };
      const ranges = runNow(
        agreedLinkedRanges(session.variants, point, (variant) => {
          const service = session.serviceWith(path, variant);
          return (service && linked(service))?.ranges.map(rangeOf) ?? [];
        }),
      );
      return ranges.length > 0 ? { ...session.askAt(point, linked), ranges: ranges.map(spanOf) } : undefined;
    },
  };
}

function spotOf(path: string, selection: number | TypeScript.TextRange): Spot {
  return { path, offset: typeof selection === 'number' ? selection : selection.pos };
}
