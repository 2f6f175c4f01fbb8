/** No witness is shorter than this many bytes. */
export const SHORTEST = 6;
const BITS = 22;

/** A text as one character for each of its UTF-8 bytes, which is how files are searched. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Undoes the escapes that a minifier or a source map may have put into the bytes of a file. */
export function unescaped(bytes: string): string {
  return bytes.replace(/(?:\\+u[\da-f]{4})+|\\+u\{[\da-f]{1,5}\}|\\+x[\da-f]{2}|\\+[nrt/]/gi, (escape) => {
    const codes = escape.match(/(?<=[ux{])[\da-f]+/gi)?.map((digits) => parseInt(digits, 16));
    return codes ? asBytes(String.fromCodePoint(...codes.slice(0, 10_000))) : escape.endsWith('/') ? '/' : ' ';
  });
}

/**
 * Finds any number of words in one pass. A rolling hash of the last few bytes is looked up in a table of bits, and only
 * where that says yes is the text itself compared.
 */
export class WordSearch {
  private readonly filter = new Uint8Array(2 ** BITS);
  /** For the hash of a word's start, the lengths that words with such a start have. */
  private readonly lengths = new Map<number, Set<number>>();
  private readonly words = new Map<string, string>();

  constructor(words: Iterable<string>) {
    for (const word of words) {
      const bytes = asBytes(word);
      let hash = 0;
      for (let index = 0; index < SHORTEST; index++) hash = roll(hash, bytes.charCodeAt(index));
      this.filter[hash] = 1;
      this.lengths.set(hash, (this.lengths.get(hash) ?? new Set<number>()).add(bytes.length));
      if (bytes.length >= SHORTEST) this.words.set(bytes, word);
    }
  }

  /** The words that occur. With `whole`, not as part of a longer word. */
  find(bytes: string, { whole }: { whole: boolean }): Set<string> {
    const { filter, lengths, words } = this;
    const found = new Set<string>();
    const isJoined = (at: number): boolean =>
      whole && isLetter(bytes.charCodeAt(at - 1)) && isLetter(bytes.charCodeAt(at));
    for (let index = 0, hash = 0; index < bytes.length; index++) {
      hash = roll(hash, bytes.charCodeAt(index));
      const start = index + 1 - SHORTEST;
      if (filter[hash] === 0 || start < 0 || isJoined(start)) continue;
      for (const length of lengths.get(hash)!) {
        const word = isJoined(start + length) ? undefined : words.get(bytes.slice(start, start + length));
        if (word !== undefined) found.add(word);
      }
    }
    return found;
  }
}

/** Each byte moves up by four bits, so after `SHORTEST` more it has left the hash. */
function roll(hash: number, byte: number): number {
  return ((hash << 4) ^ MIXED[byte]!) & (2 ** BITS - 1);
}

const MIXED = Int32Array.from({ length: 256 }, (_, byte) => Math.imul(byte + 1, 0x9e3779b1) >>> (32 - BITS));

function isLetter(code: number): boolean {
  return (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);
}
