import { basename, extname } from 'node:path';
import { HashifError } from '../../core/diagnostics';
import type { Settings } from '../../core/options';
import type { Source } from '../../core/source';
import { didYouMean } from '../../core/suggest';
import { syntaxOf } from '../../javascript/parse';
import type { Language } from '../language';
import type { Lexer } from '../lexer';
import { PSOL_PREFIX } from '../spellings';
import { ASTRO, MINI_PROGRAM, SVELTE, VUE } from './components';
import { MARKDOWN, MDX } from './markdown';
import { HTML, XML } from './markup';
import { PLAIN, TEXT_FILE } from './plain';
import {
  C,
  COFFEE,
  CSHARP,
  DART,
  GO,
  GRAPHQL,
  GROOVY,
  JAVA,
  KOTLIN,
  PROTO,
  PYTHON,
  RUST,
  SCALA,
  SHADER,
  SOLIDITY,
  SWIFT,
  TOML,
} from './programming';
import { PSOL } from './psol';
import { languageOfSyntax, scriptLanguage } from './script';
import { SHELL } from './shell';
import { CSS, INDENTED_STYLES, SCSS } from './styles';
import { YAML } from './yaml';

type Extensions = [Language, string][];

const JSON_LANGUAGE = scriptLanguage({ jsx: false });

const EXTENSIONS: Extensions = [
  [JSON_LANGUAGE, 'json jsonc json5 webmanifest babelrc'],
  [HTML, 'html htm xhtml'],
  [VUE, 'vue'],
  [SVELTE, 'svelte'],
  [MARKDOWN, 'md markdown'],
  [CSS, 'css pcss postcss'],
  [SCSS, 'scss less'],
  [INDENTED_STYLES, 'sass styl stylus'],
  [YAML, 'yaml yml'],
  [SHELL, 'sh bash zsh ksh'],
  [C, 'c h cc cpp cxx hpp'],
  [CSHARP, 'cs'],
  [DART, 'dart'],
  [GO, 'go'],
  [GRAPHQL, 'graphql gql'],
  [GROOVY, 'groovy gradle'],
  [JAVA, 'java'],
  [KOTLIN, 'kt kts'],
  [PROTO, 'proto'],
  [PYTHON, 'py'],
  [SCALA, 'scala'],
  [SHADER, 'glsl vert frag comp hlsl wgsl'],
  [SOLIDITY, 'sol'],
  [SWIFT, 'swift'],
  [TOML, 'toml'],
  [TEXT_FILE, 'txt'],
];

/** Toggle format 1 was written into these with less knowledge of their syntax, so its marks may stand anywhere. */
const ONCE_PLAIN: Extensions = [
  [VUE, 'nvue uvue mpx wpy ux'],
  [ASTRO, 'astro'],
  [MDX, 'mdx'],
  [MINI_PROGRAM, 'wxml axml ttml swan ksml jxml xhsml'],
  [CSS, 'wxss acss qss ttss jxss'],
  [languageOfSyntax('js'), 'wxs sjs qs'],
  [languageOfSyntax('ts'), 'uts'],
  [COFFEE, 'coffee'],
  [PSOL, 'psol'],
  [RUST, 'rs'],
  [XML, 'xml svg xsl xslt plist'],
];

const LANGUAGES = new Map(
  [...EXTENSIONS, ...ONCE_PLAIN.map(([language, names]) => [oncePlain(language), names] as const)].flatMap(
    ([language, names]) => names.split(' ').map((name) => [`.${name}`, language]),
  ),
);

function oncePlain(language: Language): Language {
  return { ...language, wasPlain: true };
}

const dotted = (extension: string): string => `.${extension.replace(/^\./, '').toLowerCase()}`;

function languageOfExtension(extension: string): Language | undefined {
  const syntax = syntaxOf(extension);
  return syntax ? languageOfSyntax(syntax) : LANGUAGES.get(extension);
}

function assertLanguages(languages: Settings['languages']): void {
  for (const [from, to] of Object.entries(languages)) {
    if (languageOfExtension(dotted(to))) continue;
    const advice = didYouMean(dotted(to), LANGUAGES.keys()) || ' See docs/kinds-of-file.md for the kinds.';
    throw new HashifError(
      'invalid-option',
      `The hashif option \`languages\` reads \`${from}\` as \`${to}\`, which is no known extension.${advice}`,
    );
  }
}

export function knownLanguageOf(filename: string, { languages }: Pick<Settings, 'languages'>): Language | undefined {
  assertLanguages(languages);
  const name = basename(filename).toLowerCase();
  const given = Object.keys(languages)
    .filter((extension) => `.${name}`.endsWith(dotted(extension)))
    .sort((a, b) => b.length - a.length)[0];
  if (given === undefined) return languageOfExtension(extname(name) || name);
  return oncePlain(languageOfExtension(dotted(languages[given]!))!);
}

/** False only if the text plainly has no directive. */
export function mayHaveDirectives(
  { text, filename }: Pick<Source, 'text' | 'filename'>,
  { lexer, settings }: { lexer: Lexer; settings: Settings },
): boolean {
  return (
    lexer.hint.test(text) ||
    (knownLanguageOf(filename, settings)?.underlying !== undefined && text.includes(PSOL_PREFIX))
  );
}

/** The name of a text that came without one. */
export const UNNAMED = '<input>';

export function languageOf({ filename, text }: Source, settings: Settings): Language {
  if (basename(filename) !== UNNAMED) return knownLanguageOf(filename, settings) ?? PLAIN;
  // Text without a name is JavaScript, unless it has comments that JavaScript could not have.
  if (/^\s*</.test(text) && text.includes('<!--')) return HTML;
  return /^[ \t]*(?:<!--|# +\W)/m.test(text) && !text.includes('`') ? PLAIN : languageOfSyntax('js');
}
