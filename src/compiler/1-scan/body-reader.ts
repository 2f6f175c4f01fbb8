import type { Settings } from '../core/options';
import { oneOf } from '../core/search';
import { intendedConditional } from './loose-grammar';
import {
  DIALECTS,
  IN_LONG_COMMENT,
  isNoCommentedOutCode,
  LOOSE_PREFIX,
  NEAR_MISS,
  ONE_LINE,
  SPELLINGS,
  TAGS,
} from './spellings';
import { isToggleMark } from './toggle-marks';
import type { Spelling, Token } from './token';

/** What may stand between a comment's opener and its directive. Each part is optional. */
const MARGIN = new RegExp(
  [
    /^(?:\/+|-)?/, // the rest of a longer opener, such as `///` or Pug's `//-`
    /!?/, // the `!` of `/*!`
    /[\s*]*/, // blanks, and the stars of `/**`
    /(?:@ts-(?:ignore|expect-error):?\s+)?/, // as in `// @ts-ignore #if A`
  ]
    .map(({ source }) => source)
    .join(''),
);

/** The name behind a prefix. It ends at a blank or where a condition begins, as in `#if(A)`, `#if!A` and `#if[A]`. */
const NAME = /^(?:else\s+if|[^\s(![]+)(?=$|[\s(![])/i;
/** A name that is a one-line directive under `#!` without being configured, such as `trace` or `dev-only`. */
const PLAIN_NAME = /^[a-z][\w-]*$/;
/** A `#!` before a letter, either behind a blank or at the start of a line in a block comment. */
const LATER_LOOSE_PREFIX = /(?:(?<lineBreak>[\r\n])[ \t*]{0,200}|\s)#!(?=[a-z])/gi;
const COMMENT_OPENER = /^\/[/*]/;
const LINE_BREAK = /[\r\n]/;

/** Reads the body of a comment, the text between its delimiters, as a directive. Where the comment stands plays no part. */
export class BodyReader {
  /** In lower case, the longest first, so that `#!` is tried before `#`. */
  readonly prefixes: string[];
  /** `[DEBUG]` or `[/DEBUG]`, at the start of the text. */
  private readonly blockTag: RegExp;
  /** `[DEBUG/]`, anywhere in the text. */
  private readonly lineTag: RegExp;

  constructor(private readonly settings: Settings) {
    this.prefixes = settings.prefixes.map((prefix) => prefix.toLowerCase()).sort((a, b) => b.length - a.length);
    const name = `(?<name>${oneOf(settings.tags.keys())})`;
    this.blockTag = new RegExp(String.raw`^\[\s*(?<slash>/?)\s*${name}\s*\]`);
    this.lineTag = new RegExp(String.raw`\[\s*${name}\s*/\s*\]`);
  }

  read(body: string): Token | null {
    if (isToggleMark(body)) return null;
    const words = body.replace(MARGIN, '');
    const prefixed = this.prefixed(words);
    // Directly behind the opener it may well be meant. Further down, a long comment only quotes it.
    if (prefixed?.spelling === IN_LONG_COMMENT) return LINE_BREAK.test(body.slice(0, -words.length)) ? null : prefixed;
    return prefixed ?? this.afterProse(words) ?? this.tag(words) ?? this.nearMiss(words);
  }

  /** The usual form, in which the directive comes first: `#if A`. */
  private prefixed(words: string): Token | null {
    for (const prefix of this.prefixes) {
      if (!startsWithPrefix(words, prefix)) continue;
      const token = this.named(prefix, words.slice(prefix.length), { leadsLine: true });
      if (token) return token;
    }
    return null;
  }

  /** Only the prefix `#!` may follow other text: `for the tests #!if A`. */
  private afterProse(words: string): Token | null {
    if (!words.includes(LOOSE_PREFIX) || !this.prefixes.includes(LOOSE_PREFIX)) return null;
    // In `// // #!if A`, the directive has been commented out.
    if (COMMENT_OPENER.test(words)) return null;
    for (const match of words.matchAll(LATER_LOOSE_PREFIX)) {
      // So has a `// #!if A` among the lines of a block comment.
      if (words.endsWith('//', match.index) && LINE_BREAK.test(words)) continue;
      const rest = words.slice(match.index + match[0].length);
      const token = this.named(LOOSE_PREFIX, rest, { leadsLine: match.groups!.lineBreak !== undefined });
      if (token) return token;
    }
    return null;
  }

  /** Reads the name and the argument that follow a prefix. `leadsLine` says that no prose comes before the prefix. */
  private named(prefix: string, words: string, { leadsLine }: { leadsLine: boolean }): Token | null {
    const written = NAME.exec(words)?.[0];
    if (written === undefined) return null;
    const name = written.toLowerCase().replace(/\s+/, ' ');
    const rest = words.slice(written.length);

    const oneLine = this.oneLineBeforeColon(prefix, name);
    if (oneLine) return { ...oneLine, spelling: ONE_LINE, argument: argumentOf(rest).argument };

    const spelling = this.spellingOf(prefix, name, { leadsLine });
    if (!spelling) return null;
    const { argument, goesOn } = argumentOf(rest);
    if (spelling.form && !spelling.form(argument)) return null;
    // A user's function may take any text.
    const isSwitch = spelling === ONE_LINE && typeof this.settings.directives.get(name) !== 'function';
    if (isSwitch && !isNoCommentedOutCode(argument)) return null;
    const isQuoted = goesOn && !spelling.mayGoOn && spelling.role === undefined;
    return { spelling: isQuoted ? IN_LONG_COMMENT : spelling, prefix, name, label: prefix + name, argument };
  }

  /** A colon may follow the name of a one-line directive, as in `#debug: a reason`. This is the token without it. */
  private oneLineBeforeColon(prefix: string, name: string): Token | null {
    if (!name.endsWith(':') || this.settings.directives.has(name)) return null;
    const token = this.named(prefix, name.slice(0, -1), { leadsLine: false });
    return token?.spelling.kind === 'one-line' ? token : null;
  }

  private spellingOf(prefix: string, name: string, { leadsLine }: { leadsLine: boolean }): Spelling | null {
    const dialect = DIALECTS.get(prefix);
    const builtIn = dialect?.has(name) ? dialect.get(name) : SPELLINGS.get(name);
    // The user's own directives may take any built-in name but those of the conditionals.
    if (builtIn?.family !== 'if' && this.settings.directives.has(name)) return ONE_LINE;
    if (builtIn) return builtIn;
    // `#!trace` needs no configuration, but `#!endfi` is a typo and is left to `nearMiss`.
    const isFreeName = prefix === LOOSE_PREFIX && leadsLine && PLAIN_NAME.test(name) && !intendedConditional(name);
    return isFreeName ? ONE_LINE : null;
  }

  private tag(words: string): Token | null {
    if (this.settings.tags.size === 0) return null;
    const block = this.blockTag.exec(words)?.groups;
    if (block) return tagToken(block.slash ? TAGS.close : TAGS.open, block.name!, `[${block.slash}${block.name}]`);
    const line = this.lineTag.exec(words)?.groups;
    return line ? tagToken(TAGS.line, line.name!, `[${line.name}/]`) : null;
  }

  /** A misspelt conditional, such as `#endfi`. The token's name is the one that was probably meant. */
  private nearMiss(words: string): Token | null {
    const prefix = this.prefixes.find((candidate) => startsWithPrefix(words, candidate));
    if (prefix === undefined) return null;
    const miss = intendedConditional(words.slice(prefix.length).trimEnd());
    if (!miss) return null;
    return { spelling: NEAR_MISS, prefix, name: miss.intended, label: prefix + miss.written, argument: '' };
  }
}

function tagToken(spelling: Spelling, name: string, label: string): Token {
  return { spelling, prefix: '', name, label, argument: '' };
}

/** `prefix` is in lower case, and the case of `words` does not count. */
export function startsWithPrefix(words: string, prefix: string): boolean {
  return words.slice(0, prefix.length).toLowerCase() === prefix;
}

/** The end of CoffeeScript's `### #if A ###`. */
const COFFEE_CLOSER = / ###[ \t]*$/;
/** The ` *` that starts a line of a block comment. */
const LINE_MARGIN = /^\s*\*?/;
/** The last character of a line that cannot end an expression, as in `A &&` or `includes(`. */
const AWAITS_MORE = /[-+&|=<>!?:,([{]/;
/** A line that cannot begin an expression, such as `&& B` or `.length`. */
const CONTINUES = /^(?:[&|=<>?:.)\]}+]|!=)/;

/** The rest of the directive's line, and the following lines for as long as an expression plainly goes on. `goesOn` if more text follows. */
function argumentOf(rest: string): { argument: string; goesOn: boolean } {
  const text = withoutCloser(rest);
  if (!LINE_BREAK.test(text)) return { argument: text.trim(), goesOn: false };
  const parts: string[] = [];
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.replace(LINE_MARGIN, '').trim())
    .filter((line) => line !== '');
  for (const part of lines) {
    const lastCharacter = parts.at(-1)?.at(-1);
    if (lastCharacter !== undefined && !AWAITS_MORE.test(lastCharacter) && !CONTINUES.test(part)) break;
    parts.push(part);
  }
  return { argument: parts.join(' '), goesOn: parts.length < lines.length };
}

/** Takes off what is left of the comment's closer: CoffeeScript's hashes, or the spare stars of a block comment. */
function withoutCloser(rest: string): string {
  let end = rest.replace(COFFEE_CLOSER, '').length;
  while (rest[end - 1] === '*') end--;
  return rest.slice(0, end);
}
