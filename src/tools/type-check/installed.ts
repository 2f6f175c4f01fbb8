import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as TypeScript from 'typescript';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Project } from '../../project/config/project';
import type { Compiler } from './compiler';
import { nativeCompiler } from './native-compiler';
import { scriptCompiler } from './script-compiler';

/** The TypeScript that is installed for a project. Versions 5, 6, and 7.1 on have an interface that takes our text directly. */
export async function compilerFor(tsconfig: string, project: Project): Promise<Compiler> {
  const load = createRequire(tsconfig);
  let manifest: string;
  try {
    manifest = load.resolve('typescript/package.json');
  } catch {
    return refuse(`there is none for ${tsconfig}`);
  }
  const { version, bin } = load(manifest) as { version: string; bin?: { tsc?: string } };
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major === 5 || major === 6) return scriptCompiler(load('typescript') as typeof TypeScript);
  if (major > 7 || (major === 7 && minor >= 1)) return nativeCompiler(load.resolve);
  if (!bin?.tsc) return refuse(`version ${version} has no \`tsc\``);
  const { commandCompiler } = await import('./command-compiler.js');
  return commandCompiler(join(dirname(manifest), bin.tsc), tsconfig, project);
}

function refuse(cause: string): never {
  const advice = 'Install it with `npm install --save-dev typescript`.';
  throw new HashifError('unsupported', `\`--types\` needs the project's own TypeScript, and ${cause}. ${advice}`);
}
