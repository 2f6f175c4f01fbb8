import type * as TypeScript from 'typescript';
import { groupBy } from '../../compiler/core/groups';
import { everywhere, type Find, type Found, renamed } from '../../tools/editor/search';
import { answerOf, runNow } from '../../tools/editor/steps';
import { foundAt, type Service } from './language-service';
import type { Session } from './session';

type Location = TypeScript.DocumentSpan & { prefixText?: string; suffixText?: string };
type Ask<T> = (service: Service, path: string, offset: number) => readonly T[] | undefined;
type Renaming = { places: (Found & { location: TypeScript.RenameLocation })[] } | { reason: string };

/** References, implementations and renames reach all branches. */
export function searchMethods(session: Session): Partial<Service> {
  const finder =
    <T extends Location>(ask: Ask<T>): Find<Found & { location: T }> =>
    (variant, { path, offset }) => {
      const service = session.serviceWith(path, variant);
      const locations = service && ask(service, path, offset);
      const formOf = ({ prefixText = '', suffixText = '' }: T): string => `${prefixText}…${suffixText}`;
      return answerOf(locations?.map((location) => ({ ...foundAt(location), form: formOf(location), location })));
    };

  const all = <T extends Location>(path: string, offset: number, ask: Ask<T>): T[] | undefined => {
    const found = runNow(everywhere(session.variants, { path, offset }, finder(ask)));
    return found.length > 0 ? found.map(({ location }) => location) : undefined;
  };

  /** tsserver asks twice for one rename: whether it can be done, and then where. */
  let last: { key: string; variants: unknown; renaming: Renaming } | undefined;
  const renaming = (
    path: string,
    offset: number,
    inStrings: boolean,
    inComments: boolean,
    preferences: TypeScript.UserPreferences,
  ): Renaming => {
    const { variants, info } = session;
    const { providePrefixAndSuffixTextForRename, quotePreference } = preferences;
    const key = [
      path,
      offset,
      inStrings,
      inComments,
      providePrefixAndSuffixTextForRename,
      quotePreference,
      info.project.getProjectVersion(),
    ].join();
    if (last?.key === key && last.variants === variants) return last.renaming;
    const find = finder((service, ...place) =>
      service.getRenameInfo(...place, preferences).canRename
        ? service.findRenameLocations(...place, inStrings, inComments, preferences)
        : undefined,
    );
    const findDefinitions = finder((service, ...place) => service.getDefinitionAtPosition(...place));
    last = { key, variants, renaming: runNow(renamed(variants, { path, offset }, find, findDefinitions)) };
    return last.renaming;
  };

  return {
    getImplementationAtPosition: (path, offset) =>
      all(path, offset, (service, ...place) => service.getImplementationAtPosition(...place)),
    getReferencesAtPosition: (path, offset) =>
      all(path, offset, (service, ...place) => service.getReferencesAtPosition(...place)),
    findReferences(path, offset) {
      const references = all(path, offset, (service, ...place) =>
        service
          .findReferences(...place)
          ?.flatMap(({ definition, references: own }) => own.map((each) => ({ ...each, definition }))),
      );
      const symbols = groupBy(
        references ?? [],
        ({ definition }) => `${definition.fileName} ${definition.textSpan.start}`,
      );
      return references && Array.from(symbols.values(), (own) => ({ definition: own[0]!.definition, references: own }));
    },

    getRenameInfo(path, offset, preferences) {
      const info = session.askAt({ path, offset }, (service) =>
        service.getRenameInfo(path, offset, preferences as TypeScript.UserPreferences),
      );
      if (!info.canRename || info.fileToRename !== undefined) return info;
      const outcome = renaming(path, offset, false, false, preferences ?? {});
      return 'reason' in outcome ? { canRename: false, localizedErrorMessage: outcome.reason } : info;
    },

    findRenameLocations(path, offset, inStrings, inComments, given) {
      const preferences = typeof given === 'object' ? given : { providePrefixAndSuffixTextForRename: given };
      const outcome = renaming(path, offset, inStrings, inComments, preferences);
      return 'places' in outcome ? outcome.places.map(({ location }) => location) : undefined;
    },
  };
}
