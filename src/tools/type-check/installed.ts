import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as TypeScript from 'typescript';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Project } from '../../project/config/project';
import type { Compiler } from './compiler';
import { nativeCompiler } from './native-compiler';
import { scriptCompiler } from './script-compiler';

export interface Installed {
  version: string;
  major: number;
  minor: number;
  /** The script that runs its command. */
  tsc: string | undefined;
  load: NodeJS.Require;
}

/** The TypeScript that a file would import. */
export function typeScriptFor(file: string): Installed | undefined {
  const load = createRequire(file);
  let manifest: string;
  try {
    manifest = load.resolve('typescript/package.json');
  } catch {
    return undefined;
  }
  const { version, bin } = load(manifest) as { version: string; bin?: { tsc?: string } };
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return { version, major, minor, tsc: bin?.tsc && join(dirname(manifest), bin.tsc), load };
}

/** Versions 5, 6, and 7.1 on have an interface that takes our text directly. The others are run as a command. */
export async function compilerFor(tsconfig: string, project: Project): Promise<Compiler> {
  const { version, major, minor, tsc, load } = typeScriptFor(tsconfig) ?? refuse(`there is none for ${tsconfig}`);
  if (major === 5 || major === 6) return scriptCompiler(load('typescript') as typeof TypeScript);
  if (major > 7 || (major === 7 && minor >= 1)) return nativeCompiler(load.resolve);
  if (!tsc) return refuse(`version ${version} has no \`tsc\``);
  const { commandCompiler } = await import('./command-compiler.js');
  return commandCompiler(tsc, tsconfig, project);
}

function refuse(cause: string): never {
  const advice = 'Install it with `npm install --save-dev typescript`.';
  throw new HashifError('unsupported', `\`--types\` needs the project's own TypeScript, and ${cause}. ${advice}`);
}
