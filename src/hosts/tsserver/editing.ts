import type * as TypeScript from 'typescript';
import { spacesFor } from '../../compiler/core/lines';
import { touches } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';
import { isNeededElsewhere, namesInDeadText } from '../../tools/type-check/false-errors';
import type { BuildService } from './build-service';
import { gatesOf, isImport, isInGate, keepsDirectives, safeChanges } from './changes';
import { fileIn, replacedBy } from './language-service';
import type { Session } from './session';

type Service = TypeScript.LanguageService;
type Changes = readonly TypeScript.FileTextChanges[];

/** Quick fixes, imports and refactorings, none of which may harm a directive or another build's code. */
export function editingMethods(session: Session): Partial<Service> {
  const { ts, raw } = session;

  /** The build's text without the imports that stand under a directive, unless `position` does too. */
  const withoutGatedImports = (build: BuildService, fileName: string, position: number): string => {
    const view = build.viewAt(fileName)!;
    const file = fileIn(build.service, fileName)!;
    const gates = gatesOf(view, position);
    const imports = file.statements
      .filter(ts.isImportDeclaration)
      .map((node) => ({ start: node.getStart(file), end: node.end }));
    const edits = imports
      .filter((range) => touches(gates, range))
      .map((range) => ({ ...range, text: spacesFor(view.text, range) }));
    return splice(new Source(view.text, fileName), edits).text;
  };

  /** An import that is added for a position must be there in every build that has the position. */
  const withImports = <T>(
    fileName: string,
    position: number,
    ask: (service: Service) => T,
    changesOf: (answer: T) => Changes,
  ): T =>
    session.askAt(fileName, position, (service, build) => {
      if (!fileIn(service, fileName)) return ask(raw);
      const answer = ask(service);
      const view = build.viewAt(fileName);
      const isGated = ({ span }: TypeScript.TextChange): boolean => isInGate(view!, position, span.start);
      return view && changesOf(answer).some((each) => each.fileName === fileName && each.textChanges.some(isGated))
        ? build.serving(fileName, withoutGatedImports(build, fileName, position), () => ask(service))
        : answer;
    });

  const safe = (changes: Changes, fileName: string, position: number): Changes | undefined =>
    session.askAt(fileName, position, (_service, build) =>
      safeChanges(changes, (name) => build.viewAt(name), { fileName, position }),
    );
  const safeActions = <T extends TypeScript.CodeAction>(
    actions: readonly T[],
    fileName: string,
    position: number,
  ): T[] =>
    actions.flatMap((action) => {
      const changes = safe(action.changes, fileName, position);
      return changes ? [{ ...action, changes }] : [];
    });

  /** Whether a change touches a declaration that is unused here, and needed in another build. */
  const removesNeeded = (changes: Changes): boolean =>
    changes.some(({ fileName, textChanges }) => {
      const view = session.chosen.viewAt(fileName);
      if (!view) return false;
      const { service } = session.chosen;
      const removed = replacedBy(textChanges);
      return [...service.getSemanticDiagnostics(fileName), ...service.getSuggestionDiagnostics(fileName)].some(
        ({ code, start = 0, length = 0 }) =>
          touches(removed, { start, end: start + length }) &&
          isNeededElsewhere(view, code, view.text.slice(start, start + length)),
      );
    });

  return {
    getCompletionEntryDetails(fileName, position, name, format, source, preferences, data) {
      // The key holds only in the program that listed the entry.
      const portable = data?.moduleSpecifier ? ({ ...data, exportMapKey: undefined } as typeof data) : data;
      const details = withImports(
        fileName,
        position,
        (service) => service.getCompletionEntryDetails(fileName, position, name, format, source, preferences, portable),
        (answer) => answer?.codeActions?.flatMap(({ changes }) => changes) ?? [],
      );
      return (
        details && {
          ...details,
          codeActions: details.codeActions && safeActions(details.codeActions, fileName, position),
        }
      );
    },

    getCodeFixesAtPosition(fileName, start, ...rest) {
      const fixes = withImports(
        fileName,
        start,
        (service) => service.getCodeFixesAtPosition(fileName, start, ...rest),
        (answer) => answer.flatMap(({ fixName, changes }) => (fixName === 'import' ? changes : [])),
      );
      return safeActions(fixes, fileName, start).filter(({ changes }) => !removesNeeded(changes));
    },

    getCombinedCodeFix(scope, ...rest) {
      const { service } = session.chosen;
      if (!fileIn(service, scope.fileName)) return { changes: [] };
      const fix = service.getCombinedCodeFix(scope, ...rest);
      const view = session.chosen.viewAt(scope.fileName);
      const addsToGated = (change: TypeScript.TextChange): boolean =>
        rest[0] === 'fixMissingImport' && isInGate(view!, 0, change.span.start) && !isImport(change);
      const isHarmful =
        removesNeeded(fix.changes) || (view && fix.changes.some(({ textChanges }) => textChanges.some(addsToGated)));
      return { ...fix, changes: (!isHarmful && safe(fix.changes, scope.fileName, 0)) || [] };
    },

    organizeImports(scope, ...rest) {
      const { chosen } = session;
      const { fileName } = scope;
      const view = chosen.viewAt(fileName);
      if (!view) return raw.organizeImports(scope, ...rest);
      if (view.fault || !fileIn(chosen.service, fileName)) return [];
      // Gated imports stay as they are, and part the others into groups. What they and dead code use counts as used.
      const used = Array.from(namesInDeadText(view), (name, index) => `${name} as _${index}`);
      const text = `${withoutGatedImports(chosen, fileName, 0)}\n;export { ${used.join(', ')} };`;
      const changes = chosen.serving(fileName, text, () => chosen.service.organizeImports(scope, ...rest));
      const isOurs = ({ span }: TypeScript.TextChange): boolean => span.start < view.file.text.length;
      return (
        safe(
          changes.map((each) => ({ ...each, textChanges: each.textChanges.filter(isOurs) })),
          fileName,
          0,
        ) ?? []
      );
    },

    getEditsForRefactor(fileName, ...rest) {
      const refactor = raw.getEditsForRefactor(fileName, ...rest);
      if (!refactor || keepsDirectives(refactor.edits, (name) => session.chosen.viewAt(name))) return refactor;
      return { edits: [], notApplicableReason: 'This would remove or reorder a hashif directive.' };
    },
  };
}
