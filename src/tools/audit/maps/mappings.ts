import { isWordCode } from '../../../compiler/javascript/lookbehind';
import { MapFault, type MapSource, sectionsOf } from './decode';
import { Lines } from './lines';

/** A mapping at which the built file has a token. `built` is the offset of that, and the rest is the place in the source. */
export interface Mapping {
  built: number;
  line: number;
  column: number;
}

/** The part of a built file that comes from one source of its map. */
export interface Part extends MapSource {
  mappings: Mapping[];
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

/**
 * Reads the parts whose names are wanted. Throws a `MapFault` if the map is broken, or leads to places that the built
 * file does not have. A map `isEmpty` if no token of that file comes from any source.
 */
export function readMap(
  json: string,
  builtText: string,
  isWanted: (name: string) => boolean,
): { parts: Part[]; isEmpty: boolean } {
  const lines = new Lines(builtText);
  const result = { parts: [] as Part[], isEmpty: true };
  let [count, astray, slack] = [0, 0, 0];
  const closeStretch = (): void => {
    if (astray > count * MOST_ASTRAY + slack) throw new MapFault('was made for another text');
    [count, astray, slack] = [0, 0, SLACK];
  };

  for (const section of sectionsOf(json, lines.count)) {
    const parts = section.sources.map((each): Part | false => isWanted(each.name) && { ...each, mappings: [] });
    section.mappings.forEach((segments, down) => {
      for (const { 0: right, 1: source, 2: line = 0, 3: column = 0 } of segments) {
        if (count++ === STRETCH) closeStretch();
        const built = lines.tokenAt(section.line + down, down === 0 ? section.column + right : right);
        if (built === 'outside' || (built !== 'end' && isWithinWord(builtText, built))) astray++;
        if (source === undefined) continue;
        const part = parts[source];
        if (part === undefined || Math.min(right, line, column) < 0) throw new MapFault('has broken mappings');
        if (typeof built === 'string' || CLOSERS.includes(builtText[built]!) || isComment(builtText, built)) continue;
        result.isEmpty = false;
        if (part) part.mappings.push({ built, line, column });
      }
    });
    for (const part of parts) if (part) result.parts.push(part);
  }
  closeStretch();
  return result;
}

/** A compiler that was given the raw file keeps and maps the directives too, which would look like a map that does not fit. */
function isComment(text: string, offset: number): boolean {
  return text[offset] === '/' && (text[offset + 1] === '/' || text[offset + 1] === '*');
}

export function isWithinWord(text: string, offset: number): boolean {
  return isWordCode(text.charCodeAt(offset - 1)) && isWordCode(text.charCodeAt(offset));
}
