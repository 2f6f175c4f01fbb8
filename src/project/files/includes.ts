import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Context } from '../../compiler/3-plan/types';
import { noteOf } from '../../compiler/core/diagnostics';
import { LIMITS } from '../../compiler/core/limits';
import type { Source } from '../../compiler/core/source';
import { isInside } from './paths';

export interface Root {
  folder: string;
  /** It is only the host's idea of the project. A file outside it, as in a workspace, may include those of its own package. */
  isGuess?: boolean;
  /** Whether the option `only` keeps a file out of the build. */
  isAbsent?: ((path: string) => boolean) | undefined;
  /** Told of each file before it is read, so that a watcher knows it even if the build then fails. */
  onInclude?: ((path: string) => void) | undefined;
}

/** Reads included files from disk: beside the including one, and only under the root, whatever links say. */
export function includesUnder({ folder, isGuess, isAbsent, onInclude }: Root): Context['load'] {
  return (request, from) => {
    const path = resolve(dirname(from.filename), request);
    const root = (isGuess && !isInside(folder, from.filename) && packageOf(from.filename)) || folder;
    const outside = new Error(`it lies outside the project's root, ${resolve(root)}`);
    let real: string;
    try {
      real = realpathSync(path);
    } catch {
      if (isInside(root, path)) onInclude?.(path);
      throw isInside(root, path) ? new Error(`there is no file ${path}`) : outside;
    }
    if (!isInside(realpathSync(root), real)) throw outside;
    onInclude?.(real);
    if (isAbsent?.(path)) throw new Error('the option `only` keeps it out of this build');
    return read(real);
  };
}

function packageOf(file: string): string | undefined {
  const { packageAround } = require('./manifests') as typeof import('./manifests');
  return packageAround(dirname(file));
}

function read(path: string): Source {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(`${path} is not a file`);
  if (stats.size > LIMITS.generated.most) throw new Error(`it is past ${LIMITS.generated.phrase}`);
  const bytes = readFileSync(path);
  const { decode } = require('./encoding') as typeof import('./encoding');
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
