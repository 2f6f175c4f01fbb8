import type { Range } from '../../compiler/core/ranges';

/** An error as TypeScript gives it. Its range counts in the text that TypeScript was served. */
export interface CompilerError extends Range {
  path: string | undefined;
  code: number;
  message: string;
}

/** The text to check in the place of a file's own, if it differs. */
export type Serve = (path: string) => string | undefined;

export interface Compiler {
  /** The errors of one project, and the projects that it refers to. */
  check(tsconfig: string, serve: Serve): { errors: CompilerError[]; references: string[] };
  close(): void;
}
