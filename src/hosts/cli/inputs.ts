import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { knownLanguageOf, UNNAMED } from '../../compiler/1-scan/languages';
import type { Settings } from '../../compiler/core/options';
import type { Project } from '../../project/config/project';
import { decode, type Decoded } from '../../project/files/encoding';
import { ignoredIn } from '../../project/files/git';
import { isFolder } from '../../project/files/stats';
import { TEMPORARY } from '../../project/files/write';
import { type Call, UsageError } from './arguments';

export interface Input {
  path: string;
  /** Its path under an output folder. Stdin has none. */
  relative?: string;
  read(): Buffer;
}

/** Something in a folder that cannot be read. It is reported in its turn, as the fault of a file is. */
export class InputError extends Error {}

export const SKIPPED = new Set(['node_modules', '.git', '.hg', '.svn']);

/** The files that a call names, those in its folders, or else stdin. `skippedIn` lists what to leave out of a folder. */
export async function inputsOf(
  { paths, filename }: Pick<Call, 'paths' | 'filename'>,
  skippedIn: (folder: string) => Set<string>,
): Promise<Input[]> {
  if (paths.length === 0 || (paths.length === 1 && paths[0] === '-')) {
    if (paths.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file or a folder, or pipe text in.');
    const bytes = await buffer(process.stdin);
    return [{ path: filename ?? UNNAMED, read: () => bytes }];
  }
  if (filename !== undefined)
    throw new UsageError('`--filename` names the text on stdin, so it does not go with a path.');
  const inputs = paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })) throw new UsageError(`There is no file or folder ${path}.`);
    return isFolder(path) ? filesIn(path, '', [], skippedIn(path)) : [fileAt(path, basename(path))];
  });
  return [...new Map(inputs.map((input) => [resolve(input.path), input])).values()];
}

/** The inputs of a command that looks at a project: without what git ignores, and with no path the working directory. */
export async function sourcesOf(call: Pick<Call, 'paths' | 'filename'>): Promise<Input[]> {
  const mayBePiped = call.paths.length === 0 && !call.filename;
  const inputs = mayBePiped && process.stdin.isTTY ? [] : await inputsOf(call, ignoredIn);
  // In CI, stdin is there and empty. To check that would always pass.
  return mayBePiped && !inputs[0]?.read().length ? inputsOf({ paths: ['.'] }, ignoredIn) : inputs;
}

/** Whether `include` and `exclude` leave a file to us. One under `node_modules` has been named on purpose. */
export function isCovered({ path, relative }: Input, { matches }: Project): boolean {
  return relative === undefined || matches(resolve(path));
}

/** Nothing for a binary file. */
export function decodeInput({ path, relative }: Input, bytes: Buffer, settings: Settings): Decoded | undefined {
  return decode(bytes, path, { isText: relative === undefined || knownLanguageOf(path, settings)?.site !== undefined });
}

function fileAt(path: string, relative: string): Input {
  return { path, relative, read: () => readFileSync(path) };
}

function filesIn(folder: string, relative: string, ancestors: string[], skipped: Set<string>): Input[] {
  const real = realpathSync(folder);
  // A link may lead back to a folder above it.
  if (ancestors.includes(real)) return [];
  return readdirSync(folder, 'buffer')
    .map((bytes) => ({ name: bytes.toString(), isReadable: isUtf8(bytes) }))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name, isReadable }) => {
      const [path, below] = [join(folder, name), join(relative, name)];
      try {
        if (!isReadable) throw new InputError('Its name is not UTF-8. Rename it.');
        if (TEMPORARY.test(name) || skipped.has(resolve(path))) return [];
        const stats = statSync(path, { throwIfNoEntry: false });
        if (!stats) process.stderr.write(`${path}: warning: This link leads nowhere, and is left out.\n`);
        if (!stats?.isDirectory()) return stats?.isFile() ? [fileAt(path, below)] : [];
        return SKIPPED.has(name) ? [] : filesIn(path, below, [...ancestors, real], skipped);
      } catch (error) {
        const read = (): never => {
          throw error;
        };
        return [{ path, relative: below, read }];
      }
    });
}
