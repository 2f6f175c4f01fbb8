import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import { parseJson } from '../../compiler/core/json';
import { splitLines } from '../../compiler/core/lines';
import { escapeRegExp, matchAt } from '../../compiler/core/search';
import { Source } from '../../compiler/core/source';
import { decode } from '../files/encoding';
import { isModule } from './names';

/** JSON, or the default export of a module. A fault is placed in the file. */
export function readData(path: string): unknown {
  if (!existsSync(path)) throw new HashifError('invalid-option', `Cannot read ${path}: there is no such file.`);
  return isModule(path) ? readModule(resolve(path)) : readJson(path);
}

/** An error at the place where a file seems to set an option, given by its path of keys. */
export function faultIn(path: string, keys: string[], message: string): HashifError {
  const source = new Source(readFileSync(path, 'utf8'), path);
  const at = (from: number, key: string): number =>
    matchAt(new RegExp(`(?<![\\w$-])${escapeRegExp(key)}["']?\\s*[:,(}]`, 'g'), source.text, from)?.index ?? from;
  return new HashifError('invalid-option', message, { source, offset: keys.reduce(at, 0) });
}

/** Babel's plugins cannot wait, and Node cannot load an ES module afresh, so jiti does it. */
function readModule(path: string): unknown {
  try {
    const { createJiti } = require('jiti') as typeof import('jiti');
    const jiti = createJiti(path, { moduleCache: false, interopDefault: false });
    const module = jiti.evalModule(readFileSync(path, 'utf8'), { filename: path, forceTranspile: true }) as Record<
      string,
      unknown
    >;
    return module?.__esModule ? (module.default ?? { ...module }) : module;
  } catch (error) {
    const source = new Source(readFileSync(path, 'utf8'), path);
    const line = Number(
      new RegExp(`${escapeRegExp(path)}:(\\d+)`).exec(`${messageOf(error)} ${(error as Error)?.stack}`)?.[1] ?? 1,
    );
    const offset = splitLines(source.text, { start: 0, end: source.text.length })[line - 1]?.start ?? 0;
    const cause = messageOf(error).split('\n')[0]!.trim().replace(/\.$/, '');
    throw Object.assign(new HashifError('invalid-option', `The configuration failed: ${cause}.`, { source, offset }), {
      cause: error,
    });
  }
}

/** It may have comments and trailing commas. */
function readJson(path: string): unknown {
  const decoded = decode(readFileSync(path), path);
  const source = decoded?.source ?? new Source('', path);
  if (!decoded || source.legacy)
    throw new HashifError('encoding', 'This file is not UTF-8 or UTF-16. Save it as UTF-8.', { source, offset: 0 });
  const { data, fault } = parseJson(source.text);
  if (!fault) return data;
  const message = `This is not JSON: ${fault.cause}. Put names and strings in double quotes, with commas between entries.`;
  throw new HashifError('invalid-option', message, { source, offset: fault.offset });
}
