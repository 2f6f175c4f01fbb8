import { symlinkSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isFolder } from './stats';

export interface LinkOptions {
  /** A link to the same kind of thing, since the target may not be there yet. */
  original: string;
  /** The folder that a relative target counts from, if the link is to be moved there. */
  folder?: string;
}

/** On Windows, a link to a folder needs no privilege if it is a junction, and a junction has an absolute target. */
export function makeLink(target: string, path: string, { original, folder = dirname(path) }: LinkOptions): void {
  if (process.platform === 'win32' && isFolder(original)) symlinkSync(resolve(folder, target), path, 'junction');
  else symlinkSync(target, path);
}
