import { decode } from '@jridgewell/sourcemap-codec';
import { isRecord } from '../../../compiler/core/options';

/** Why a source map cannot be used, as the end of a sentence that starts with the map. */
export class MapFault extends Error {}

/** A plain map, or one section of a map that is made of them. Lines and columns count from 0. */
export interface Section {
  /** Where it begins in the built file. */
  line: number;
  column: number;
  sources: MapSource[];
  mappings: ReturnType<typeof decode>;
}

export interface MapSource {
  name: string;
  content: string | undefined;
}

const DEEPEST_SECTION = 32;
/** The decoder needs about twenty bytes of memory for each character. */
const LONGEST_MAPPINGS = 2 ** 26;

/** Reads the map of a built file that has `lineCount` lines. One section at a time is decoded, which saves memory. */
export function sectionsOf(json: string, lineCount: number): Iterable<Section> {
  function* read(map: unknown, line: number, column: number, depth: number): Iterable<Section> {
    if (!isRecord(map) || depth > DEEPEST_SECTION) throw new MapFault('is not a source map');
    if (Array.isArray(map.sections)) {
      for (const section of map.sections as { offset?: Record<string, unknown>; map?: unknown }[]) {
        const [down, right] = [Number(section?.offset?.line), Number(section?.offset?.column)];
        yield* read(down + right >= 0 && section.map, line + down, down === 0 ? column + right : right, depth + 1);
      }
      return;
    }
    const { mappings, sources } = map;
    if (typeof mappings !== 'string' || !Array.isArray(sources)) throw new MapFault('is not a source map');
    if (mappings.length > LONGEST_MAPPINGS) throw new MapFault('is too large to read');
    if (/[^A-Za-z\d+/,;]/.test(mappings)) throw new MapFault('has broken mappings');
    // The decoder makes an array for each line, however many there are.
    if (mappings.split(';', 2 * lineCount + 3).length > 2 * lineCount + 2)
      throw new MapFault('was made for another text');
    yield { line, column, sources: sourcesOf(map), mappings: decode(mappings) };
  }
  return read(parsed(json), 0, 0, 0);
}

function parsed(json: string): unknown {
  try {
    // A server may put `)]}'` in front, against the theft of JSON.
    return JSON.parse(json.replace(/^\uFEFF?(?:\)\]\}.*\n)?/, ''));
  } catch {
    throw new MapFault('is not JSON');
  }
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
