import { basename, extname } from 'node:path';
import { HashifError } from '../../core/diagnostics';
import { lazy } from '../../core/lazy';
import type { Settings } from '../../core/options';
import type { Source } from '../../core/source';
import { didYouMean } from '../../core/suggest';
import { syntaxOf } from '../../javascript/parse';
import type { Language } from '../language';
import type { Lexer } from '../lexer';
import { PSOL_PREFIX } from '../spellings';
import { PLAIN, TEXT_FILE } from './plain';
import { languageOfSyntax, scriptLanguage } from './script';

// A scanner is loaded with the first file of its kind.
const components = lazy(() => require('./components') as typeof import('./components'));
const markdown = lazy(() => require('./markdown') as typeof import('./markdown'));
const markup = lazy(() => require('./markup') as typeof import('./markup'));
const programming = lazy(() => require('./programming') as typeof import('./programming'));
const psol = lazy(() => require('./psol') as typeof import('./psol'));
const shell = lazy(() => require('./shell') as typeof import('./shell'));
const styles = lazy(() => require('./styles') as typeof import('./styles'));
const yaml = lazy(() => require('./yaml') as typeof import('./yaml'));

type Extensions = [() => Language, string][];

const JSON_LANGUAGE = scriptLanguage({ jsx: false });

const EXTENSIONS: Extensions = [
  [() => JSON_LANGUAGE, 'json jsonc json5 webmanifest babelrc'],
  [() => markup().HTML, 'html htm xhtml'],
  [() => components().VUE, 'vue'],
  [() => components().SVELTE, 'svelte'],
  [() => markdown().MARKDOWN, 'md markdown'],
  [() => styles().CSS, 'css pcss postcss'],
  [() => styles().SCSS, 'scss less'],
  [() => styles().SASS, 'sass'],
  [() => styles().STYLUS, 'styl stylus'],
  [() => yaml().YAML, 'yaml yml'],
  [() => shell().SHELL, 'sh bash zsh ksh'],
  [() => programming().C, 'c h cc cpp cxx hpp'],
  [() => programming().CSHARP, 'cs'],
  [() => programming().DART, 'dart'],
  [() => programming().GO, 'go'],
  [() => programming().GRAPHQL, 'graphql gql'],
  [() => programming().GROOVY, 'groovy gradle'],
  [() => programming().JAVA, 'java'],
  [() => programming().KOTLIN, 'kt kts'],
  [() => programming().PROTO, 'proto'],
  [() => programming().PYTHON, 'py'],
  [() => programming().SCALA, 'scala'],
  [() => programming().SHADER, 'glsl vert frag comp hlsl wgsl'],
  [() => programming().SOLIDITY, 'sol'],
  [() => programming().SWIFT, 'swift'],
  [() => programming().TOML, 'toml'],
  [() => TEXT_FILE, 'txt'],
];

/** Toggle format 1 was written into these with less knowledge of their syntax, so its marks may stand anywhere. */
const ONCE_PLAIN: Extensions = [
  [() => components().VUE, 'nvue uvue mpx wpy ux'],
  [() => components().ASTRO, 'astro'],
  [() => markdown().MDX, 'mdx'],
  [() => components().MINI_PROGRAM, 'wxml axml ttml swan ksml jxml xhsml'],
  [() => styles().CSS, 'wxss acss qss ttss jxss'],
  [() => languageOfSyntax('js'), 'wxs sjs qs'],
  [() => languageOfSyntax('ts'), 'uts'],
  [() => programming().COFFEE, 'coffee'],
  [() => psol().PSOL, 'psol'],
  [() => programming().RUST, 'rs'],
  [() => markup().XML, 'xml svg xsl xslt plist'],
];

const LANGUAGES = new Map(
  [...EXTENSIONS, ...ONCE_PLAIN.map(([language, names]) => [() => oncePlain(language()), names] as const)].flatMap(
    ([load, names]) => {
      const language = lazy(load);
      return names.split(' ').map((name) => [`.${name}`, language]);
    },
  ),
);

function oncePlain(language: Language): Language {
  return { ...language, wasPlain: true };
}

const dotted = (extension: string): string => `.${extension.replace(/^\./, '').toLowerCase()}`;

function languageOfExtension(extension: string): Language | undefined {
  const syntax = syntaxOf(extension);
  return syntax ? languageOfSyntax(syntax) : LANGUAGES.get(extension)?.();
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
  const name = basename(filename).toLowerCase();
  assertLanguages(languages);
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
  if (/^\s*</.test(text) && text.includes('<!--')) return markup().HTML;
  return /^[ \t]*(?:<!--|# +\W)/m.test(text) && !text.includes('`') ? PLAIN : languageOfSyntax('js');
}
