import { SourceMap as EncodedMap, type SourceMapSegment } from 'magic-string';
import type { Place, Source } from '../core/source';

/** A source map, version 3. */
export interface SourceMap {
  version: number;
  file: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
  toString(): string;
  toUrl(): string;
}

/** Maps each word and each other visible character of a result to the file that it came from. */
export function sourceMapOf(result: Source, file: Source): SourceMap {
  const files = new Map([[file.filename, { file, index: 0 }]]);
  const mappings: SourceMapSegment[][] = [[]];
  const segmentFor = (column: number, { source, offset }: Place): SourceMapSegment => {
    if (!files.has(source.filename)) files.set(source.filename, { file: source, index: files.size });
    const position = source.position(offset);
    return [column, files.get(source.filename)!.index, position.line - 1, position.column];
  };

  let lineStart = 0;
  for (const { 1: lineBreak, index } of result.text.matchAll(/(\r\n?|[\n\u2028\u2029])|[\w$]+|\S/g)) {
    if (lineBreak) {
      mappings.push([]);
      lineStart = index + lineBreak.length;
    } else {
      mappings.at(-1)!.push(segmentFor(index - lineStart, result.origin(index)));
    }
  }
  const sourcesContent = Array.from(files.values(), (entry) => entry.file.text);
  return new EncodedMap({
    file: file.filename,
    sources: [...files.keys()],
    sourcesContent,
    names: [],
    mappings,
  }) as SourceMap;
}
