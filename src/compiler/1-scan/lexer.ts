import { Finder } from '../core/finder';
import { beginsLine, lineEnd } from '../core/lines';
import type { Settings } from '../core/options';
import { detached, escapeRegExp, matchAt, oneOf } from '../core/search';
import { type Comment, isMarkup, type Recognizer, type Site } from './language';
import { Markers } from './markers';
import { intendedConditional } from './near-miss';
import { DIALECTS, HIDDEN_CODE, LOOSE_PREFIX, NEAR_MISS, ONE_LINE, SPELLINGS, TAGS } from './spellings';
import { isToggleMark } from './toggle-marks';
import { isDirective, type Spelling, type Token } from './token';

const MARGIN = /^(?:\/+|-)?!?[\s*]*(?:@ts-(?:ignore|expect-error):?\s+)?/;
const NAME = /^(?:else\s+if|[^\s(![]+)(?=$|[\s(![])/i;
const ONE_LINE_COMMENT = /^[\s*]*\/\/(.*)[\s*]*$/;

const MOST_KNOWN = 256;
/** Longer comments are prose, which would only crowd the directives out. */
const LONGEST_KNOWN = 100;

const lexers = new Map<string, Lexer>();

/** A caller may give new options with each file, and a lexer costs more than a small file does. */
export function lexerFor(settings: Settings): Lexer {
  const { prefixes, directives, tags, templates, uncomment, markers } = settings;
  if (markers.length > 0) return new Lexer(settings);
  const key = `${prefixes.join('\0')}\n${templates}\n${uncomment}\n${keyOf(directives)}\n${keyOf(tags)}`;
  if (!lexers.has(key) && lexers.size === MOST_KNOWN) lexers.clear();
  return lexers.get(key) ?? lexers.set(key, new Lexer(settings)).get(key)!;
}

function keyOf(switches: ReadonlyMap<string, unknown>): string {
  return switches.size === 0 ? '' : JSON.stringify(Array.from(switches, ([name, setting]) => [name, setting === true]));
}

/** Tells directives from other comments, for one set of options. */
export class Lexer implements Recognizer {
  /** Matches in or at every directive and look-alike, and rarely elsewhere. A text without a match needs no further look. */
  readonly hint: Finder;
  /** What a directive can begin with. */
  readonly starts: string[];
  readonly readsTemplates: boolean;
  /** In lower case, the longest first. */
  readonly prefixes: string[];
  readonly markers: Markers | undefined;
  private readonly sigils: string[];
  private readonly closer: RegExp;
  private readonly tagBlock: RegExp;
  private readonly tagLine: RegExp;
  /** A project writes the same few directives over and over. */
  private readonly known = new Map<string, Token | null>();

  constructor(private readonly settings: Settings) {
    const { prefixes, directives, tags } = settings;
    this.readsTemplates = settings.templates;
    this.prefixes = prefixes.map((prefix) => prefix.toLowerCase()).sort((a, b) => b.length - a.length);
    this.sigils = [...new Set(prefixes.map((prefix) => (/^\w/.test(prefix) ? '' : prefix[0]!)))];
    if (tags.size > 0) this.sigils.push('[');

    const [prefix, tag] = [oneOf(prefixes), oneOf(tags.keys())];
    const dialects = this.prefixes.flatMap((each) => [...(DIALECTS.get(each)?.keys() ?? [])]);
    const spaced = ['end[ \\t]?if', 'endexclude', ...Array.from(directives.keys(), escapeRegExp)].join('|');
    const hints = [`${prefix}(?:${oneOf([...SPELLINGS.keys(), ...dialects])}|[ \\t]*(?:${spaced}))(?![^\\W_])`];
    if (prefixes.includes(LOOSE_PREFIX)) hints.push(`${LOOSE_PREFIX}[a-z]`);
    if (tags.size > 0) hints.push(`\\[[\\s/]*${tag}`);
    this.markers = settings.markers.length > 0 ? new Markers(settings.markers) : undefined;
    if (this.markers) hints.push(this.markers.pattern);
    this.starts = [
      ...prefixes,
      ...(tags.size > 0 ? ['['] : []),
      ...(this.markers?.spellings.map(([words]) => words) ?? []),
    ];
    this.hint = new Finder(hints.join('|'), this.starts);
    this.closer = new RegExp(`[\\r\\n][^]*?${prefix}end(?:if|exclude|for)\\b`, 'iy');
    this.tagBlock = new RegExp(`^\\[\\s*(/?)\\s*(${tag})\\s*\\]`);
    this.tagLine = new RegExp(`\\[\\s*(${tag})\\s*/\\s*\\]`);
  }

  tokenOf(text: string, comment: Comment): Token | null {
    if (comment.token === undefined) comment.token = this.inPlace(text, comment);
    return comment.token;
  }

  private inPlace(text: string, comment: Comment): Token | null {
    const body = text.slice(comment.bodyStart, comment.bodyEnd);
    const isBlock = comment.bodyEnd < comment.end;
    const token = this.ofBody((isBlock && body.includes('//') && ONE_LINE_COMMENT.exec(body)?.[1]) || body);
    if (comment.quoting && !(token && isReadInQuotes(token.spelling, comment))) return null;
    if (isBlock && token?.spelling.role === 'open' && this.holdsWholeBlock(body, token, comment.site)) return null;
    return isDirective(token) ? token : (this.hiddenCode(text, comment) ?? token);
  }

  /** A block that has been commented out. One whose first directive directly follows the opener is hidden code. */
  private holdsWholeBlock(body: string, { prefix }: Token, site: Site): boolean {
    const upToCloser = matchAt(this.closer, body, lineEnd(body, 0))?.[0];
    // In the C family, a bare `#endif` is the language's own.
    return (
      upToCloser !== undefined &&
      (!leadsComment(body, prefix) || (site === 'code' && !/\/[/*][ \t]*\S+$/.test(upToCloser)))
    );
  }

  private ofBody(body: string): Token | null {
    const marker = this.markers?.tokenOf(body);
    if (marker) return marker;
    if (!this.sigils.some((sigil) => body.includes(sigil))) return null;
    if (body.length > LONGEST_KNOWN) return this.read(body);
    let token = this.known.get(body);
    if (token === undefined) {
      if (this.known.size === MOST_KNOWN) this.known.clear();
      const own = detached(body);
      this.known.set(own, (token = this.read(own)));
    }
    return token;
  }

  private read(body: string): Token | null {
    if (isToggleMark(body)) return null;
    const words = body.slice(MARGIN.exec(body)![0].length);
    return this.prefixed(words) ?? this.afterProse(words) ?? this.tag(words) ?? this.nearMiss(words);
  }

  private prefixed(words: string): Token | null {
    for (const prefix of this.prefixes) {
      const token = startsWith(words, prefix) && this.named(prefix, words.slice(prefix.length), { leadsLine: true });
      if (token) return token;
    }
    return null;
  }

  private afterProse(words: string): Token | null {
    // A directive behind a second `//` has been commented out.
    if (!words.includes(LOOSE_PREFIX) || !this.prefixes.includes(LOOSE_PREFIX) || /^\/[/*]/.test(words)) return null;
    for (const match of words.matchAll(/(?:([\r\n])[ \t*]{0,200}|\s)#!(?=[a-z])/gi)) {
      if (words.endsWith('//', match.index) && /[\r\n]/.test(words)) continue;
      const rest = words.slice(match.index + match[0].length);
      const token = this.named(LOOSE_PREFIX, rest, { leadsLine: match[1] !== undefined });
      if (token) return token;
    }
    return null;
  }

  private named(prefix: string, words: string, { leadsLine }: { leadsLine: boolean }): Token | null {
    const written = NAME.exec(words)?.[0];
    if (written === undefined) return null;
    const name = written.toLowerCase().replace(/\s+/, ' ');
    // `#debug: a reason`
    const bare =
      name.endsWith(':') &&
      !this.settings.directives.has(name) &&
      this.named(prefix, name.slice(0, -1), { leadsLine: false });
    if (bare && bare.spelling.kind === 'one-line')
      return { ...bare, spelling: ONE_LINE, argument: argumentOf(words.slice(written.length)) };
    const dialect = DIALECTS.get(prefix);
    let spelling = dialect?.has(name) ? dialect.get(name) : SPELLINGS.get(name);
    if (spelling?.family !== 'if' && this.settings.directives.has(name)) spelling = ONE_LINE;
    const unconfigured = !spelling && prefix === LOOSE_PREFIX && leadsLine && /^[a-z][\w-]*$/.test(name);
    if (unconfigured && !intendedConditional(name)) spelling = ONE_LINE;
    if (!spelling) return null;
    const argument = argumentOf(words.slice(written.length));
    if (spelling.form && !spelling.form(argument)) return null;
    return tokenFrom(spelling, prefix, name, prefix + name, argument);
  }

  private tag(words: string): Token | null {
    if (this.settings.tags.size === 0) return null;
    const [, slash, name] = this.tagBlock.exec(words) ?? [];
    if (name !== undefined) return tokenFrom(slash ? TAGS.close : TAGS.open, '', name, `[${slash}${name}]`, '');
    const line = this.tagLine.exec(words)?.[1];
    return line === undefined ? null : tokenFrom(TAGS.line, '', line, `[${line}/]`, '');
  }

  private hiddenCode(text: string, comment: Comment): Token | null {
    const { uncomment } = this.settings;
    if (uncomment === undefined || !beginsLine(text, comment.start)) return null;
    const written = text.slice(comment.start, comment.end);
    const matches = written.startsWith(uncomment) || written === uncomment.trimEnd();
    return matches ? tokenFrom(HIDDEN_CODE, uncomment, '', uncomment.trim(), '') : null;
  }

  private nearMiss(words: string): Token | null {
    const prefix = this.prefixes.find((candidate) => startsWith(words, candidate));
    const miss = prefix === undefined ? undefined : intendedConditional(words.slice(prefix.length).trimEnd());
    return miss ? tokenFrom(NEAR_MISS, prefix!, miss.intended, prefix + miss.written, '') : null;
  }
}

function tokenFrom(spelling: Spelling, prefix: string, name: string, label: string, argument: string): Token {
  return { spelling, prefix, name, label, argument };
}

function startsWith(words: string, prefix: string): boolean {
  return words.slice(0, prefix.length).toLowerCase() === prefix;
}

/** Whether the body of a comment starts with a prefix, on the line of its opener. */
export function leadsComment(body: string, prefix: string): boolean {
  return prefix !== '' && startsWith(body.replace(/^[!*]?[ \t]*/, ''), prefix);
}

function isReadInQuotes({ quoted, family }: Spelling, { site }: Comment): boolean {
  if (site === 'template') return family === 'if';
  return quoted === 'anywhere' || (quoted === 'attribute' && isMarkup(site));
}

/** The rest of the directive's line, and the following lines for as long as an expression plainly goes on. */
function argumentOf(rest: string): string {
  let end = rest.replace(/ ###[ \t]*$/, '').length;
  while (rest[end - 1] === '*') end--;
  if (!/[\r\n]/.test(rest)) return rest.slice(0, end).trim();
  const parts: string[] = [];
  for (const line of rest.slice(0, end).split(/[\r\n]+/)) {
    const part = line.replace(/^\s*\*?/, '').trim();
    const last = parts.at(-1);
    if (last && !/[-+&|=<>!?:,([{]/.test(last.at(-1)!) && !/^(?:[&|=<>?:.)\]}+]|!=)/.test(part)) break;
    if (part) parts.push(part);
  }
  return parts.join(' ');
}
