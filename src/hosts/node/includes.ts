import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import type { Context } from '../../3-plan/types';
import { noteOf } from '../../core/diagnostics';
import { LIMITS } from '../../core/limits';
import type { Source } from '../../core/source';
import { decode } from './encoding';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Reads included files from disk: beside the including one, and only under `root`, whatever links say. */
export function includesUnder(root: string): Context['load'] {
  return (request, from) => {
    const path = resolve(dirname(from.filename), request);
    const outside = new Error(`it lies outside the project's root, ${resolve(root)}`);
    let real: string;
    try {
      real = realpathSync(path);
    } catch {
      throw isInside(root, path) ? new Error(`there is no file ${path}`) : outside;
    }
    if (!isInside(realpathSync(root), real)) throw outside;
    return read(real);
  };
}

function read(path: string): Source {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(`${path} is not a file`);
  if (stats.size > LIMITS.generated.most) throw new Error(`it is past ${LIMITS.generated.phrase}`);
  const bytes = readFileSync(path);
  let decoded;
  try {
    decoded = decode(bytes, path);
  } catch (error) {
    throw new Error(
      noteOf(error)
        .message.replace(/^This file/, 'it')
        .replace(/\.$/, ''),
      { cause: error },
    );
  }
  if (!decoded) throw new Error('it is a binary file');
  return decoded.source;
}
