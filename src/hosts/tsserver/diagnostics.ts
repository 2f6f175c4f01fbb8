import type * as TypeScript from 'typescript';
import { formatDiagnostic, toDiagnostic } from '../../compiler/core/diagnostics';
import { lineEnd } from '../../compiler/core/lines';
import { type Range, rangeAt } from '../../compiler/core/ranges';
import { followsFromAppendix, followsFromFault, isNeededElsewhere } from '../../tools/type-check/false-errors';
import { inactiveIn } from '../../tools/view/view';
import { fileIn } from './language-service';
import type { Session } from './session';

type Service = TypeScript.LanguageService;
type Located = TypeScript.DiagnosticWithLocation;

/** TypeScript wants a number for each diagnostic. */
const CODE = { fault: 990_001, inactive: 990_002 };

/** Errors are those of the chosen build, with the faults of the directives. */
export function diagnosticMethods(session: Session): Partial<Service> & { getRegionSemanticDiagnostics(): undefined } {
  const { ts, raw } = session;
  const { Error, Warning, Message, Suggestion } = ts.DiagnosticCategory;
  const rawFile = (fileName: string): TypeScript.SourceFile | undefined => fileIn(raw, fileName);

  /** Lines are counted in a diagnostic's file, so that must be the one which the user sees. */
  const inRawFiles = <T extends TypeScript.DiagnosticRelatedInformation>(diagnostics: readonly T[]): T[] =>
    diagnostics
      .map((each) => ({ ...each, file: each.file && (rawFile(each.file.fileName) ?? each.file) }))
      .filter(({ file, start = 0, length = 0 }) => !file || start + length <= file.text.length);

  const shown = <T extends TypeScript.Diagnostic>(fileName: string, ask: (service: Service) => T[]): T[] => {
    const { service } = session.chosen;
    const diagnostics = fileIn(service, fileName) ? ask(service) : [];
    const view = session.chosen.viewAt(fileName);
    const isFalse = ({ code, start = 0, length = 0 }: T): boolean => {
      if (!view) return false;
      if (view.isAbsent) return true;
      const flagged = view.text.slice(start, start + length);
      return (
        followsFromFault(view, code) ||
        followsFromAppendix(view, view.text, code, flagged) ||
        isNeededElsewhere(view, code, flagged)
      );
    };
    return inRawFiles(diagnostics.filter((each) => !isFalse(each))).map((each) => ({
      ...each,
      relatedInformation: each.relatedInformation && inRawFiles(each.relatedInformation),
    }));
  };

  const ours = (
    fileName: string,
    { start, end }: Range,
    category: TypeScript.DiagnosticCategory,
    text: string,
  ): Located => ({
    ...{ file: rawFile(fileName)!, start, length: end - start },
    ...{ category, code: CODE.fault, source: 'hashif', messageText: text },
  });

  const faultsOf = (fileName: string): Located[] => {
    const view = session.chosen.viewAt(fileName);
    if (!view) return [];
    const { file, directives } = view;
    const { fault } = session.workspace;
    const lineAt = (start: number): Range => ({ start, end: lineEnd(file.text, start) });
    const first = lineAt(directives[0]?.start ?? 0);
    const notes = [...(view.fault ? [view.fault] : []), ...view.notes].map((note) => {
      const { source, offset } = note.source.origin(note.offset);
      const category = { error: Error, warning: Warning, info: Message }[note.severity];
      return source === file
        ? ours(fileName, rangeAt(directives, offset) ?? lineAt(offset), category, note.message)
        : ours(
            fileName,
            directives.find(({ kind }) => kind === 'include') ?? first,
            category,
            formatDiagnostic(toDiagnostic(note)),
          );
    });
    return fault === undefined ? notes : [ours(fileName, first, Error, fault), ...notes];
  };

  const inactiveOf = (fileName: string): Located[] => {
    const { name } = session.chosen;
    const view = session.config.dim === false ? undefined : session.chosen.viewAt(fileName);
    const message = name === undefined ? 'Not in this build.' : `Not in the build \`${name}\`.`;
    return (view ? inactiveIn(view) : []).map((range) => ({
      ...ours(fileName, range, Suggestion, message),
      code: CODE.inactive,
      reportsUnnecessary: true,
    }));
  };

  return {
    getSyntacticDiagnostics: (name) => shown(name, (service) => service.getSyntacticDiagnostics(name)),
    getSemanticDiagnostics: (name) => [
      ...faultsOf(name),
      ...shown(name, (service) => service.getSemanticDiagnostics(name)),
    ],
    getSuggestionDiagnostics: (name) => [
      ...inactiveOf(name),
      ...shown(name, (service) => service.getSuggestionDiagnostics(name)),
    ],
    // tsserver would check the visible part of a long file first, on the raw text.
    getRegionSemanticDiagnostics: () => undefined,
  };
}
