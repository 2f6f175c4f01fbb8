import type { Dialect } from '../../1-scan/language';
import { unicodeEscape } from './javascript';

/** How a language writes data. What it has no literal for is left out, and is refused. */
interface Literals {
  name: string;
  /** The characters that need an escape, beside control characters, the quote and the backslash. */
  special?: string;
  /** Writes a character by its number. */
  numbered?(character: string): string;
  nothing?: string;
  booleans?: [string, string];
  lists?: boolean;
  /** Writes one entry of a map in braces. */
  entry?(key: string, quotedKey: string, value: string): string;
}

const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, '0');
const utf16 = (character: string): string => character.split('').map(unicodeEscape).join('');
const braced = (character: string): string => `\\u{${hex(character.codePointAt(0)!, 1)}}`;
const bytes = (write: (byte: number) => string) => (character: string) =>
  Array.from(Buffer.from(character), write).join('');
const octal = bytes((byte) => `\\${byte.toString(8).padStart(3, '0')}`);

const JSON_LIKE = {
  numbered: utf16,
  nothing: 'null',
  lists: true,
  entry: (_: string, key: string, value: string) => `${key}:${value}`,
};

const LITERALS: Record<Dialect | 'unknown', Literals> = {
  // Two question marks may start a trigraph.
  c: { name: 'C', numbered: octal, special: String.raw`(?<=\?)\?` },
  coffee: { ...JSON_LIKE, name: 'CoffeeScript', special: '#' },
  csharp: { name: 'C#', numbered: utf16, nothing: 'null', lists: true },
  dart: { ...JSON_LIKE, name: 'Dart', special: '\\$' },
  go: { name: 'Go', numbered: utf16, nothing: 'nil' },
  graphql: {
    ...JSON_LIKE,
    name: 'GraphQL',
    entry: (key, _, value) => `${/^[a-z_]\w*$/i.test(key) ? key : refuse('such a key', 'GraphQL')}:${value}`,
  },
  groovy: { name: 'Groovy', numbered: utf16, nothing: 'null', lists: true, special: '\\$' },
  // Java reads `\u` before it reads strings, so only what cannot end one is written that way.
  java: { name: 'Java or Scala', numbered: utf16, nothing: 'null' },
  kotlin: { name: 'Kotlin', numbered: utf16, nothing: 'null', special: '\\$' },
  proto: { name: 'Protocol Buffers', numbered: octal, lists: true },
  python: { ...JSON_LIKE, name: 'Python', nothing: 'None', booleans: ['False', 'True'] },
  rust: { name: 'Rust', numbered: braced, lists: true },
  shader: { name: 'a shader' },
  solidity: { name: 'Solidity', numbered: bytes((byte) => `\\x${hex(byte, 2)}`), lists: true, special: '[^ -~]' },
  swift: { name: 'Swift', numbered: braced, nothing: 'nil', lists: true },
  toml: { name: 'TOML', numbered: utf16, lists: true, entry: (_, key, value) => `${key}=${value}` },
  xml: { ...JSON_LIKE, name: 'XML' },
  yaml: { ...JSON_LIKE, name: 'YAML' },
  // What starts a substitution in some language's strings cannot be written at all.
  unknown: {
    ...JSON_LIKE,
    name: 'a file of no known kind',
    special: '[$`]|#(?=\\{)',
    numbered: (character) =>
      /[$`#]/.test(character) ? refuse(`\`${character}\` in a string`, 'a file of no known kind') : utf16(character),
  },
};

const SHORT: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', '"': '\\"', "'": "\\'" };

/** The text of a string in these quotes. */
export function stringIn(dialect: Dialect | undefined, text: string, quote: string): string {
  const { name, special = '(?!)', numbered } = LITERALS[dialect ?? 'unknown'];
  if (!numbered || /\p{Surrogate}/u.test(text)) refuse(numbered ? 'half a character' : 'a string', name);
  const pattern = new RegExp(String.raw`[\0-\x1f\x7f-\x9f\u2028\u2029\uFEFF\uFFFE\uFFFF\x5c${quote}]|${special}`, 'gu');
  return text.replace(
    pattern,
    (character) => SHORT[character] ?? (dialect && character === '$' ? '\\$' : numbered(character)),
  );
}

/** A value as a literal of a language other than JavaScript. */
export function literalIn(dialect: Dialect | undefined, value: unknown): string {
  const { name, nothing, booleans, lists, entry } = LITERALS[dialect ?? 'unknown'];
  const write = (item: unknown): string => {
    if (typeof item === 'string') return `"${stringIn(dialect, item, '"')}"`;
    if (typeof item === 'boolean') return booleans?.[Number(item)] ?? String(item);
    if (typeof item === 'number') return String(item);
    if (item === null) return nothing ?? refuse('a missing value', name);
    if (Array.isArray(item)) return lists ? `[${item.map(write).join(',')}]` : refuse('a list', name);
    if (!entry) return refuse('an object', name);
    return `{${Object.entries(item as object)
      .map(([key, each]) => entry(key, write(key), write(each)))
      .join(',')}}`;
  };
  return typeof value === 'bigint' ? String(value) : write(JSON.parse(JSON.stringify(value) ?? 'null'));
}

function refuse(what: string, language: string): never {
  throw new TypeError(
    `hashif knows no safe literal for ${what} in ${language}; write its parts, or use \`#exec\` if you trust it`,
  );
}
