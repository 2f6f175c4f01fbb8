import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { messageOf } from '../../compiler/core/diagnostics';
import { decode } from '../../project/files/encoding';
import { FileError } from '../../project/files/errors';
import type { Input } from '../../project/files/input';
import { asBytes } from './search';

/** Pictures, fonts, sound and film, which hold no text to search. */
export const MEDIA = /\.(?:a?png|avif|gif|ico|jpe?g|webp|bmp|eot|otf|ttf|woff2?|mp[34]|ogg|wav|webm)$/i;

/** The first bytes of a zip, 7z, xz, bzip2 or Zstandard file. */
const ARCHIVE = /^(?:PK\x03\x04|7z\xbc\xaf|\xfd7zXZ|BZh\d|\x28\xb5\x2f\xfd)/;

/** As in `//# sourceMappingURL=data:application/json;base64,eyJ2ZXJzaW9u`. */
const INLINE_MAP = /sourceMappingURL=data:[^,]{0,60};base64,([\w+/=]+)/g;

/** What there is to search in a built file: its own text, unless it is an archive, and the source maps within it. */
export function textsOf({ path, read }: Input): { texts: string[]; isArchive: boolean } {
  const content = contentOf(read(), path);
  const isArchive = ARCHIVE.test(content);
  const maps = Array.from(content.matchAll(INLINE_MAP), ([, map]) => Buffer.from(map!, 'base64').toString('latin1'));
  return { texts: isArchive ? maps : [content, ...maps], isArchive };
}

/** One character for each byte of a file's text. */
function contentOf(bytes: Buffer, path: string): string {
  try {
    if (/\.(?:t?gz|svgz)$/.test(path)) bytes = gunzipSync(bytes);
    if (path.endsWith('.br')) bytes = brotliDecompressSync(bytes);
  } catch (error) {
    throw new FileError(`It cannot be unpacked: ${messageOf(error)}.`);
  }
  const isWide = /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  return isWide ? asBytes(decode(bytes, path, { isText: false })?.source.text ?? '') : bytes.toString('latin1');
}
