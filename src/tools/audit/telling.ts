import { COMMON_WORDS } from './vocabulary';

// A built file also holds the code of dependencies, so finding a common word in it proves nothing. These rules say which
// texts are telling: unusual enough to have come from the user's own branch.

/** A name is an identifier or a selector. A phrase is a piece of a string or of markup. */
export type TextKind = 'name' | 'phrase';

// Lengths in characters.
const SHORTEST_TEXT = 8;
const SHORTEST_RARE_WORD = 3;
const SHORTEST_ONE_WORD_PHRASE = 16;
/** A phrase of nothing but common words needs this many of them. */
const FEWEST_COMMON_WORDS = 3;

/** Four characters in a row outside ASCII, such as `导出文件`. Dependencies are mostly written in English. */
const NON_ASCII_RUN = /\P{ASCII}{4}/u;
/** `application/json` */
const MEDIA_TYPE = /^(?:application|text|image|audio|video|multipart|font)\//;
/** `http://www.w3.org/2000/svg` or `http://localhost:3000` */
const COMMON_URL = /^https?:\/\/(?:www\.w3\.org|localhost|127\.)/;
/** The last letter of one word and the start of the next: the `eU` of `parseUrl`, or the `LPa` of `XMLParser`. */
const CAMEL_CASE_JOINT = /[a-z][A-Z]|[A-Z][A-Z][a-z]/g;
/** The endings of `exports`, `exported` and `exporting`. */
const INFLECTION = /e?[sd]$|ing$/;
/** `ZEPHYRUS` */
const ALL_CAPITALS = /^\p{Lu}+$/u;
/** `Your plan has ended` */
const SENTENCE = /^\p{Lu}.* /u;
/** `SHOW_ALL_USERS` */
const CONSTANT = /^[A-Z_]+$/;
/** `show-all-users` or `api/user/list` */
const THREE_JOINED_WORDS = /^\w+(?:[-_/]\w+){2}/;

export function isTelling(text: string, kind: TextKind): boolean {
  if (NON_ASCII_RUN.test(text)) return true;
  if (text.length < SHORTEST_TEXT || MEDIA_TYPE.test(text) || COMMON_URL.test(text)) return false;
  const words = wordsOf(text);
  const hasRareWord = words.some(isRare);
  if (words.length === 1) return hasRareWord && standsOutAlone(text, kind);
  return hasRareWord || (kind === 'phrase' && isOwnWording(text, words));
}

/** `parseUrl_now` has the words `parse`, `url` and `now`. */
function wordsOf(text: string): string[] {
  const spaced = text.replace(CAMEL_CASE_JOINT, (joint) => `${joint[0]} ${joint.slice(1)}`);
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}

function isRare(word: string): boolean {
  if (word.length < SHORTEST_RARE_WORD) return false;
  return !COMMON_WORDS.has(word) && !COMMON_WORDS.has(word.replace(INFLECTION, ''));
}

/** One rare word may still be in any library. It needs a digit (`zephyrus2`), capitals (`ZEPHYRUS`) or great length. */
function standsOutAlone(text: string, kind: TextKind): boolean {
  const isLongPhrase = kind === 'phrase' && text.length >= SHORTEST_ONE_WORD_PHRASE;
  return /\d/.test(text) || ALL_CAPITALS.test(text) || isLongPhrase;
}

/** Common words in a row are telling too, if they form a sentence or a key that someone has made up. */
function isOwnWording(text: string, words: readonly string[]): boolean {
  if (words.length < FEWEST_COMMON_WORDS) return false;
  return SENTENCE.test(text) || CONSTANT.test(text) || THREE_JOINED_WORDS.test(text);
}
