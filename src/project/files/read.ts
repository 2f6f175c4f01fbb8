import { readFileSync } from 'node:fs';
import type { Source } from '../../compiler/core/source';
import { decode } from './encoding';

/** The text of a file on disk. Nothing if there is none, as for a virtual module, or if it is binary. */
export function sourceOnDisk(path: string): Source | undefined {
  try {
    return decode(readFileSync(path), path, { isText: false })?.source;
  } catch {
    return undefined;
  }
}
