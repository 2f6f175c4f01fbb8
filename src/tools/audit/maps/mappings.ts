import { isWordCode } from '../../../compiler/javascript/lookbehind';
import { MapFault, type MapSource, sectionsOf } from './decode';
import { Lines } from './lines';

/** The mappings into one source, as lists of equal length. Only those count at which the built file has a token. */
export interface Mappings {
  /** The offsets in the built file. */
  built: number[];
  lines: number[];
  columns: number[];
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

/** Reads the map of a built file. Throws a `MapFault` if the map is broken, or leads to places that the file does not have. */
export function readMap(json: string, builtText: string): (MapSource & { mappings: Mappings })[] {
  const built = new Lines(builtText);
  let [count, astray, slack] = [0, 0, 0];
  const closeStretch = (): void => {
    if (astray > count * MOST_ASTRAY + slack) throw new MapFault('was made for another text');
    [count, astray, slack] = [0, 0, SLACK];
  };

  const parts = sectionsOf(json, built.count).flatMap((section) => {
    const own = section.sources.map((source) => ({
      ...source,
      mappings: { built: [], lines: [], columns: [] } as Mappings,
    }));
    section.mappings.forEach((segments, down) => {
      for (const [right, source, line = 0, column = 0] of segments) {
        if (count++ === STRETCH) closeStretch();
        const offset = built.tokenAt(section.line + down, down === 0 ? section.column + right : right);
        if (offset === 'outside' || (offset !== 'end' && isWithinWord(builtText, offset))) astray++;
        if (source === undefined) continue;
        const mappings = own[source]?.mappings;
        if (!mappings || Math.min(right, line, column) < 0) throw new MapFault('has broken mappings');
        if (typeof offset === 'string' || CLOSERS.includes(builtText[offset]!) || isComment(builtText, offset))
          continue;
        mappings.built.push(offset);
        mappings.lines.push(line);
        mappings.columns.push(column);
      }
    });
    return own;
  });
  closeStretch();
  return parts.filter(({ mappings }) => mappings.built.length > 0);
}

/** A compiler that was given the raw file keeps and maps the directives too, which would look like a map that does not fit. */
function isComment(text: string, offset: number): boolean {
  return text[offset] === '/' && (text[offset + 1] === '/' || text[offset + 1] === '*');
}

export function isWithinWord(text: string, offset: number): boolean {
  return isWordCode(text.charCodeAt(offset - 1)) && isWordCode(text.charCodeAt(offset));
}
