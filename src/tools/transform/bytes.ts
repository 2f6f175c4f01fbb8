import type { SourceMap } from '../../compiler/5-text/source-map';
import { syntaxOf } from '../../compiler/javascript/parse';
import { earlierMapOf, hasMapLink, withoutMapLink } from '../../project/files/earlier-map';
import { decode, encode } from '../../project/files/encoding';
import type { Channel } from './channel';
import type { Transformer } from './transformer';

export interface ProcessedBytes {
  bytes: Buffer;
  map: SourceMap | undefined;
  volatile: boolean;
}

/** For hosts that hand over bytes. A file comes back in its own encoding, and its own source map is carried on. */
export function processBytes(
  transformer: Transformer,
  bytes: Buffer,
  path: string,
  channel: Channel,
  { wantsMap, earlier }: { wantsMap: boolean; earlier?: object | undefined },
): ProcessedBytes | undefined {
  const decoded = decode(bytes, path, { isText: syntaxOf(path) !== undefined });
  const processed = decoded && transformer.offer(decoded.source, channel);
  if (!processed) return undefined;
  const own = wantsMap && !earlier && hasMapLink(decoded.source.text) ? earlierMapOf(decoded.source) : undefined;
  // Tools read a script as UTF-8, whatever it is.
  const encoding = syntaxOf(path) && decoded.encoding !== 'latin1' ? 'utf8' : decoded.encoding;
  return {
    bytes: encode(own ? withoutMapLink(processed.code) : processed.code, encoding),
    map: wantsMap ? processed.map(earlier ?? own) : undefined,
    volatile: processed.volatile,
  };
}
