import { readFileSync } from 'node:fs';
import type { SourceMap } from '../../5-text/source-map';
import type { Source } from '../../core/source';
import { syntaxOf } from '../../javascript/parse';
import { earlierMapOf, hasMapLink, withoutMapLink } from '../node/earlier-map';
import { decode, encode } from '../node/encoding';
import type { Channel, Processor } from './processor';

/** The text of a file on disk. Nothing if there is none, as for a virtual module, or if it is binary. */
export function sourceOnDisk(path: string): Source | undefined {
  try {
    return decode(readFileSync(path), path, { isText: false })?.source;
  } catch {
    return undefined;
  }
}

export interface ProcessedBytes {
  bytes: Buffer;
  map: SourceMap | undefined;
  volatile: boolean;
}

/** For hosts that hand over bytes. A file comes back in its own encoding, and its own source map is carried on. */
export function processBytes(
  processor: Processor,
  bytes: Buffer,
  path: string,
  channel: Channel,
  { wantsMap, earlier }: { wantsMap: boolean; earlier?: object | undefined },
): ProcessedBytes | undefined {
  const decoded = decode(bytes, path, { isText: syntaxOf(path) !== undefined });
  const processed = decoded && processor.offer(decoded.source, channel);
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
