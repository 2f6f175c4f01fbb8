import type * as TypeScript from 'typescript';
import { type Range, union } from '../../compiler/core/ranges';

/** Nothing where a service's program lacks the file, as a build's does one that only dead code imports. */
export function fileIn(service: TypeScript.LanguageService, fileName: string): TypeScript.SourceFile | undefined {
  return service.getProgram()?.getSourceFile(fileName);
}

/** The text that changes replace. */
export function replacedBy(changes: readonly TypeScript.TextChange[]): Range[] {
  return union(changes.map(({ span }) => ({ start: span.start, end: span.start + span.length })));
}
