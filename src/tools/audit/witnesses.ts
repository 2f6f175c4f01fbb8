import type { Literal, Script, Site } from '../../compiler/1-scan/language';
import type { TextEdits } from '../../compiler/5-text/edits';
import { overlapping, type Range, subtract, textOf, union } from '../../compiler/core/ranges';
import { wordsIn } from '../../compiler/javascript/words';
import { isTelling } from './telling';

// A witness is a text whose presence in a built file shows that a branch has shipped.

export type Scanned = Pick<TextEdits, 'expanded' | 'comments' | 'scripts'>;

function anyOf(patterns: RegExp[], flags = ''): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join('|'), flags);
}

/** What comes before a name in a style sheet. */
const STYLE_SIGIL = anyOf([
  /(?<![\w)])[.#]|[.#](?=[a-z])/, // a class or an id: `.chart`, `div#chart`
  /(?<![\w-])--/, // a custom property: `--chart-color`
  /@keyframes\s+/, // an animation: `@keyframes spin`
]);
const STYLE_NAME = new RegExp(String.raw`(?:${STYLE_SIGIL.source})(?<name>[a-z_][\w-]*)`, 'gi');

const QUOTED = /"[^"\r\n]*"|'[^'\r\n]*'/g;

/** The syntax that stands between the texts of markup, Markdown and YAML. */
const MARKUP_SYNTAX = anyOf([
  /<![A-Za-z][^>]*>/, // what every page has: `<!DOCTYPE html>`
  /<\/?[\w.:-]+/, // the start of a tag: `<div`, `</div`
  /[\w:@.-]+=(?=["'])/, // the name of an attribute: `title=`
  /\/>/, // the end of a tag
  /[*_]{2}/, // the marks of `**bold**`
  /: /, // the end of a key
]);

/** The parts of a text that may look different in a built file, since each tool writes them in its own way. */
const UNSTABLE = anyOf(
  [
    /\\(?:u\{?[\da-f]{4,6}\}?|x[\da-f]{2}|[^])/, // an escape: `\u00e9`, `\xe9`, `\n`
    /&#?\w+;/, // an entity: `&amp;`, `&#233;`
    /\$\{[^}]*\}|\{\{.*?\}\}/, // a placeholder: `${name}`, `{{ name }}`
    /\s{2,}|[^\S ]/, // any white space but a single blank
    /["'`<>&{}]/, // a character that may get escaped
  ],
  'i',
);

/** What comes before the path of an import, with the quote: `from '`, `import '`, `import('` or `require('`. */
const BEFORE_IMPORT_PATH = /(?:\bfrom|\bimport|\b(?:import|require)\()\s*.$/;
/** How many characters before a literal are searched for that. */
const LOOK_BACK = 20;

/** A longer phrase is cut, which keeps the search quick. */
const LONGEST_PHRASE = 60;
/** The last word of a phrase that was cut, and so may be half a word. It matches only if 20 characters remain. */
const LAST_WORD = /(?<=.{20})\b\w*$/;
/** Blanks and punctuation at either end of a phrase, and the half of a surrogate pair that a cut may leave. */
const LOOSE_ENDS = /^[\s\p{P}]+|[\s\p{P}\p{Surrogate}]+$/gu;

/** The texts of a losing range that could be its witnesses. Whether live code has them too is not known yet. */
export function candidatesIn(
  range: Range,
  site: Site,
  edits: Scanned,
  literalsOf: (script: Script) => Literal[],
): string[] {
  const { text } = edits.expanded;
  const comments = overlapping(edits.comments, range);
  const scripts = overlapping(edits.scripts, range);
  const inScripts = scripts.flatMap((script) => {
    const part = intersection(range, script);
    return candidatesInScript(text, part, overlapping(literalsOf(script), part), comments);
  });
  const rest = textWithout(text, range, [...comments, ...scripts]);
  return [...inScripts, ...candidatesOutsideScripts(rest, site)];
}

/** The phrases of a script's literals, then the names of its code. */
function candidatesInScript(text: string, part: Range, literals: Literal[], comments: Range[]): string[] {
  const phrases = literals
    .filter((literal) => !mayBeRewritten(text, literal))
    .flatMap((literal) => phrasesIn(textWithout(text, intersection(literal, part), overlapping(comments, literal))));

  const names = wordsIn(textWithout(text, part, [...comments, ...literals])).filter((name) => isTelling(name, 'name'));
  return [...phrases, ...names];
}

/** A bundler resolves the path of an import, and a compiler may rewrite a regular expression. */
function mayBeRewritten(text: string, { start }: Literal): boolean {
  const isRegExp = text[start - 1] === '/';
  return isRegExp || BEFORE_IMPORT_PATH.test(text.slice(Math.max(0, start - LOOK_BACK), start));
}

/** The names of styles, then the phrases. In a style sheet or a program only strings hold phrases; in markup, all text. */
export function candidatesOutsideScripts(content: string, site: Site): string[] {
  const names = Array.from(content.matchAll(STYLE_NAME), ({ groups }) => groups!.name!).filter((name) =>
    isTelling(name, 'name'),
  );
  const hasTextOnlyInStrings = site === 'css' || site === 'scss' || site === 'code';
  const texts = hasTextOnlyInStrings ? (content.match(QUOTED) ?? []) : content.split(MARKUP_SYNTAX);
  return [...names, ...texts.flatMap(phrasesIn)];
}

/** The telling stretches of a text that every tool leaves as they are. */
export function phrasesIn(content: string): string[] {
  return content
    .split(UNSTABLE)
    .map((stretch) => shortened(stretch).replace(LOOSE_ENDS, ''))
    .filter((phrase) => isTelling(phrase, 'phrase'));
}

function shortened(phrase: string): string {
  return phrase.length > LONGEST_PHRASE ? phrase.slice(0, LONGEST_PHRASE).replace(LAST_WORD, '') : phrase;
}

/** The text of a range with a line break for each hole, so that no witness reaches across one. */
function textWithout(text: string, range: Range, holes: readonly Range[]): string {
  return textOf(text, subtract(range, union(holes)), '\n');
}

function intersection(a: Range, b: Range): Range {
  return { start: Math.max(a.start, b.start), end: Math.min(a.end, b.end) };
}
