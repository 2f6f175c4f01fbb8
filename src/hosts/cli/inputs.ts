import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { knownLanguageOf, UNNAMED } from '../../1-scan/languages';
import { decode, type Decoded } from '../node/encoding';
import { type Call, UsageError } from './arguments';

export interface Input {
  path: string;
  /** Its path under an output folder. Stdin has none. */
  relative?: string;
  read(): Buffer;
}

const SKIPPED = new Set(['node_modules', '.git', '.hg', '.svn']);

/** The files that a call names, those in its folders, or else stdin. */
export async function inputsOf(call: Call): Promise<Input[]> {
  const { paths, filename } = call;
  if (paths.length === 0 || (paths.length === 1 && paths[0] === '-')) {
    if (paths.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file or a folder, or pipe text in.');
    const bytes = await buffer(process.stdin);
    return [{ path: filename ?? UNNAMED, read: () => bytes }];
  }
  if (filename !== undefined)
    throw new UsageError('`--filename` names the text on stdin, so it does not go with a path.');
  const outDir = call['out-dir'] === undefined ? undefined : resolve(call['out-dir']);
  const inputs = paths.flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new UsageError(`There is no file or folder ${path}.`);
    return stats.isDirectory() ? filesIn(path, '', [], outDir) : [fileAt(path, basename(path))];
  });
  return [...new Map(inputs.map((input) => [resolve(input.path), input])).values()];
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** Nothing for a binary file. */
export function decodeInput({ path, relative }: Input, bytes: Buffer): Decoded | undefined {
  return decode(bytes, path, { isText: relative === undefined || knownLanguageOf(path) !== undefined });
}

function fileAt(path: string, relative: string): Input {
  return { path, relative, read: () => readFileSync(path) };
}

function filesIn(folder: string, relative: string, ancestors: string[], outDir: string | undefined): Input[] {
  const real = realpathSync(folder);
  // A link may lead back to a folder above it.
  if (ancestors.includes(real)) return [];
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats?.isDirectory()) return stats?.isFile() ? [fileAt(path, join(relative, name))] : [];
      return SKIPPED.has(name) || resolve(path) === outDir
        ? []
        : filesIn(path, join(relative, name), [...ancestors, real], outDir);
    });
}
