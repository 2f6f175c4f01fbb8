import { isWordCode } from '../../../compiler/javascript/lookbehind';
import { decodeMap, MapFault, type MapSource } from './decode';
import { Lines } from './lines';

/** The mappings into one source, as lists of equal length. Only those count at which the built file has a token. */
export interface Mappings {
  /** The offsets in the built file. */
  built: number[];
  lines: number[];
  columns: number[];
  /** One of them is followed by a stretch of code that has no mapping of its own. */
  hasBlindSpot: boolean;
}

/** Tools also map where a node ends, which may be where the text behind it begins. */
const CLOSERS = ';,)]}';
/**
 * Each tool has mappings that end in the middle of a word: Turbopack up to a ninth of them. In minified code that has been
 * shifted, a third or more do.
 */
const MOST_ASTRAY = 0.2;
/** Each so many mappings are judged by themselves, since an edit moves only the code behind it. */
const STRETCH = 500;
/** So many more may be astray in the last stretch of several, which can be very short. */
const SLACK = 5;
/** A sample has one of so many mappings. */
const SAMPLING = 8;

/**
 * Reads the map of a built file. `describe` says what a source is, and whether a sample of its mappings will do. Throws a
 * `MapFault` if the map is broken, or leads to places that the file does not have.
 */
export function readMap<Described extends { isSampled: boolean }>(
  json: string,
  builtText: string,
  describe: (source: MapSource) => Described,
): (Described & { mappings: Mappings })[] {
  const built = new Lines(builtText);
  const sources: { described: Described; mappings: Mappings; seen: number }[] = [];
  let count = 0;
  let astray = 0;
  let slack = 0;
  let lastOffset = 0;
  let lastMappings: Mappings | undefined;
  const closeToken = (end: number): void => {
    if (lastMappings && isBlindSpot(builtText, lastOffset, end)) lastMappings.hasBlindSpot = true;
  };
  const closeStretch = (): void => {
    if (astray > count * MOST_ASTRAY + slack) throw new MapFault('was made for another text');
    [count, astray, slack] = [0, 0, SLACK];
  };

  decodeMap(
    json,
    (source) =>
      sources.push({
        described: describe(source),
        mappings: { built: [], lines: [], columns: [], hasBlindSpot: false },
        seen: 0,
      }),
    (line, column, index, sourceLine, sourceColumn) => {
      if (count === STRETCH) closeStretch();
      count++;
      const offset = built.tokenAt(line, column);
      if (offset === 'outside' || (offset !== 'end' && isWithinWord(builtText, offset))) astray++;
      if (typeof offset === 'string') return;
      closeToken(offset);
      const source = index < 0 ? undefined : sources[index];
      lastOffset = offset;
      // Some maps have one mapping for each whole line.
      lastMappings = column === 0 && sourceColumn === 0 ? undefined : source?.mappings;
      if (!source) return;
      const { described, mappings } = source;
      if (described.isSampled && mappings.built.length > 0 && ++source.seen % SAMPLING !== 0) return;
      if (CLOSERS.includes(builtText[offset]!) || isComment(builtText, offset)) return;
      mappings.built.push(offset);
      mappings.lines.push(sourceLine);
      mappings.columns.push(sourceColumn);
    },
  );
  closeToken(builtText.length);
  closeStretch();
  return sources
    .filter(({ mappings }) => mappings.built.length > 0)
    .map(({ described, mappings }) => ({ ...described, mappings }));
}

/** A compiler that was given the raw file keeps and maps the directives too, which would look like a map that does not fit. */
function isComment(text: string, offset: number): boolean {
  return text[offset] === '/' && (text[offset + 1] === '/' || text[offset + 1] === '*');
}

const SHORTEST_BLIND_SPOT = 24;
const STRINGS_AND_COMMENTS =
  /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|`[^`]*`?|^\}[^`]*`?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** With this many operators and opening brackets, a stretch is more than one token and the glue behind it. */
const MUCH_CODE = /^(?:[^({[=,*+?:]*[({[=,*+?:]){8}/;

function isBlindSpot(text: string, start: number, end: number): boolean {
  if (end - start < SHORTEST_BLIND_SPOT) return false;
  return MUCH_CODE.test(text.slice(start, Math.min(end, start + 2000)).replace(STRINGS_AND_COMMENTS, ''));
}

export function isWithinWord(text: string, offset: number): boolean {
  return isWordCode(text.charCodeAt(offset - 1)) && isWordCode(text.charCodeAt(offset));
}
