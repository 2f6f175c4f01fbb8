import type * as TypeScript from 'typescript';
import { agreedFix } from '../../tools/editor/added-imports';
import { judgedFixes } from '../../tools/editor/fixes';
import { answerOf, runNow } from '../../tools/editor/steps';
import type { Variant } from '../../tools/editor/variant';
import { changesOf, type FileChanges, fileChangesOf, type Service } from './language-service';
import type { Session } from './session';

/** Quick fixes, and the imports that come with completions. Those that are withheld are left out. */
export function fixMethods(session: Session): Partial<Service> {
  return {
    getCodeFixesAtPosition(path, start, end, codes, ...rest) {
      const point = { path, offset: start };
      const first = session.variants.at(point);
      const judged = judgedFixes(session.variants, point, (variant) => {
        const service = session.serviceWith(path, variant);
        if (!service) return [];
        // TypeScript offers to delete an unused name without looking whether it is unused.
        const given = variant === first ? codes : codesAt(start, path, service).filter((code) => codes.includes(code));
        return service
          .getCodeFixesAtPosition(path, start, end, given, ...rest)
          .map((action) => ({ action, title: action.description, changes: changesOf(action.changes) }));
      });
      return runNow(judged).flatMap(({ fix: { action }, verdict }) =>
        'changes' in verdict ? [{ ...action, changes: fileChangesOf(verdict.changes, action.changes) }] : [],
      );
    },

    getCompletionEntryDetails(path, offset, name, format, source, preferences, data) {
      const point = { path, offset };
      const detailsOf = (
        service: Service,
        entry: Pick<TypeScript.CompletionEntry, 'source' | 'data'>,
      ): TypeScript.CompletionEntryDetails | undefined => {
        // The key holds only in the program that listed the entry.
        const portable = entry.data?.moduleSpecifier
          ? ({ ...entry.data, exportMapKey: undefined } as typeof data)
          : entry.data;
        return service.getCompletionEntryDetails(path, offset, name, format, entry.source, preferences, portable);
      };
      const details = session.askAt(point, (service) => detailsOf(service, { source, data }));
      if (!details?.codeActions?.length) return details;

      const first = session.variants.at(point);
      const allChangesOf = (each: typeof details | undefined): FileChanges =>
        each?.codeActions?.flatMap(({ changes }) => changes) ?? [];
      const isSame = (entry: TypeScript.CompletionEntry): boolean =>
        entry.name === name && (data ? moduleOf(entry.data) === moduleOf(data) : entry.source === source);
      const importsIn = (variant: Variant): FileChanges => {
        if (variant === first) return allChangesOf(details);
        // A variant lists no import of a name that it has already, or that its module does not export.
        const service = session.serviceWith(path, variant);
        const entry = service?.getCompletionsAtPosition(path, offset, preferences, format)?.entries.find(isSame);
        return allChangesOf(entry && detailsOf(service!, entry));
      };
      const verdict = runNow(agreedFix(session.variants, point, (variant) => answerOf(changesOf(importsIn(variant)))));
      const changes = 'changes' in verdict ? fileChangesOf(verdict.changes, allChangesOf(details)) : undefined;
      return { ...details, codeActions: changes && [{ ...details.codeActions[0]!, changes }] };
    },
  };
}

function moduleOf(data: TypeScript.CompletionEntryData | undefined): string | undefined {
  return data?.fileName ?? data?.ambientModuleName;
}

function codesAt(offset: number, path: string, service: Service): number[] {
  return [
    ...service.getSyntacticDiagnostics(path),
    ...service.getSemanticDiagnostics(path),
    ...service.getSuggestionDiagnostics(path),
  ]
    .filter(({ start = 0, length = 0 }) => start <= offset && offset <= start + length)
    .map(({ code }) => code);
}
