import type { Literal, Script, Site } from '../../compiler/1-scan/language';
import type { TextEdits } from '../../compiler/5-text/edits';
import { overlapping, type Range, subtract, textOf, union } from '../../compiler/core/ranges';
import { COMMON_WORDS } from './vocabulary';

/** A text whose presence in a built file shows that a branch has shipped. */
export interface Witness {
  text: string;
  /** A minifier keeps it. Other names show only in declarations, source maps and builds that are not minified. */
  survives: boolean;
}

const NAME = /(\.\s*)?([\p{ID_Start}_$][\p{ID_Continue}$]*)(?=(\??:(?!:))?)/gu;
const STYLE_NAME = /(?:(?<![\w)])[.#]|[.#](?=[a-z])|(?<![\w-])--|@keyframes\s+)([a-z_][\w-]*)/gi;
const QUOTED = /"[^"\r\n]*"|'[^'\r\n]*'/g;
/** Tools escape these, each in its own way, or fold the white space. */
const UNSTABLE = /\\(?:u\{?[\da-f]{4,6}\}?|x[\da-f]{2}|[^])|&#?\w+;|\$\{[^}]*\}|\{\{.*?\}\}|\s{2,}|[^\S ]|["'`<>&{}]/i;
const LONGEST = 60;

/** What a losing range holds that is unusual enough to be told from a dependency's code. */
export function candidatesIn(
  range: Range,
  site: Site,
  { expanded: { text }, comments, scripts }: TextEdits,
  literalsOf: (script: Script) => Literal[],
): Witness[] {
  const found: Witness[] = [];
  const addPhrases = (content: string): void => {
    for (const run of content.split(UNSTABLE)) {
      // A long text is cut at a word, which keeps the search quick.
      const phrase = (run.length > LONGEST ? run.slice(0, LONGEST).replace(/(?<=.{20})\b\w*$/, '') : run).replace(
        /^[\s\p{P}]+|[\s\p{P}\p{Surrogate}]+$/gu,
        '',
      );
      if (isTelling(phrase, 'phrase')) found.push({ text: phrase, survives: true });
    }
  };
  const addName = (name: string, survives: boolean): unknown =>
    isTelling(name, 'name') && found.push({ text: name, survives });
  const contentOf = (within: Range, holes: readonly Range[]): string =>
    textOf(text, subtract(within, union(holes)), '\n');
  const own = overlapping(comments, range);

  for (const script of overlapping(scripts, range)) {
    const part = { start: Math.max(range.start, script.start), end: Math.min(range.end, script.end) };
    const literals = overlapping(literalsOf(script), part);
    for (const { start, end } of literals) {
      // A bundler resolves the path of an import, and a pattern may be rewritten.
      const isSpecial =
        text[start - 1] === '/' ||
        /(?:\bfrom|\bimport|\b(?:import|require)\()\s*.$/.test(text.slice(Math.max(0, start - 20), start));
      if (!isSpecial)
        addPhrases(
          contentOf(
            { start: Math.max(start, part.start), end: Math.min(end, part.end) },
            overlapping(own, { start, end }),
          ),
        );
    }
    for (const [, dot, name, colon] of contentOf(part, [...own, ...literals]).matchAll(NAME))
      addName(name!, Boolean(dot ?? colon));
  }

  const rest = contentOf(range, [...own, ...overlapping(scripts, range)]);
  for (const [, name] of rest.matchAll(STYLE_NAME)) addName(name!, true);
  const isStyle = site === 'css' || site === 'scss';
  for (const part of isStyle || site === 'code'
    ? (rest.match(QUOTED) ?? [])
    : rest.split(/<\/?[\w.:-]+|[\w:@.-]+=(?=["'])|\/>|[*_]{2}|: /))
    addPhrases(part);
  return found;
}

/** Dependencies are bundled too, so a common word proves nothing. */
function isTelling(text: string, kind: 'phrase' | 'name'): boolean {
  if (/\P{ASCII}{4}/u.test(text)) return true;
  const words =
    text
      .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  if (
    text.length < 8 ||
    /^(?:application|text|image|audio|video|multipart|font)\/|^https?:\/\/(?:www\.w3\.org|localhost|127\.)/.test(text)
  )
    return false;
  const hasRareWord = words.some(
    (word) => word.length > 2 && !COMMON_WORDS.has(word) && !COMMON_WORDS.has(word.replace(/e?[sd]$|ing$/, '')),
  );
  if (words.length === 1)
    return hasRareWord && (/\d|^\p{Lu}+$/u.test(text) || (kind === 'phrase' && text.length >= 16));
  // Common words in a row are telling too, if they are a sentence or a constant of someone's own.
  return (
    hasRareWord || (kind === 'phrase' && words.length >= 3 && /^\p{Lu}.* |^[A-Z_]+$|^\w+(?:[-_/]\w+){2}/u.test(text))
  );
}
