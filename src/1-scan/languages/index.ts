import { basename, extname } from 'node:path';
import type { Source } from '../../core/source';
import { syntaxOf } from '../../javascript/parse';
import type { Language } from '../language';
import { C_LIKE, CSS, INDENTED_STYLES, SCSS } from './delimited';
import { PYTHON, SHELL, TOML, YAML } from './hash';
import { HTML, MARKDOWN, SVELTE, VUE } from './markup';
import { PLAIN } from './plain';
import { languageOfSyntax, scriptLanguage } from './script';

const EXTENSIONS: [Language, string][] = [
  [scriptLanguage({ jsx: false }), 'json jsonc json5 webmanifest babelrc'],
  [HTML, 'html htm xhtml xml svg xsl xslt plist'],
  [VUE, 'vue'],
  [SVELTE, 'svelte'],
  [MARKDOWN, 'md markdown'],
  [CSS, 'css pcss postcss'],
  [SCSS, 'scss less'],
  [INDENTED_STYLES, 'sass styl stylus'],
  [
    C_LIKE,
    'sol java kt kts scala groovy gradle c h cc cpp cxx hpp cs go rs swift dart proto glsl vert frag comp hlsl wgsl',
  ],
  [YAML, 'yaml yml'],
  [TOML, 'toml graphql gql'],
  [PYTHON, 'py'],
  [SHELL, 'sh bash zsh ksh'],
];

const LANGUAGES = new Map(
  EXTENSIONS.flatMap(([language, names]) => names.split(' ').map((name) => [`.${name}`, language])),
);

export function knownLanguageOf(filename: string): Language | undefined {
  const syntax = syntaxOf(filename);
  return syntax ? languageOfSyntax(syntax) : LANGUAGES.get((extname(filename) || basename(filename)).toLowerCase());
}

/** The name of a text that came without one. */
export const UNNAMED = '<input>';

export function languageOf({ filename, text }: Source): Language {
  if (basename(filename) !== UNNAMED) return knownLanguageOf(filename) ?? PLAIN;
  // Text without a name is JavaScript, unless it has comments that JavaScript could not have.
  if (/^\s*</.test(text) && text.includes('<!--')) return HTML;
  return /^[ \t]*(?:<!--|# +\W)/m.test(text) && !text.includes('`') ? PLAIN : languageOfSyntax('js');
}
