import type { Range } from '../../compiler/core/ranges';

/** An error as TypeScript gives it. Its range counts in the text that TypeScript was served. */
export interface CompilerError extends Range {
  path: string | undefined;
  code: number;
  message: string;
}

/** The text to check in the place of a file's own, if it differs. */
export type Serve = (path: string) => string | undefined;

/** The errors of one project, and the projects that it refers to. */
export interface Checked {
  errors: CompilerError[];
  references: string[];
  /** The files of the project, from a compiler that has asked to be served others too. */
  files?: string[];
}

export interface Compiler {
  /** One build has one `serve`. */
  check(tsconfig: string, serve: Serve): Checked | Promise<Checked>;
  close(): void;
}
