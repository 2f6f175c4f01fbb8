import type * as TypeScript from 'typescript';
import { isInFile } from '../../tools/editor/search';
import type { Variant } from '../../tools/editor/variant';
import { foundAt, type Method, type Service } from './language-service';
import type { Session } from './session';

/** The methods that take a file and a position, and change nothing. */
const AT_POSITION = [
  'getQuickInfoAtPosition',
  'getCompletionsAtPosition',
  'getCompletionEntrySymbol',
  'getSignatureHelpItems',
  'getDocumentHighlights',
  'prepareCallHierarchy',
  'provideCallHierarchyIncomingCalls',
  'provideCallHierarchyOutgoingCalls',
] as const;

/** A question about a position goes to a variant that has it. */
export function navigationMethods(session: Session): Partial<Service> {
  const atPosition = AT_POSITION.map((method) => [
    method,
    (path: string, offset: number, ...rest: unknown[]) =>
      session.askAt({ path, offset }, (service) => (service[method] as Method)(path, offset, ...rest)),
  ]);
  const inFiles = <T extends TypeScript.DocumentSpan>(
    places: readonly T[] | undefined,
    variant: Variant,
  ): T[] | undefined => places?.filter((place) => isInFile(foundAt(place), variant));

  return {
    ...(Object.fromEntries(atPosition) as Partial<Service>),
    getDefinitionAtPosition: (path, offset, ...rest) =>
      session.askAt({ path, offset }, (service, variant) =>
        inFiles(service.getDefinitionAtPosition(path, offset, ...rest), variant),
      ),
    getTypeDefinitionAtPosition: (path, offset) =>
      session.askAt({ path, offset }, (service, variant) =>
        inFiles(service.getTypeDefinitionAtPosition(path, offset), variant),
      ),
    getDefinitionAndBoundSpan: (path, offset) =>
      session.askAt({ path, offset }, (service, variant) => {
        const found = service.getDefinitionAndBoundSpan(path, offset);
        return found && { ...found, definitions: inFiles(found.definitions, variant) };
      }),
    getEncodedSemanticClassifications: (path, ...rest) =>
      session.askAt({ path }, (service) => service.getEncodedSemanticClassifications(path, ...rest)),
    provideInlayHints: (path, ...rest) =>
      session.askAt({ path }, (service) => service.provideInlayHints(path, ...rest)),
  };
}
