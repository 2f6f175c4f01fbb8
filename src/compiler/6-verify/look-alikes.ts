import type { Comment } from '../1-scan/language';
import type { Lexer } from '../1-scan/lexer';
import { SPELLINGS, WIDE_HASH } from '../1-scan/spellings';
import type { Spelling } from '../1-scan/token';
import { Finder } from '../core/finder';
import type { Settings } from '../core/options';
import type { Range } from '../core/ranges';
import { oneOf } from '../core/search';
import { openerBefore } from './comment-openers';

/** What a look-alike would do as a directive. `single` is a one-line directive or tag that is off; `value` is `#echo`. */
type Role = 'open' | 'branch' | 'close' | 'single' | 'value';

/** Text that reads like a directive, such as `#if` or `[DEBUG]`, whether or not it stands in a comment. */
export class LookAlike implements Range {
  constructor(
    private readonly text: string,
    readonly start: number,
    readonly end: number,
    readonly role: Role,
    /** Look-alikes of one family pair with each other. It is `if`, `exclude`, a tag's name or a marker's closing words. */
    readonly family: string,
    /** It has blanks where a directive has none, as `# if` and `#end if` do. */
    readonly isSpaced: boolean,
    readonly isMarker: boolean,
  ) {}

  /**
   * Where its comment seems to begin, or its own start if no comment opener precedes it. The search is slow, so it is
   * made on demand. Most look-alikes are real directives, for which nobody asks.
   */
  get opener(): number {
    return openerBefore(this.text, this.start);
  }

  get followsOpener(): boolean {
    return this.opener < this.start;
  }
}

/** A look-alike that was not obeyed, with the comment that the scanner saw around it, if any. */
export interface Leftover {
  lookAlike: LookAlike;
  comment: Comment | undefined;
}

/** True of the `#if` in `// #if A` and outside all comments. False in `// see #if`, where other text comes first. */
export function isOwnComment({ lookAlike, comment }: Leftover): boolean {
  return !comment || lookAlike.opener <= comment.bodyStart;
}

/** Finds the look-alikes of a text by their looks alone, so the real directives are among them. */
export function lookAlikesIn(text: string, lexer: Lexer, settings: Settings): LookAlike[] {
  const finder = finderFor(lexer, settings);
  const found: LookAlike[] = [];
  for (const match of finder.findAll(text)) {
    const end = match.index + match[0].length;
    const parts = partsOf(match);
    // The pattern ignores case, but the name of a tag must match exactly.
    const isOtherTag = parts.tag !== undefined && !settings.tags.has(parts.tag);
    if (!isOtherTag) {
      const spelling = spellingOf(parts, lexer);
      const family = spelling?.partners?.close ?? spelling?.family ?? parts.tag ?? '';
      found.push(
        new LookAlike(
          text,
          match.index,
          end,
          roleOf(parts, spelling),
          family,
          isSpaced(parts),
          parts.marker !== undefined,
        ),
      );
    }
  }
  return found;
}

/** What the groups of `patternFor` have captured. */
interface Parts {
  /** Those between a prefix and a name. */
  blanks: string | undefined;
  builtIn: string | undefined;
  /** The slash of `[/DEBUG]`. */
  slashBefore: string | undefined;
  tag: string | undefined;
  /** The slash of `[DEBUG/]`. */
  slashAfter: string | undefined;
  marker: string | undefined;
}

/** The pattern has no named groups, since it matches at every directive, and they measurably slow down small files. */
function partsOf(match: RegExpExecArray): Parts {
  const { 1: blanks, 2: builtIn, 3: slashBefore, 4: tag, 5: slashAfter, 6: marker } = match;
  return { blanks, builtIn, slashBefore, tag, slashAfter, marker };
}

const BUILT_IN_NAMES = [
  /if(?:n?(?:def|set))?/, // `if`, `ifdef`, `ifndef`, `ifset`
  /el(?:se[ \t]?)?if(?:n?def)?/, // `elif`, `elseif`, `else if`, `elifdef`
  /else/,
  /end[ \t]?if/,
  /(?:end)?exclude/,
  /echo/,
]
  .map(({ source }) => source)
  .join('|');

/** A pattern that matches nothing. */
const NEVER = '(?!)';
const BLANKS = String.raw`[ \t]*`;
/** Keeps out `#iframe` and `#if-branch`, but not the `#endif` of `<!-- #endif-->`. */
const END_OF_BUILT_IN = String.raw`(?!\w|-\w)`;
/** After a configured name such as `debug`, its end, or an attempt at a block such as `#debug-start`. */
const END_OF_CONFIGURED = String.raw`(?:[-_](?:start|begin|end)\b|(?![\w-]))`;

/** Matches a prefix with a name, a tag, or a marker. Its groups are in the order of `Parts`. */
function patternFor({ prefixes, markers }: Lexer, { directives, tags }: Settings): string {
  const builtIn = `(${BUILT_IN_NAMES})${END_OF_BUILT_IN}`;
  const configured = oneOf(namesNotOn(directives)) + END_OF_CONFIGURED;
  const prefixed = `${oneOf(prefixes.includes('#') ? [...prefixes, WIDE_HASH] : prefixes)}(${BLANKS})(?:${builtIn}|${configured})`;
  const tag = ['\\[', '(/?)', `(${oneOf(namesNotOn(tags))})`, '(/?)', '\\]'].join(BLANKS);
  const marker = `(${markers?.pattern ?? NEVER})`;
  return `${prefixed}|${tag}|${marker}`;
}

/** A directive or tag that is on keeps its code anyway, so it does no harm if it is not read. */
function namesNotOn(switches: ReadonlyMap<string, unknown>): string[] {
  return [...switches.keys()].filter((name) => switches.get(name) !== true);
}

/** One lexer serves many files, and the pattern is built only once for them. */
const finders = new WeakMap<Lexer, Finder>();

function finderFor(lexer: Lexer, settings: Settings): Finder {
  let finder = finders.get(lexer);
  if (!finder) {
    finder = new Finder(patternFor(lexer, settings), lexer.starts, [WIDE_HASH]);
    finders.set(lexer, finder);
  }
  return finder;
}

/** The meaning of a built-in name or a marker. Tags and configured names have none here. */
function spellingOf({ builtIn, marker }: Parts, { markers }: Lexer): Spelling | undefined {
  // All the names that the pattern takes and the table lacks are forms of `elif`, such as `elseifdef`.
  if (builtIn !== undefined) return SPELLINGS.get(builtIn.toLowerCase().replace(/\s/, '')) ?? SPELLINGS.get('elif');
  if (marker === undefined) return undefined;
  const [, spelling] = markers!.spellings.find(([words]) => words.toLowerCase() === marker.toLowerCase()) ?? [];
  return spelling;
}

function roleOf({ tag, slashBefore, slashAfter }: Parts, spelling: Spelling | undefined): Role {
  if (spelling) return spelling.role ?? 'value';
  if (tag === undefined || slashAfter) return 'single';
  return slashBefore ? 'close' : 'open';
}

/** `# if` and `#end if` are spaced. `#else if` is not, since that is a spelling of `#elif`. */
function isSpaced({ blanks, builtIn }: Parts): boolean {
  return Boolean(blanks) || (builtIn !== undefined && /^end[ \t]if$/i.test(builtIn));
}
