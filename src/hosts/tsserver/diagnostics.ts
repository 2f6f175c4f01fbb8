import type * as TypeScript from 'typescript';
import { faultsIn, greyedIn, isTrueError, type Remark } from '../../tools/editor/diagnostics';
import { fileIn, rangeOf, type Service, spanOf } from './language-service';
import type { Session } from './session';

/** TypeScript wants a number for each diagnostic. */
const CODE = { fault: 990_001, inactive: 990_002 };

/** Errors are those of the chosen build, with the faults of the directives. */
export function diagnosticMethods(session: Session): Partial<Service> & { getRegionSemanticDiagnostics(): undefined } {
  const { ts, raw } = session;
  const { Error, Warning, Message, Suggestion } = ts.DiagnosticCategory;

  /** Lines are counted in a diagnostic's file, so that must be the one which the user sees. */
  const inRawFiles = <T extends TypeScript.DiagnosticRelatedInformation>(diagnostics: readonly T[]): T[] =>
    diagnostics
      .map((each) => ({ ...each, file: each.file && (fileIn(raw, each.file.fileName) ?? each.file) }))
      .filter(({ file, start = 0, length = 0 }) => !file || start + length <= file.text.length);

  const shown = <T extends TypeScript.Diagnostic>(path: string, ask: (service: Service) => T[]): T[] => {
    const { variants } = session;
    const service = session.serviceWith(path, variants.chosen);
    const isTrue = (error: T): boolean => isTrueError(path, error.code, rangeOf(error), variants);
    return inRawFiles(service ? ask(service).filter(isTrue) : []).map((each) => ({
      ...each,
      relatedInformation: each.relatedInformation && inRawFiles(each.relatedInformation),
    }));
  };

  const ours = (path: string, { severity, message, ...range }: Remark): TypeScript.DiagnosticWithLocation => ({
    file: fileIn(raw, path)!,
    ...spanOf(range),
    category: { error: Error, warning: Warning, info: Message }[severity],
    code: CODE.fault,
    source: 'hashif',
    messageText: message,
  });

  const greyed = (path: string): TypeScript.DiagnosticWithLocation[] =>
    greyedIn(path, session.variants).map((remark) => ({
      ...ours(path, remark),
      category: Suggestion,
      code: CODE.inactive,
      reportsUnnecessary: true,
    }));

  return {
    getSyntacticDiagnostics: (path) => shown(path, (service) => service.getSyntacticDiagnostics(path)),
    getSemanticDiagnostics: (path) => [
      ...faultsIn(path, session.variants).map((remark) => ours(path, remark)),
      ...shown(path, (service) => service.getSemanticDiagnostics(path)),
    ],
    getSuggestionDiagnostics: (path) => [
      ...greyed(path),
      ...shown(path, (service) => service.getSuggestionDiagnostics(path)),
    ],
    // tsserver would check the visible part of a long file first, on the raw text.
    getRegionSemanticDiagnostics: () => undefined,
  };
}
