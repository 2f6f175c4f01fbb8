import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { type EncodedSourceMap, TraceMap, traceSegment } from '@jridgewell/trace-mapping';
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

class EncodedMap implements SourceMap {
  readonly version = 3;
  readonly sources: string[] = [];
  readonly sourcesContent: string[] = [];
  readonly names: string[] = [];
  mappings = '';

  constructor(readonly file: string) {}

  toString(): string {
    return JSON.stringify(this);
  }

  toUrl(): string {
    return `data:application/json;charset=utf-8;base64,${Buffer.from(this.toString()).toString('base64')}`;
  }
}

export interface MapOptions {
  /** The map of a file that a tool has generated, which leads on to the sources of that. */
  earlier?: object | undefined;
  /** What to show of each file. What is not listed is not shown. */
  redacted?: ReadonlyMap<string, string> | undefined;
}

/** Maps each word and each other visible character of a result to the file that it came from. */
export function sourceMapOf(result: Source, file: Source, { earlier, redacted }: MapOptions = {}): SourceMap {
  const map = new EncodedMap(file.filename);
  const trace = earlier && new TraceMap(earlier as EncodedSourceMap);
  const indices = new Map<string, number>();
  const indexOf = (name: string, content: string): number => {
    if (!indices.has(name))
      indices.set(
        name,
        map.sources.push(name) && map.sourcesContent.push(redacted ? (redacted.get(name) ?? '') : content) - 1,
      );
    return indices.get(name)!;
  };
  const segmentFor = (at: number, { source, offset }: Place): SourceMapSegment => {
    const { line, column } = source.position(offset);
    if (!trace || source.filename !== file.filename)
      return [at, indexOf(source.filename, source.text), line - 1, column];
    const traced = traceSegment(trace, line - 1, column);
    if (!traced || traced.length === 1) return [at];
    return [
      at,
      indexOf(trace.resolvedSources[traced[1]]!, trace.sourcesContent?.[traced[1]] as string),
      traced[2],
      traced[3],
    ];
  };

  if (!trace) indexOf(file.filename, file.text);
  const lines: SourceMapSegment[][] = [[]];
  let lineStart = 0;
  for (const { 1: lineBreak, index } of result.text.matchAll(/(\r\n?|[\n\u2028\u2029])|[\w$]+|\S/g)) {
    if (lineBreak) {
      lines.push([]);
      lineStart = index + lineBreak.length;
    } else {
      lines.at(-1)!.push(segmentFor(index - lineStart, result.origin(index)));
    }
  }
  map.mappings = encode(lines);
  return map;
}
