import { createHash } from 'node:crypto';
import { closeSync, openSync, readlinkSync, readSync, type Stats } from 'node:fs';

const chunk = Buffer.allocUnsafe(2 ** 18);

/** The same as `digestOfFile` gives for a file with this content. */
export function digestOfBytes(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url');
}

/** Differs whenever the content of a file does, or the target of a link. */
export function digestOfFile(path: string, stats?: Stats): string {
  const hash = createHash('sha256');
  if (stats?.isSymbolicLink()) return hash.update(`link\0${readlinkSync(path)}`).digest('base64url');
  const descriptor = openSync(path, 'r');
  try {
    for (let size; (size = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('base64url');
}
