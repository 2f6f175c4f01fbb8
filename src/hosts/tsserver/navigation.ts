import type * as TypeScript from 'typescript';
import type { Range } from '../../compiler/core/ranges';
import { escapeRegExp, matchAt } from '../../compiler/core/search';
import { isLive } from '../../tools/view/view';
import type { BuildService } from './build-service';
import { fileIn } from './language-service';
import type { Session } from './session';

type Service = TypeScript.LanguageService;
type Location = TypeScript.DocumentSpan;

/** The methods that take a file and a position, and change nothing. */
const AT_POSITION = [
  'getQuickInfoAtPosition',
  'getCompletionsAtPosition',
  'getCompletionEntrySymbol',
  'getSignatureHelpItems',
  'getRenameInfo',
  'getDocumentHighlights',
  'prepareCallHierarchy',
  'provideCallHierarchyIncomingCalls',
  'provideCallHierarchyOutgoingCalls',
] as const;

/** How often one search may open further branches that no build has. */
const MOST_ROUNDS = 8;

/** A question about a position goes to a build that has it, and a search to all builds. */
export function navigationMethods(session: Session): Partial<Service> {
  const { raw } = session;
  const askAt = <T>(fileName: string, position: number, ask: (service: Service, build: BuildService) => T): T =>
    session.askAt(fileName, position, (service, build) => ask(fileIn(service, fileName) ? service : raw, build));
  const atPosition = AT_POSITION.map((method) => [
    method,
    (fileName: string, position: number, ...rest: unknown[]) =>
      askAt(fileName, position, (service) =>
        (service[method] as (...values: unknown[]) => unknown)(fileName, position, ...rest),
      ),
  ]);
  const locating = <T extends Location>(
    fileName: string,
    position: number,
    ask: (service: Service) => readonly T[] | undefined,
  ): T[] | undefined =>
    askAt(fileName, position, (service, build) => ask(service)?.filter((each) => isInFile(build, each)));
  const wholeFile = (fileName: string): Service =>
    fileIn(session.chosen.service, fileName) ? session.chosen.service : raw;

  return {
    ...(Object.fromEntries(atPosition) as Partial<Service>),
    getDefinitionAtPosition: (...values) =>
      locating(values[0], values[1], (service) => service.getDefinitionAtPosition(...values)),
    getTypeDefinitionAtPosition: (name, at) =>
      locating(name, at, (service) => service.getTypeDefinitionAtPosition(name, at)),
    getDefinitionAndBoundSpan: (name, at) =>
      askAt(name, at, (service, build) => {
        const found = service.getDefinitionAndBoundSpan(name, at);
        return found && { ...found, definitions: found.definitions?.filter((each) => isInFile(build, each)) };
      }),
    getEncodedSemanticClassifications: (name, ...rest) =>
      wholeFile(name).getEncodedSemanticClassifications(name, ...rest),
    provideInlayHints: (name, ...rest) => wholeFile(name).provideInlayHints(name, ...rest),

    getImplementationAtPosition: (name, at) =>
      everywhere(session, name, at, (service, ...place) => service.getImplementationAtPosition(...place)),
    getReferencesAtPosition: (name, at) =>
      everywhere(session, name, at, (service, ...place) => service.getReferencesAtPosition(...place)),
    findRenameLocations: (name, at, inStrings, inComments, preferences) =>
      everywhere(session, name, at, (service, ...place) =>
        service.findRenameLocations(...place, inStrings, inComments, preferences as TypeScript.UserPreferences),
      ),
    findReferences(name, at) {
      const references = everywhere(session, name, at, (service, ...place) =>
        service
          .findReferences(...place)
          ?.flatMap(({ definition, references: own }) => own.map((each) => ({ ...each, definition }))),
      );
      const symbols = new Map<string, TypeScript.ReferencedSymbol>();
      for (const { definition, ...reference } of references ?? []) {
        if (!symbols.has(keyOf(definition))) symbols.set(keyOf(definition), { definition, references: [] });
        symbols.get(keyOf(definition))!.references.push(reference);
      }
      return references && [...symbols.values()];
    },
  };
}

/** Asks each build from each place found so far, until nothing new appears. Then opens what no build has, and goes on. */
function everywhere<T extends Location & { prefixText?: string; suffixText?: string }>(
  session: Session,
  fileName: string,
  position: number,
  ask: (service: Service, fileName: string, position: number) => readonly T[] | undefined,
): T[] | undefined {
  const { services, chosen } = session;
  const found = new Map<string, T>();
  const seeds: Location[] = [{ fileName, textSpan: { start: position, length: 0 } }];

  const search = (build: BuildService, asked: Set<string>): void => {
    for (const seed of seeds) {
      const { start } = seed.textSpan;
      const isOpen = !asked.has(keyOf(seed)) && isLive(build.viewAt(seed.fileName), start);
      if (!isOpen || !fileIn(build.service, seed.fileName)) continue;
      asked.add(keyOf(seed));
      for (const location of ask(build.service, seed.fileName, start) ?? []) {
        asked.add(keyOf(location));
        if (found.has(keyOf(location)) || !isInFile(build, location)) continue;
        found.set(keyOf(location), location);
        // In `{ a }` two symbols meet, and a search from there would go on with the other.
        if (!location.prefixText && !location.suffixText) seeds.push(location);
      }
    }
  };
  const asked = services.map(() => new Set<string>());
  const searchBuilds = (): void => {
    for (let size = -1; size < found.size;) {
      size = found.size;
      services.forEach((build, index) => search(build, asked[index]!));
    }
  };

  searchBuilds();
  let closed = inNoBuild(session, wordAt(fileIn(session.raw, fileName)?.text ?? '', position));
  for (let round = 0; round < MOST_ROUNDS && closed.length > 0; round++) {
    const own = closed.filter(
      (each) => each.fileName === fileName && Math.abs(each.start - position) <= each.end - each.start,
    );
    const opened = new Map([...closed, ...own].map((each) => [each.fileName, each.start]));
    const tried = closed;
    closed = chosen.forcing(opened, () => {
      search(chosen, new Set());
      return tried.filter(
        (each) => opened.get(each.fileName) !== each.start && !isLive(chosen.viewAt(each.fileName), each.start),
      );
    });
    searchBuilds();
  }
  return found.size > 0 ? [...found.values()] : undefined;
}

/** Where a word stands in text that no build has. */
function inNoBuild({ raw, services }: Session, word: string): (Range & { fileName: string })[] {
  return (word === '' ? [] : (raw.getProgram()?.getSourceFiles() ?? [])).flatMap((file) => {
    const views = services.map((service) => service.viewOfFile(file));
    if (!views.every((view) => view?.dead.length)) return [];
    return Array.from(
      file.text.matchAll(new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`, 'g')),
      ({ index }) => index,
    )
      .filter((start) => !views.some((view) => isLive(view, start)))
      .map((start) => ({ fileName: file.fileName, start, end: start + word.length }));
  });
}

function wordAt(text: string, position: number): string {
  return (
    matchAt(/(?<=([\p{ID_Continue}$]*))([\p{ID_Continue}$]*)/uy, text, position)
      ?.slice(1)
      .join('') ?? ''
  );
}

/** Text that a directive has added has no place in the file. */
function isInFile(build: BuildService, { fileName, textSpan: { start, length } }: Location): boolean {
  const view = build.viewAt(fileName);
  return (
    !view ||
    (start + length <= view.file.text.length &&
      (length === 0 || view.text[start] === view.file.text[start] || start === 0))
  );
}

function keyOf({ fileName, textSpan }: Location): string {
  return `${fileName} ${textSpan.start}`;
}
