/** No witness is shorter than this many bytes, and `WordSearch` finds no shorter word. */
export const SHORTEST = 6;

/** A text as one character for each of its UTF-8 bytes, which is how files are searched. */
export function asBytes(text: string): string {
  return isAscii(text) ? text : Buffer.from(text).toString('latin1');
}

/** The reverse of `asBytes`. */
export function fromBytes(bytes: string): string {
  return isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString();
}

/** Most files are, and need not be copied. */
function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}

/** Each escape may have several backslashes, since a source map escapes the text of a string once more. */
const ESCAPE = new RegExp(
  [
    /(?:\\+u[\da-f]{4})+/, // `\u00e9`, in whole runs, so that the halves of a surrogate pair stay together
    /\\+u\{[\da-f]{1,5}\}/, // `\u{1f600}`
    /\\+x[\da-f]{2}/, // `\xe9`
    /\\\r?\n/, // a string that goes on in the next line
    /\\+[nrt/]/, // `\n`, `\r`, `\t` and `\/`
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);
/** The `00e9` of `\u00e9`. */
const DIGITS_OF_ESCAPE = /(?<=[ux{])[\da-f]+/gi;
/** A longer run of escapes is cut off, since a call with too many arguments overflows the stack. */
const LONGEST_RUN = 10_000;

/** Undoes the escapes that a minifier or a source map may have put into the bytes of a file. White space becomes a blank. */
export function unescaped(bytes: string): string {
  return bytes.replace(ESCAPE, (escape) => {
    const numbers = escape.match(DIGITS_OF_ESCAPE);
    if (escape.endsWith('\n')) return '';
    if (!numbers) return escape.endsWith('/') ? '/' : ' ';
    const codePoints = numbers.slice(0, LONGEST_RUN).map((digits) => parseInt(digits, 16));
    return asBytes(String.fromCodePoint(...codePoints));
  });
}

const HASH_BITS = 22;
const HASH_COUNT = 2 ** HASH_BITS;
/** With each new byte the hash moves up by this many bits, so that a byte has left it after `SHORTEST` more. */
const SHIFT = Math.ceil(HASH_BITS / SHORTEST);
/** 2³² divided by the golden ratio. Multiplying by it spreads neighbouring numbers evenly (Fibonacci hashing). */
const GOLDEN_RATIO = 0x9e3779b1;
const HASH_OF_BYTE = Int32Array.from(
  { length: 256 },
  (_, byte) => Math.imul(byte + 1, GOLDEN_RATIO) >>> (32 - HASH_BITS),
);

/** From the hash of the `SHORTEST` bytes before `byte`, that of the `SHORTEST` bytes that end with it. */
function roll(hash: number, byte: number): number {
  return ((hash << SHIFT) ^ HASH_OF_BYTE[byte]!) & (HASH_COUNT - 1);
}

/**
 * Finds any number of words in one pass over a text. At each byte, a rolling hash of the last `SHORTEST` bytes says
 * whether a word may start with them, and only then is the text itself compared. Bundles have many megabytes, and this
 * is several times quicker than to cut out and look up those bytes at each place.
 */
export class WordSearch {
  /** 1 for each hash that is a key of `lengthsByHash`. The array is read for every byte, and is quicker than the map. */
  private readonly isHashOfStart = new Uint8Array(HASH_COUNT);
  /** For the hash of a word's start, the lengths in bytes of the words that have such a start. */
  private readonly lengthsByHash = new Map<number, Set<number>>();
  private readonly wordsByBytes = new Map<string, string>();

  constructor(words: Iterable<string>) {
    for (const word of words) {
      const bytes = asBytes(word);
      if (bytes.length < SHORTEST) continue;
      let hash = 0;
      for (let index = 0; index < SHORTEST; index++) hash = roll(hash, bytes.charCodeAt(index));
      const lengths = this.lengthsByHash.get(hash) ?? new Set();
      lengths.add(bytes.length);
      this.lengthsByHash.set(hash, lengths);
      this.isHashOfStart[hash] = 1;
      this.wordsByBytes.set(bytes, word);
    }
  }

  /** The words that occur. With `whole`, a part of a longer word does not count, such as `export` in `exported`. */
  find(bytes: string, { whole }: { whole: boolean }): Set<string> {
    const { isHashOfStart, lengthsByHash, wordsByBytes } = this;
    const found = new Set<string>();
    let hash = 0;
    for (let index = 0; index < bytes.length; index++) {
      hash = roll(hash, bytes.charCodeAt(index));
      const start = index + 1 - SHORTEST;
      if (isHashOfStart[hash] === 0 || start < 0) continue;
      if (whole && isInsideWord(bytes, start)) continue;
      for (const length of lengthsByHash.get(hash)!) {
        const end = start + length;
        if (whole && isInsideWord(bytes, end)) continue;
        const word = wordsByBytes.get(bytes.slice(start, end));
        if (word !== undefined) found.add(word);
      }
    }
    return found;
  }
}

/** For each byte, whether it is a letter or a digit of ASCII. */
const IS_ALPHANUMERIC = Array.from({ length: 256 }, (_, byte) => /[a-z\d]/i.test(String.fromCharCode(byte)));

/** Whether an offset has a letter or a digit on both sides. */
function isInsideWord(bytes: string, offset: number): boolean {
  return IS_ALPHANUMERIC[bytes.charCodeAt(offset - 1)] === true && IS_ALPHANUMERIC[bytes.charCodeAt(offset)] === true;
}
