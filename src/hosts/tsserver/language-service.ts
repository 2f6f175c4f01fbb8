import type * as TypeScript from 'typescript';
import { groupBy } from '../../compiler/core/groups';
import { inOrder, type Range } from '../../compiler/core/ranges';
import type { Change } from '../../tools/editor/changes';
import type { Found } from '../../tools/editor/search';

export type Service = TypeScript.LanguageService;
export type Method = (...values: unknown[]) => unknown;
export type FileChanges = readonly TypeScript.FileTextChanges[];

export function fileIn(service: Service, fileName: string): TypeScript.SourceFile | undefined {
  return service.getProgram()?.getSourceFile(fileName);
}

export function rangeOf({ start = 0, length = 0 }: Partial<TypeScript.TextSpan>): Range {
  return { start, end: start + length };
}

export function spanOf({ start, end }: Range): TypeScript.TextSpan {
  return { start, length: end - start };
}

export function foundAt({ fileName, textSpan }: TypeScript.DocumentSpan): Found {
  return { path: fileName, ...rangeOf(textSpan) };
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
      textChanges: own.sort(inOrder).map((change) => ({ span: spanOf(change), newText: change.text })),
    }),
  );
}
