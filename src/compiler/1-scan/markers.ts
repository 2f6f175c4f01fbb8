import type { Marker } from '../core/options';
import { escapeRegExp } from '../core/search';
import type { Spelling, Token } from './token';

/** What may stand between a comment's opener and a marker, as the colon does in `///: BEGIN`. */
const MARGIN = /^[\s/*:!-]*/;

/** Reads the words that users fence their code with, as the two ends of a conditional. */
export class Markers {
  /** The longest first, since one may begin with another. */
  readonly spellings: [words: string, Spelling, Marker['when']?][];

  constructor(markers: readonly Marker[]) {
    this.spellings = markers
      .flatMap(({ start, end, when }): Markers['spellings'] => {
        const partners = { open: bare(start), close: bare(end) };
        const decide = typeof when === 'function' ? when : undefined;
        return [
          [partners.open, { kind: 'if', role: 'open', family: 'if', question: 'truth', partners, decide }, when],
          [partners.close, { kind: 'end', role: 'close', family: 'if', partners }],
        ];
      })
      .sort(([a], [b]) => b.length - a.length);
  }

  /** A pattern for any of the words. */
  get pattern(): string {
    return (
      this.spellings.map(([words]) => escapeRegExp(words) + (/\w$/.test(words) ? '(?![\\w])' : '')).join('|') || '(?!)'
    );
  }

  /** The marker that a comment begins with. The argument of a start is its condition, or the text for its function. */
  tokenOf(body: string): Token | null {
    const text = bare(body);
    const found = this.spellings.find(
      ([words]) => text.startsWith(words) && !/^\w\w/.test(text.slice(words.length - 1)),
    );
    if (!found) return null;
    const [words, spelling, when] = found;
    const argument = spelling.decide
      ? /.*/.exec(text.slice(words.length))![0].replace(/\*+$/, '').trim()
      : String(when ?? '');
    return { spelling, prefix: '', name: words, label: words, argument };
  }
}

function bare(words: string): string {
  return words.replace(MARGIN, '').trimEnd();
}
