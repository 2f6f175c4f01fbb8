import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { escapeRegExp, matchAt } from '../../compiler/core/search';
import { Source } from '../../compiler/core/source';
import { ModuleLoader, NeedsWaiting } from './loader';
import { isModule } from './names';
import { readJson } from './texts';

export interface Data {
  /** JSON, or the default export of a module. */
  data: unknown;
  /** The project's other files that it has imported. */
  imports: string[];
}

/** A fault is placed in its file. */
export function readData(path: string): Data {
  try {
    return readAtOnce(path);
  } catch (error) {
    if (!(error instanceof NeedsWaiting)) throw error;
    return (require('./other-process') as typeof import('./other-process')).readInAnotherProcess(resolve(path));
  }
}

/** The same for a caller that can wait for a top-level `await`. */
export async function awaitData(path: string): Promise<Data> {
  try {
    return readAtOnce(path);
  } catch (error) {
    if (!(error instanceof NeedsWaiting)) throw error;
    const loader = new ModuleLoader();
    return { data: await loader.readWaiting(resolve(path)), imports: loader.files.slice(1) };
  }
}

function readAtOnce(path: string): Data {
  if (!existsSync(path)) throw new HashifError('invalid-option', `Cannot read ${path}: there is no such file.`);
  if (!isModule(path)) return { data: readJson(path), imports: [] };
  const loader = new ModuleLoader();
  return { data: loader.read(resolve(path)), imports: loader.files.slice(1) };
}

/** An error at the place where a file seems to set an option, given by its path of keys. */
export function faultIn(path: string, keys: string[], message: string): HashifError {
  const source = new Source(readFileSync(path, 'utf8'), path);
  const at = (from: number, key: string): number =>
    matchAt(new RegExp(`(?<![\\w$-])${escapeRegExp(key)}["']?\\s*[:,(}]`, 'g'), source.text, from)?.index ?? from;
  return new HashifError('invalid-option', message, { source, offset: keys.reduce(at, 0) });
}
