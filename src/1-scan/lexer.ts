import { beginsLine } from '../core/lines';
import type { Settings } from '../core/options';
import { escapeRegExp } from '../core/search';
import type { Comment, Recognizer } from './language';
import { intendedConditional } from './near-miss';
import { DIALECTS, HIDDEN_CODE, LOOSE_PREFIX, NEAR_MISS, ONE_LINE, SPELLINGS, TAGS } from './spellings';
import { isToggleMark } from './toggle-marks';
import { isDirective, type Spelling, type Token } from './token';

const MARGIN = /^(?:\/+|-)?[\s*]*(?:@ts-(?:ignore|expect-error):?\s+)?/;
const NAME = /^(?:else\s+if|[^\s(![]+)(?=$|[\s(![])/i;
const TAG_LINE = /\[\s*([^\s[\]/]+)\s*\/\s*\]/g;
const TAG_BLOCK = /^\[\s*(\/?)\s*([^\s[\]/]+)\s*\]/;

const MOST_KNOWN = 256;

/** Tells directives from other comments, for one set of options. */
export class Lexer {
  /** Matches in or at every directive, and rarely elsewhere. A text without a match needs no further look. */
  readonly hint: RegExp;
  readonly everyHint: RegExp;
  private readonly prefixes: string[];
  private readonly sigils: string[];
  /** A project writes the same few directives over and over. */
  private readonly known = new Map<string, Token | null>();

  constructor(private readonly settings: Settings) {
    const { prefixes, directives, tags } = settings;
    this.prefixes = prefixes.map((prefix) => prefix.toLowerCase()).sort((a, b) => b.length - a.length);
    this.sigils = [...new Set(prefixes.map((prefix) => (/^\w/.test(prefix) ? '' : prefix[0]!)))];
    if (tags.size > 0) this.sigils.push('[');

    const oneOf = (words: Iterable<string>): string => `(?:${Array.from(words, escapeRegExp).join('|')})`;
    const dialects = this.prefixes.flatMap((prefix) => [...(DIALECTS.get(prefix)?.keys() ?? [])]);
    const hints = [`${oneOf(prefixes)}${oneOf([...SPELLINGS.keys(), ...dialects, ...directives.keys()])}(?!\\w)`];
    if (prefixes.includes(LOOSE_PREFIX)) hints.push(`${LOOSE_PREFIX}[a-z]`);
    if (tags.size > 0) hints.push(`\\[[\\s/]*${oneOf(tags.keys())}`);
    this.hint = new RegExp(hints.join('|'), 'i');
    this.everyHint = new RegExp(this.hint, 'gi');
  }

  readonly tokenOf: Recognizer = (text, comment) => {
    if (comment.token === undefined) comment.token = this.inPlace(text, comment);
    return comment.token;
  };

  private inPlace(text: string, comment: Comment): Token | null {
    const token = this.ofBody(text.slice(comment.bodyStart, comment.bodyEnd));
    if (comment.quoting && !(token && isReadInQuotes(token.spelling, comment))) return null;
    return isDirective(token) ? token : (this.hiddenCode(text, comment) ?? token);
  }

  private ofBody(body: string): Token | null {
    if (!this.sigils.some((sigil) => body.includes(sigil))) return null;
    let token = this.known.get(body);
    if (token === undefined) {
      const words = body.slice(MARGIN.exec(body)![0].length);
      token = isToggleMark(body)
        ? null
        : (this.prefixed(words) ?? this.afterProse(words) ?? this.tag(words) ?? this.nearMiss(words));
      if (this.known.size === MOST_KNOWN) this.known.clear();
      this.known.set(body, token);
    }
    return token;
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
    const { tags } = this.settings;
    if (tags.size === 0) return null;
    const [, slash, name] = TAG_BLOCK.exec(words) ?? [];
    if (name !== undefined && tags.has(name))
      return tokenFrom(slash ? TAGS.close : TAGS.open, '', name, `[${slash}${name}]`, '');
    const line = Array.from(words.matchAll(TAG_LINE), (match) => match[1]!).find((tag) => tags.has(tag));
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

function isReadInQuotes(spelling: Spelling, comment: Comment): boolean {
  const inMarkup = comment.site === 'markup' || comment.site === 'component';
  return spelling.quoted === 'anywhere' || (spelling.quoted === 'attribute' && inMarkup);
}

/** The rest of the directive's line, and the following lines for as long as an expression plainly goes on. */
function argumentOf(rest: string): string {
  let end = rest.length;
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
