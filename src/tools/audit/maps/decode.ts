import { isRecord } from '../../../compiler/core/options';

// The usual decoder keeps an array for each mapping and each line, takes any character for a digit, and fills the gap
// before a section with empty lines. We must stand maps that are huge or broken, so this one checks and keeps nothing.

/** Why a source map cannot be used, as the end of a sentence that starts with the map. */
export class MapFault extends Error {}

export interface MapSource {
  name: string;
  content: string | undefined;
}

/** Lines and columns count from 0. `source` is an index into the sources, or -1 where the code comes from none. */
export type OnMapping = (
  line: number,
  column: number,
  source: number,
  sourceLine: number,
  sourceColumn: number,
) => void;

const DEEPEST_SECTION = 32;

/** Reads a map, which may be made of sections. It tells of each source before any mapping into that. */
export function decodeMap(json: string, onSource: (source: MapSource) => void, onMapping: OnMapping): void {
  let data: unknown;
  try {
    // A server may put `)]}'` in front, against the theft of JSON.
    data = JSON.parse(json.replace(/^\uFEFF?(?:\)\]\}.*\n)?/, ''));
  } catch {
    throw new MapFault('is not JSON');
  }
  let sourceCount = 0;
  const read = (map: unknown, line: number, column: number, depth: number): void => {
    if (!isRecord(map)) throw new MapFault('is not a source map');
    if (depth > DEEPEST_SECTION) throw new MapFault('has sections that nest too deeply');
    if (Array.isArray(map.sections)) {
      for (const section of map.sections as { offset?: { line?: unknown; column?: unknown }; map?: unknown }[]) {
        const { line: down, column: right } = section?.offset ?? {};
        if (typeof down !== 'number' || typeof right !== 'number' || !section.map)
          throw new MapFault('has a section without a place or a map');
        read(section.map, line + down, down === 0 ? column + right : right, depth + 1);
      }
      return;
    }
    if (typeof map.mappings !== 'string' || !Array.isArray(map.sources)) throw new MapFault('is not a source map');
    const [first, count] = [sourceCount, map.sources.length];
    sourceCount += count;
    sourcesOf(map).forEach(onSource);
    decodeMappings(map.mappings, (down, right, source, sourceLine, sourceColumn) => {
      if (source >= count) throw new MapFault('names a source that it does not list');
      onMapping(
        line + down,
        down === 0 ? column + right : right,
        source < 0 ? -1 : first + source,
        sourceLine,
        sourceColumn,
      );
    });
  };
  read(data, 0, 0, 0);
}

function sourcesOf({ sources, sourcesContent, sourceRoot }: Record<string, unknown>): MapSource[] {
  const root = typeof sourceRoot === 'string' && sourceRoot !== '' ? sourceRoot.replace(/\/?$/, '/') : '';
  return (sources as unknown[]).map((name, index) => {
    const content: unknown = Array.isArray(sourcesContent) ? sourcesContent[index] : undefined;
    return {
      name: typeof name === 'string' ? root + name : '',
      content: typeof content === 'string' ? content : undefined,
    };
  });
}

const DIGITS = new Int8Array(128).fill(-1);
for (const [value, digit] of [...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].entries())
  DIGITS[digit.charCodeAt(0)] = value;
/** A digit with this bit is followed by another of the same number. */
const GOES_ON = 32;
/** The format's numbers have 32 bits, and no text is long enough to need the last. */
const LARGEST = 2 ** 31 - 1;

const [COMMA, SEMICOLON] = [','.charCodeAt(0), ';'.charCodeAt(0)];

/** As in `AAAA,IAAM;AACA`: `;` ends a line and `,` a mapping, which is 1, 4 or 5 numbers, each counted from the last of its kind. */
function decodeMappings(mappings: string, onMapping: OnMapping): void {
  // The generated column, the source, its line, its column, and the name.
  const fields: [number, number, number, number, number] = [0, 0, 0, 0, 0];
  let line = 0;
  let count = 0;
  // The number that is being read, and what its next digit counts.
  let value = 0;
  let weight = 1;
  for (let index = 0; index <= mappings.length; index++) {
    const code = index < mappings.length ? mappings.charCodeAt(index) : SEMICOLON;
    if (code === COMMA || code === SEMICOLON) {
      const isWhole =
        weight === 1 && count !== 2 && count !== 3 && Math.min(fields[0], fields[1], fields[2], fields[3]) >= 0;
      if (!isWhole) throw new MapFault('has broken mappings');
      if (count > 0) onMapping(line, fields[0], count === 1 ? -1 : fields[1], fields[2], fields[3]);
      count = 0;
      if (code === COMMA) continue;
      line++;
      fields[0] = 0;
      continue;
    }
    const digit = DIGITS[code] ?? -1;
    value += (digit % GOES_ON) * weight;
    if (digit < 0 || count === fields.length || weight > LARGEST || value > LARGEST)
      throw new MapFault('has broken mappings');
    weight *= GOES_ON;
    if (digit >= GOES_ON) continue;
    // The lowest bit is the sign.
    fields[count++]! += value & 1 ? -(value >> 1) : value >> 1;
    value = 0;
    weight = 1;
  }
}
