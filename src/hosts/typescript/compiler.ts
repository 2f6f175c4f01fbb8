import { createRequire } from 'node:module';
import type * as TypeScript from 'typescript';
import { HashifError } from '../../core/diagnostics';
import type { Range } from '../../core/ranges';
import { nativeCompiler } from './native-compiler';
import { scriptCompiler } from './script-compiler';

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

/** The TypeScript that is installed for a project. */
export async function compilerFor(tsconfig: string): Promise<Compiler> {
  const load = createRequire(tsconfig);
  const refuse = (cause: string): never => {
    const advice = 'Install TypeScript 5, 6, or 7.1 or later: `npm install --save-dev typescript`.';
    throw new HashifError('unsupported', `\`--types\` needs the project's own TypeScript, ${cause}. ${advice}`);
  };
  let version: string;
  try {
    ({ version } = load('typescript/package.json') as { version: string });
  } catch {
    return refuse(`and there is none for ${tsconfig}`);
  }
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major < 5 || (major === 7 && minor < 1)) refuse(`and cannot drive version ${version}`);
  return major < 7 ? scriptCompiler(load('typescript') as typeof TypeScript) : nativeCompiler(load.resolve);
}
