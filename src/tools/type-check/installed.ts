import { createRequire } from 'node:module';
import type * as TypeScript from 'typescript';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Compiler } from './compiler';
import { nativeCompiler } from './native-compiler';
import { scriptCompiler } from './script-compiler';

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
