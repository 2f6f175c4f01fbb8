import { beginsLine, lineEnd } from '../../core/lines';
import { closingQuote, matchAt, past } from '../../core/search';
import { commentAt, type Language, type Site } from '../language';
import { directivesInQuotes } from '../quoted';

/** Given a match of its pattern, where the text that hides comments ends. */
type Hider = readonly [start: string, end: (text: string, match: RegExpExecArray) => number];

interface Grammar {
  site: Site;
  /** Plain CSS has no `//` comments, but nothing else there starts a line with them. */
  lineComments: 'anywhere' | 'own-line';
  hiders?: Hider[];
  indented?: boolean;
}

const until =
  (closer: string): Hider[1] =>
  (text, match) =>
    past(text, closer, match.index + match[0].length);

/** A language with C's comments and strings. */
function delimited({ site, lineComments, hiders = [], indented }: Grammar): Language {
  const next = new RegExp(
    [String.raw`\/[/*]`, ...hiders.map(([start], index) => `(?<h${index}>${start})`), `['"]`].join('|'),
    'g',
  );
  const language: Language = {
    indented,
    scan(whole, range, tokenOf, { comments }) {
      const text = whole.slice(0, range.end);
      /** No `'` before this offset is closed on its line. */
      let unclosedBefore = 0;
      for (let index = range.start, match; (match = matchAt(next, text, index));) {
        const { 0: token, index: start, groups } = match;
        const hider = groups && hiders.find((_, number) => groups[`h${number}`] !== undefined);
        index = start + token.length;
        if (hider) {
          index = hider[1](text, match);
        } else if (token === '"' || token === "'") {
          if (token === "'" && start < unclosedBefore) continue;
          const end = closingQuote(text, start);
          // A lone apostrophe is a digit separator or a lifetime.
          if (token === "'" && text[end] !== token) {
            unclosedBefore = end;
            continue;
          }
          for (const comment of directivesInQuotes(text, { start: index, end }, token, site, language, tokenOf))
            comments.push(comment);
          index = end + 1;
        } else if (token === '/*' || lineComments === 'anywhere' || beginsLine(text, start)) {
          index = token === '/*' ? past(text, '*/', index) : lineEnd(text, index);
          comments.push(commentAt(text, { start, end: index }, token, site, language));
        }
      }
    },
  };
  return language;
}

const STYLE_HIDERS: Hider[] = [
  [String.raw`\b[uU][rR][lL]\((?!\s*(?:['"$@]|\/\*))`, until(')')],
  [String.raw`\\[^]`, until('')],
];

export const CSS = delimited({ site: 'css', lineComments: 'own-line', hiders: STYLE_HIDERS });
export const SCSS = delimited({ site: 'scss', lineComments: 'anywhere', hiders: STYLE_HIDERS });
export const INDENTED_STYLES = delimited({
  site: 'scss',
  lineComments: 'anywhere',
  hiders: STYLE_HIDERS,
  indented: true,
});

export const C_LIKE = delimited({
  site: 'code',
  lineComments: 'anywhere',
  hiders: [
    // Text blocks of Java, Kotlin and Swift; Go's raw strings.
    ['"""', until('"""')],
    ["'''", until("'''")],
    ['`', until('`')],
    // Raw strings of C++ and Rust, and C#'s verbatim ones.
    [
      String.raw`\b(?:u8|[uUL])?R"[^\s()"\\]{0,16}\(`,
      (text, match) => until(`)${/"(.*)\(/.exec(match[0])![1]}"`)(text, match),
    ],
    [String.raw`\bb?r#{1,16}"`, (text, match) => until(`"${match[0].replace(/[^#]/g, '')}`)(text, match)],
    [String.raw`@\$?"[^"]*(?:""[^"]*){0,1000}`, until('"')],
  ],
});
