import { isWordCode } from '../../../compiler/javascript/lookbehind';
import { decodeMap, MapFault, type MapSource } from './decode';
import { Lines } from './lines';

/** The mappings into one source, as lists of equal length. Only those count at which the built file has a token. */
export interface Mappings {
  /** The offsets in the built file. */
  built: number[];
  lines: number[];
  columns: number[];
}

export interface MappedSource extends MapSource {
  mappings: Mappings;
}

/** Tools also map where a node ends, which may be where the text behind it begins. */
const CLOSERS = ';,)]}';
/** Each tool has a few mappings that are off by a little. */
const MOST_ASTRAY = 0.1;
/** Each so many mappings are judged by themselves, since an edit moves only the code behind it. */
const STRETCH = 500;

/** Reads the map of a built file. Throws a `MapFault` if it is broken, or leads to places that the file does not have. */
export function readMap(json: string, builtText: string): MappedSource[] {
  const built = new Lines(builtText);
  const bySource: Mappings[] = [];
  let [count, astray] = [0, 0];
  const assertFit = (): void => {
    if (astray > count * MOST_ASTRAY) throw new MapFault('was made for another text');
  };
  const sources = decodeMap(json, (line, column, source, sourceLine, sourceColumn) => {
    const offset = built.tokenAt(line, column);
    if (count === STRETCH) {
      assertFit();
      [count, astray] = [0, 0];
    }
    count++;
    if (offset === 'outside' || (offset !== 'end' && isWithinWord(builtText, offset))) astray++;
    if (source < 0 || typeof offset === 'string' || CLOSERS.includes(builtText[offset]!)) return;
    const mappings = (bySource[source] ??= { built: [], lines: [], columns: [] });
    mappings.built.push(offset);
    mappings.lines.push(sourceLine);
    mappings.columns.push(sourceColumn);
  });
  assertFit();
  return sources.map((source, index) => ({
    ...source,
    mappings: bySource[index] ?? { built: [], lines: [], columns: [] },
  }));
}

export function isWithinWord(text: string, offset: number): boolean {
  return isWordCode(text.charCodeAt(offset - 1)) && isWordCode(text.charCodeAt(offset));
}

/** A word that is long enough not to stand nearby by chance. */
const LONG_WORD = /["'`]?([A-Za-z_$][\w$]{3,40})/y;
const NEARBY = 200;

/**
 * Tells whether a built file has changed since its map was made. Most words of a source are renamed or gone, but one that
 * is still near the place that it is mapped to should be right at it.
 */
export class DriftMeter {
  private hits = 0;
  private misses = 0;

  constructor(private readonly builtText: string) {}

  get hasDrifted(): boolean {
    return this.misses > this.hits;
  }

  add({ built, lines, columns }: Mappings, source: Lines): void {
    built.forEach((at, index) => {
      const offset = source.tokenAt(lines[index]!, columns[index]!);
      LONG_WORD.lastIndex = typeof offset === 'string' ? source.text.length : offset;
      const word = LONG_WORD.exec(source.text)?.[1];
      const distance =
        word === undefined || KEYWORDS.has(word) ? -1 : this.builtText.slice(at, at + NEARBY).indexOf(word);
      if (distance < 0) return;
      // A quote or a dot may stand before it.
      if (distance <= 1) this.hits++;
      else this.misses++;
    });
  }
}

/** Compilers write and move these freely. */
const KEYWORDS = new Set('async await class const else export false function import null return this true'.split(' '));
