import type { Marker } from '../core/options';
import { escapeRegExp } from '../core/search';
import type { Spelling, Token } from './token';

/** What may stand between a comment's opener and a marker, as in `///: BEGIN` and `//>>includeStart`. */
const MARGIN = /^[\s/*:!>-]*/;
/** A marker that ends in a letter or a digit is a whole word. One such as `IFTRUE_` is the start of a word. */
const ENDS_IN_WORD = /[^\W_]$/;

/** So many characters of a margin may belong to a marker. */
const LONGEST_LEAD = 4;

/** Reads the words that users fence their code with, as the two ends of a conditional. */
export class Markers {
  /** The longest first, since one may begin with another. */
  readonly spellings: [words: string, Spelling, Marker['when']?][];

  constructor(markers: readonly Marker[]) {
    this.spellings = markers
      .flatMap(({ start, end, when }): Markers['spellings'] => {
        const partners = partnersOf(start, end);
        const decide = typeof when === 'function' ? when : undefined;
        return [
          [partners.open, { kind: 'if', role: 'open', family: 'if', question: 'truth', partners, decide }, when],
          [partners.close, { kind: 'end', role: 'close', family: 'if', partners }],
        ];
      })
      .sort(([a], [b]) => b.length - a.length);
  }

  /** A pattern for any of the words. An underscore may follow, so that `IFTRUE_paid` can be reported for `IFTRUE`. */
  get pattern(): string {
    return (
      this.spellings
        .map(([words]) => escapeRegExp(words) + (ENDS_IN_WORD.test(words) ? '(?![^\\W_])' : ''))
        .join('|') || '(?!)'
    );
  }

  /** The marker that a comment begins with. The argument of a start is its condition, or the text for its function. */
  tokenOf(body: string): Token | null {
    // The margin may hold the start of the words, as it does of `/dev`.
    const margin = MARGIN.exec(body)![0].length;
    for (let offset = Math.max(0, margin - LONGEST_LEAD); offset <= margin; offset++) {
      const token = this.tokenAtStartOf(body.slice(offset).trimEnd());
      if (token) return token;
    }
    return null;
  }

  private tokenAtStartOf(text: string): Token | null {
    const found = this.spellings.find(
      ([words]) => text.startsWith(words) && !(ENDS_IN_WORD.test(words) && /\w/.test(text.charAt(words.length))),
    );
    if (!found) return null;
    const [words, spelling, when] = found;
    const argument = spelling.decide
      ? /.*/.exec(text.slice(words.length))![0].replace(/\*+$/, '').trim()
      : String(when ?? '');
    return { spelling, prefix: '', name: words, label: words, argument };
  }
}

/** The words without a comment's opener and margin, unless those are all that tells them apart, as in `dev` and `/dev`. */
function partnersOf(start: string, end: string): NonNullable<Spelling['partners']> {
  const [open, close] = [start, end].map((words) => words.replace(MARGIN, '').trimEnd()) as [string, string];
  if (open !== close) return { open, close };
  const withoutOpener = (words: string): string => words.replace(/^\s*\/[/*]+\s*/, '').trim();
  return { open: withoutOpener(start), close: withoutOpener(end) };
}
