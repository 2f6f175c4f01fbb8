import type { Comment, ReadComment } from '../language';
import type { Settings } from '../options';
import { beginsLine } from '../source/lines';
import type { Directive, Spelling } from './directive';
import { intendedConditional } from './near-miss';
import { DIALECTS, HIDDEN_CODE, LOOSE_PREFIX, NEAR_MISS, ONE_LINE, SPELLINGS, TAGS } from './spellings';
import { isToggleMark } from './toggle-marks';

const MARGIN = /^(?:\/+|-)?[\s*]*(?:@ts-(?:ignore|expect-error):?\s+)?/;
const NAME = /^(?:else\s+if|[^\s(![]+)(?=$|[\s(![])/i;
const TAG_LINE = /\[\s*([^\s[\]/]+)\s*\/\s*\]/g;
const TAG_BLOCK = /^\[\s*(\/?)\s*([^\s[\]/]+)\s*\]/;

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** Tells directives from other comments, for one set of options. */
export class Reader {
  /** Matches in or at every directive, and rarely elsewhere. A text without a match needs no further look. */
  readonly hint: RegExp;
  private readonly prefixes: string[];
  private readonly sigils: string[];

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
  }

  readonly read: ReadComment = (text, comment) => {
    if (comment.directive === undefined) comment.directive = this.recognise(text, comment);
    return comment.directive;
  };

  private recognise(text: string, comment: Comment): Directive | null {
    const body = text.slice(comment.bodyStart, comment.bodyEnd);
    const marked = this.sigils.some((sigil) => body.includes(sigil)) && !isToggleMark(body);
    if (!marked) return this.hiddenCode(text, comment);
    const words = body.slice(MARGIN.exec(body)![0].length);
    const directive = this.prefixed(words, comment) ?? this.afterProse(words, comment) ?? this.tag(words, comment);
    if (comment.quoting) return directive && isReadInQuotes(directive) ? directive : null;
    return directive ?? this.hiddenCode(text, comment) ?? this.nearMiss(words, comment);
  }

  private prefixed(words: string, comment: Comment): Directive | null {
    for (const prefix of this.prefixes) {
      const directive = startsWith(words, prefix) && this.named(prefix, words.slice(prefix.length), comment, true);
      if (directive) return directive;
    }
    return null;
  }

  private afterProse(words: string, comment: Comment): Directive | null {
    // A directive behind a second `//` has been commented out.
    if (!words.includes(LOOSE_PREFIX) || !this.prefixes.includes(LOOSE_PREFIX) || /^\/[/*]/.test(words)) return null;
    for (const match of words.matchAll(/(?:([\r\n])[ \t*]{0,200}|\s)#!(?=[a-z])/gi)) {
      const rest = words.slice(match.index + match[0].length);
      const directive = this.named(LOOSE_PREFIX, rest, comment, match[1] !== undefined);
      if (directive) return directive;
    }
    return null;
  }

  private named(prefix: string, words: string, comment: Comment, leadsLine: boolean): Directive | null {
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
    return directiveOf(comment, spelling, prefix, name, prefix + name, argument);
  }

  private tag(words: string, comment: Comment): Directive | null {
    const { tags } = this.settings;
    if (tags.size === 0) return null;
    const [, slash, name] = TAG_BLOCK.exec(words) ?? [];
    if (name !== undefined && tags.has(name))
      return directiveOf(comment, slash ? TAGS.close : TAGS.open, '', name, `[${slash}${name}]`, '');
    const line = Array.from(words.matchAll(TAG_LINE), (match) => match[1]!).find((tag) => tags.has(tag));
    return line === undefined ? null : directiveOf(comment, TAGS.line, '', line, `[${line}/]`, '');
  }

  private hiddenCode(text: string, comment: Comment): Directive | null {
    const { uncomment } = this.settings;
    if (uncomment === undefined || comment.quoting || !beginsLine(text, comment.start)) return null;
    const written = text.slice(comment.start, comment.end);
    const matches = written.startsWith(uncomment) || written === uncomment.trimEnd();
    return matches ? directiveOf(comment, HIDDEN_CODE, uncomment, '', uncomment.trim(), '') : null;
  }

  private nearMiss(words: string, comment: Comment): Directive | null {
    const prefix = this.prefixes.find((candidate) => startsWith(words, candidate));
    const miss = prefix === undefined ? undefined : intendedConditional(words.slice(prefix.length).trimEnd());
    return miss ? directiveOf(comment, NEAR_MISS, prefix!, miss.intended, prefix + miss.written, '') : null;
  }
}

function directiveOf(
  comment: Comment,
  spelling: Spelling,
  prefix: string,
  name: string,
  label: string,
  argument: string,
): Directive {
  return { start: comment.start, end: comment.end, spelling, prefix, name, label, argument, comment };
}

function startsWith(words: string, prefix: string): boolean {
  return words.slice(0, prefix.length).toLowerCase() === prefix;
}

function isReadInQuotes({ spelling, comment }: Directive): boolean {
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
