import { matchAt } from '../../../compiler/core/search';
import type { Lines } from './lines';
import type { Mappings } from './mappings';

/** A word that is long enough not to stand nearby by chance. */
const LONG_WORD = /["'`]?(?<word>[A-Za-z_$][\w$]{3,40})/y;
/** Compilers write and move these freely. */
const KEYWORDS = new Set('async await class const else export false function import null return this true'.split(' '));
/** What a compiler puts in front of a word: the `(0,a.` of `(0,a.draw)()`, or the `(0,r.jsx)("` of a tag. */
const COMPILERS_PREFIX = /^\(?(?:0,\s*)?[\w$.]+\)?[.(]["'`]?$/;
const NEARBY = 200;
/** So many mappings of one source are enough. */
const MOST_SAMPLES = 24;

/**
 * Tells whether a built file has changed since its map was made. Most words of a source are renamed or gone, but one that
 * is left should be right where it is mapped to. Behind code that has been added, all are late by the same distance.
 */
export class DriftMeter {
  private inPlace = 0;
  /** For each distance, how many words are that late. */
  private readonly late = new Map<number, number>();

  constructor(private readonly builtText: string) {}

  get hasDrifted(): boolean {
    return [...this.late.values()].some((count) => count > Math.max(1, this.inPlace));
  }

  add({ built, lines, columns }: Mappings, source: Lines): void {
    for (let index = 0; index < built.length; index += Math.ceil(built.length / MOST_SAMPLES)) {
      const offset = source.tokenAt(lines[index]!, columns[index]!);
      const word = typeof offset === 'number' ? matchAt(LONG_WORD, source.text, offset)?.groups!.word : undefined;
      if (word === undefined || KEYWORDS.has(word)) continue;
      const nearby = this.builtText.slice(built[index], built[index]! + NEARBY);
      const distance = nearby.indexOf(word);
      // A quote or a dot may stand before it.
      if (distance === 0 || distance === 1) this.inPlace++;
      else if (distance > 0 && !COMPILERS_PREFIX.test(nearby.slice(0, distance)))
        this.late.set(distance, (this.late.get(distance) ?? 0) + 1);
    }
  }
}
