import type * as TypeScript from 'typescript';
import { groupBy } from '../../compiler/core/groups';
import { inOrder } from '../../compiler/core/ranges';
import type { Change } from '../../tools/editor/changes';
import type { Found } from '../../tools/editor/search';

export type Service = TypeScript.LanguageService;
export type Method = (...values: unknown[]) => unknown;
export type FileChanges = readonly TypeScript.FileTextChanges[];

export function fileIn(service: Service, fileName: string): TypeScript.SourceFile | undefined {
  return service.getProgram()?.getSourceFile(fileName);
}

export function foundAt({ fileName, textSpan: { start, length } }: TypeScript.DocumentSpan): Found {
  return { path: fileName, start, end: start + length };
}

export function changesOf(files: FileChanges): Change[] {
  return files.flatMap(({ fileName, textChanges }) =>
    textChanges.map(({ span, newText }) => ({ ...foundAt({ fileName, textSpan: span }), text: newText })),
  );
}

/** The reverse. `original` is what TypeScript has proposed, and says which files are new. */
export function fileChangesOf(changes: readonly Change[], original: FileChanges = []): TypeScript.FileTextChanges[] {
  return Array.from(
    groupBy(changes, ({ path }) => path),
    ([fileName, own]) => ({
      ...original.find((each) => each.fileName === fileName),
      fileName,
      textChanges: own
        .sort(inOrder)
        .map(({ start, end, text }) => ({ span: { start, length: end - start }, newText: text })),
    }),
  );
}
