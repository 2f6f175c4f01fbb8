import { withheld } from '../../tools/editor/agreement';
import { gatedMentionsOf } from '../../tools/editor/mentions';
import type { FileChanges, Method, Service } from './language-service';
import { isGuest } from './scripts';
import type { Session } from './session';

// Vue's plugin shows TypeScript a generated script for each component, and maps the positions back. If it has been loaded
// before us, the positions in our own answers would not be mapped. So beside such a plugin we answer only questions about
// one script, and leave the others to it.

/** Their answers have no position in another file than the one asked about. */
const ABOUT_ONE_FILE = [
  'getSyntacticDiagnostics',
  'getSemanticDiagnostics',
  'getSuggestionDiagnostics',
  'getRegionSemanticDiagnostics',
  'getQuickInfoAtPosition',
  'getCompletionsAtPosition',
  'getCompletionEntryDetails',
  'getCompletionEntrySymbol',
  'getSignatureHelpItems',
  'getEncodedSemanticClassifications',
  'provideInlayHints',
  'getLinkedEditingRangeAtPosition',
  'getPasteEdits',
  'organizeImports',
];

const BESIDE = 'Beside the plugin of Vue or another language, it cannot be checked for every build';

/** The service for a project with guests. `own` are the methods for one without. */
export function guestMethods(session: Session, own: Partial<Service>): Partial<Service> {
  const { raw } = session;
  const call = (service: Partial<Service>, name: string, values: unknown[]): unknown =>
    (service as Record<string, Method | undefined>)[name]?.(...values);
  const routed = Object.keys(own).map((name) => [
    name,
    (...values: unknown[]) =>
      call(ABOUT_ONE_FILE.includes(name) && !isGuest(pathIn(values[0])) ? own : raw, name, values),
  ]);
  const touchesDirectives = (changes: FileChanges): boolean =>
    changes.some(({ fileName }) => session.variants.anyViewAt(fileName));
  const touchesGuest = (changes: FileChanges): boolean => changes.some(({ fileName }) => isGuest(fileName));
  const hasDirectives = (path: string): boolean => session.variants.anyViewAt(path) !== undefined;

  return {
    ...(Object.fromEntries(routed) as Partial<Service>),

    getCodeFixesAtPosition: (path, ...rest) =>
      hasDirectives(path)
        ? own.getCodeFixesAtPosition!(path, ...rest).filter(({ changes }) => !touchesGuest(changes))
        : raw.getCodeFixesAtPosition(path, ...rest).filter(({ changes }) => !touchesDirectives(changes)),

    getCombinedCodeFix(scope, ...rest) {
      const isOurs = hasDirectives(scope.fileName);
      const fix = isOurs ? own.getCombinedCodeFix!(scope, ...rest) : raw.getCombinedCodeFix(scope, ...rest);
      return (isOurs ? touchesGuest : touchesDirectives)(fix.changes) ? { changes: [] } : fix;
    },

    getEditsForRefactor(...values) {
      const refactor = raw.getEditsForRefactor(...values);
      return touchesDirectives(refactor?.edits ?? [])
        ? { edits: [], notApplicableReason: withheld(BESIDE).reason }
        : refactor;
    },

    getRenameInfo(path, offset, preferences) {
      const info = raw.getRenameInfo(path, offset, preferences ?? {});
      const isGated = info.canRename && gatedMentionsOf(new Set([info.displayName]), session.variants).length > 0;
      return isGated ? { canRename: false, localizedErrorMessage: withheld(BESIDE).reason } : info;
    },
  };
}

/** A method's first argument is a path, a scope or a paste. */
function pathIn(first: unknown): string {
  if (typeof first === 'string') return first;
  const { fileName, targetFile } = first as { fileName?: string; targetFile?: string };
  return fileName ?? targetFile ?? '';
}
