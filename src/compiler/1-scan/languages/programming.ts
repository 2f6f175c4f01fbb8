import type { Dialect, Language } from '../language';
import { delimited, type Grammar, HASH, type StringForm } from './delimited';
import { FOREIGN_COMMENTS } from './foreign';

// The languages beside the web's. Their comments and strings are all that is known of them.

const DOUBLE: StringForm = { open: '"', echo: 'escaped' };
const QUOTES: StringForm = { open: `["']`, echo: 'escaped' };
const TRIPLE: StringForm = { open: `"""|'''`, close: (opener) => opener.slice(-3), multiline: true };
const TEXT_BLOCK: StringForm = { ...TRIPLE, open: '"""' };
const DOLLAR = { interpolation: '${' } as const;

/** A character, as against a lifetime, a label or a separator of digits. */
const CHARACTER = String.raw`'(?:\\.[^'\r\n]{0,8}|[^\\'\r\n]{1,2})'`;

const hashesOf = (opener: string): string => opener.replace(/[^#]/g, '');

function cLike(dialect: Dialect, block: Grammar['block'], ...strings: StringForm[]): Language {
  const inert = strings.some(({ open }) => open.includes("'")) ? undefined : CHARACTER;
  return delimited({ site: 'code', dialect, line: '//', block, inert, strings, isForeign: FOREIGN_COMMENTS[dialect] });
}

export const C = cLike(
  'c',
  'flat',
  {
    open: String.raw`\b(?:u8|[uUL])?R"[^\s()"\\]{0,16}\(`,
    close: (opener) => `)${opener.slice(opener.indexOf('"') + 1, -1)}"`,
    raw: true,
    multiline: true,
  },
  DOUBLE,
);
export const CSHARP = cLike(
  'csharp',
  'flat',
  { open: '"{3,20}', close: (opener) => opener, raw: true, multiline: true },
  // In a verbatim string two quotes stand for one, so the pattern takes all that comes before the last such pair.
  { open: String.raw`@\$?"(?:[^"]*""){0,1000}`, close: '"', raw: true, multiline: true },
  { open: String.raw`\$"`, echo: 'plain' },
  DOUBLE,
);
export const DART = cLike(
  'dart',
  'nested',
  { ...TRIPLE, open: `\\br(?:${TRIPLE.open})`, raw: true },
  { open: String.raw`\br["']`, raw: true, echo: 'plain' },
  { ...TRIPLE, ...DOLLAR },
  { ...QUOTES, ...DOLLAR },
);
export const GO = cLike('go', 'flat', { open: '`', raw: true, multiline: true }, DOUBLE);
export const GROOVY = cLike(
  'groovy',
  'flat',
  { open: String.raw`(?<!\w)\$/`, close: '/$', raw: true, multiline: true },
  { open: String.raw`/(?![/*])(?<=[=(~,][ \t]{0,9}/)`, multiline: true },
  { ...TEXT_BLOCK, ...DOLLAR },
  TRIPLE,
  { ...DOUBLE, ...DOLLAR },
  QUOTES,
);
export const JAVA = cLike('java', 'flat', TEXT_BLOCK, DOUBLE);
export const KOTLIN = cLike('kotlin', 'nested', { ...TEXT_BLOCK, ...DOLLAR, raw: true }, { ...DOUBLE, ...DOLLAR });
export const PROTO = cLike('proto', 'flat', QUOTES);
export const RUST = cLike(
  'rust',
  'nested',
  { open: String.raw`\b[bc]?r#{0,255}"`, close: (opener) => `"${hashesOf(opener)}`, raw: true, multiline: true },
  { ...DOUBLE, multiline: true },
);
export const SCALA = cLike(
  'java',
  'nested',
  { ...TEXT_BLOCK, raw: true },
  { open: String.raw`(?<=\w)"`, ...DOLLAR, echo: 'plain' },
  DOUBLE,
);
export const SHADER = cLike('shader', 'flat', DOUBLE);
export const SOLIDITY = cLike('solidity', 'flat', QUOTES);
export const SWIFT = cLike(
  'swift',
  'nested',
  {
    open: '#{1,16}"(?:"")?',
    close: (opener) => opener.replaceAll('#', '') + hashesOf(opener),
    raw: true,
    multiline: true,
  },
  { ...TEXT_BLOCK, interpolation: '\\(' },
  { ...DOUBLE, interpolation: '\\(' },
);

function hashLike(dialect: Dialect, more: Partial<Grammar>, ...strings: StringForm[]): Language {
  return delimited({ site: 'hash', dialect, line: HASH, strings, ...more });
}

export const COFFEE = delimited({
  site: 'hash',
  dialect: 'coffee',
  indented: true,
  line: HASH,
  strings: [
    { open: String.raw`^[ \t]*###(?!#)(?!.*###)`, close: '###', raw: true, multiline: true },
    { open: '///', close: '///', multiline: true },
    { open: String.raw`/(?![ =/])(?<=(?:^|[=(,:[])[ \t]{0,9}/)` },
    TRIPLE,
    { open: '"', multiline: true, interpolation: '#{' },
    { open: "['`]", multiline: true },
  ],
});
export const GRAPHQL = hashLike('graphql', {}, TEXT_BLOCK, { open: '"' });
export const PYTHON = hashLike('python', { indented: true }, TRIPLE, { open: `["']` });
export const TOML = hashLike('toml', {}, TEXT_BLOCK, { ...TRIPLE, raw: true }, { open: '"' }, { open: "'", raw: true });
