import type { Finder } from '../core/finder';
import { lazy } from '../core/lazy';
import { beginsLine, lineEnd } from '../core/lines';
import type { Settings } from '../core/options';
import { detached, matchAt, oneOf } from '../core/search';
import { BodyReader, startsWithPrefix } from './body-reader';
import { type Comment, isMarkup, type Recognizer, type Site } from './language';
import { hintFor, LookAlikeSearch } from './loose-grammar';
import { Markers } from './markers';
import { BEHIND_ONE_HASH, HIDDEN_CODE, SPELLINGS, usesJsccNames } from './spellings';
import { isDirective, type Spelling, type Token } from './token';

/** The body of a block comment that holds nothing but one line comment, such as ` // #if A `. */
const WRAPPED_LINE_COMMENT = /^[\s*]*\/\/(?<inner>.*)[\s*]*$/;
/** Text whose last word follows a comment opener, as in `// #endif`. */
const ENDS_IN_COMMENT = /\/[/*][ \t]*\S+$/;
/** The rest of `/*!` or `/**`, and the blanks behind an opener. */
const REST_OF_OPENER = /^[!*]?[ \t]*/;

/** How a text with `#` comments writes its blocks. */
interface Habits {
  text: string;
  hasBlocks: boolean;
  hasDoubledBlocks: boolean;
}

/** A pattern for the names that close a block. */
const CLOSER = oneOf([...SPELLINGS].filter(([, { role }]) => role === 'close').map(([name]) => name));
const DOUBLED_CLOSER = new RegExp(String.raw`(?<!#)##${CLOSER}\b`, 'i');

/** Each cache in this file is emptied when it has this many entries, so that a process that runs for days stays small. */
const MOST_CACHED = 256;
/** Longer comments are mostly prose, which would only crowd the directives out of the cache. */
const LONGEST_CACHED_BODY = 100;

/**
 * Tells directives from other comments, for one set of options. `BodyReader` knows the syntax of a directive. This class
 * adds the rules that depend on the kind of comment and on its place.
 */
export class Lexer implements Recognizer {
  /** Matches in or at every directive and look-alike, and rarely elsewhere. A text without a match needs no further look. */
  readonly hint: Finder;
  /** Only a text in which the hint matches needs this search. */
  readonly lookAlikes = lazy(() => new LookAlikeSearch(this.settings, this.markers));
  readonly readsTemplates: boolean;
  /** In lower case, the longest first. */
  readonly prefixes: string[];
  readonly markers: Markers | undefined;
  private readonly reader: BodyReader;
  /** Each directive holds one of these characters. Most comments hold none, and skip the reader and the cache. */
  private readonly sigils: string[];
  /** From a line break to the next `#endif`, `#endexclude` or `#endfor`. */
  private readonly upToCloser: RegExp;
  /** A project writes the same few directives over and over, and looking one up is quicker than reading it. */
  private readonly tokensByBody = new Map<string, Token | null>();

  /** What is known of the last text that had a `##`, so that it is searched once. */
  private habits: Habits | undefined;

  constructor(private readonly settings: Settings) {
    this.readsTemplates = settings.templates;
    this.reader = new BodyReader(settings);
    this.prefixes = this.reader.prefixes;
    this.markers = settings.markers.length > 0 ? new Markers(settings.markers) : undefined;
    this.hint = hintFor(settings, this.markers);
    this.sigils = sigilsOf(settings);
    this.upToCloser = new RegExp(String.raw`[\r\n][^]*?${oneOf(settings.prefixes)}${CLOSER}\b`, 'iy');
  }

  /** What a comment of `text` says, or `null` if it is prose. The answer is kept on the comment. */
  tokenOf(text: string, comment: Comment): Token | null {
    if (comment.token === undefined) comment.token = this.readComment(text, comment);
    return comment.token;
  }

  private readComment(text: string, comment: Comment): Token | null {
    const body = text.slice(comment.bodyStart, comment.bodyEnd);
    const isBlockComment = comment.bodyEnd < comment.end;
    const token = this.readBody(isBlockComment ? unwrapped(body) : body);
    if (token && comment.language.isForeign?.(text, comment, token)) return null;
    if (token && this.isDoubled(text, comment, token)) {
      const { hasBlocks, hasDoubledBlocks } = this.habitsOf(text);
      const isWorthAWord = hasBlocks && isDirective(token) && token.spelling.role === undefined;
      if (!hasDoubledBlocks) return isWorthAWord ? { ...token, spelling: BEHIND_ONE_HASH } : null;
    }
    if (comment.quoting && !(isDirective(token) && isReadInQuotes(token.spelling, comment))) return null;
    const opensBlock = token?.spelling.role === 'open';
    if (isBlockComment && opensBlock && this.isCommentedOutBlock(body, token, comment.site)) return null;
    if (isDirective(token)) return token;
    return this.hiddenCode(text, comment) ?? token;
  }

  /** `##echo a` is a line that has been commented out twice, unless the file writes its conditionals like that. */
  private isDoubled(text: string, { start, bodyStart }: Comment, { prefix, name }: Token): boolean {
    return (
      prefix === '#' && bodyStart === start + 1 && text.startsWith('##', start) && !this.settings.directives.has(name)
    );
  }

  private habitsOf(text: string): Habits {
    if (this.habits?.text !== text)
      this.habits = { text, hasBlocks: /# #endif\b/i.test(text), hasDoubledBlocks: DOUBLED_CLOSER.test(text) };
    return this.habits;
  }

  private readBody(body: string): Token | null {
    const marker = this.markers?.tokenOf(body);
    if (marker) return marker;
    if (!this.sigils.some((sigil) => body.includes(sigil))) return null;
    if (body.length > LONGEST_CACHED_BODY) return this.reader.read(body);

    const cached = this.tokensByBody.get(body);
    if (cached !== undefined) return cached;
    const copy = detached(body);
    const token = this.reader.read(copy);
    if (this.tokensByBody.size === MOST_CACHED) this.tokensByBody.clear();
    this.tokensByBody.set(copy, token);
    return token;
  }

  /**
   * Whether a block comment that starts with `#if` holds the `#endif` too, because someone has commented the block out.
   * If the `#if` directly follows the opener, as in `/* #if A`, the comment is hidden code instead, which does count.
   */
  private isCommentedOutBlock(body: string, { prefix }: Token, site: Site): boolean {
    const upToCloser = matchAt(this.upToCloser, body, lineEnd(body, 0))?.[0];
    if (upToCloser === undefined) return false;
    if (!leadsComment(body, prefix)) return true;
    // In C and its relatives, an `#endif` without a comment opener before it belongs to the language's own preprocessor.
    return site === 'code' && !ENDS_IN_COMMENT.test(upToCloser);
  }

  /** A line that starts with the text of the option `uncomment`, such as `// # `, is code to be uncommented. */
  private hiddenCode(text: string, comment: Comment): Token | null {
    const { uncomment } = this.settings;
    if (uncomment === undefined || !beginsLine(text, comment.start)) return null;
    const written = text.slice(comment.start, comment.end);
    const isEmptyLine = written === uncomment.trimEnd();
    if (!written.startsWith(uncomment) && !isEmptyLine) return null;
    return { spelling: HIDDEN_CODE, prefix: uncomment, name: '', label: uncomment.trim(), argument: '' };
  }
}

/** The first characters of the prefixes and tags. A letter may come in either case, so it gives `''`, which any text holds. */
function sigilsOf({ prefixes, tags }: Settings): string[] {
  const sigils = new Set(prefixes.map((prefix) => (/^\w/.test(prefix) ? '' : prefix[0]!)));
  if (tags.size > 0) sigils.add('[');
  return [...sigils];
}

/** The body of the line comment that a block comment wraps, or else the block comment's own body. */
function unwrapped(body: string): string {
  return WRAPPED_LINE_COMMENT.exec(body)?.groups!.inner || body;
}

/** Whether the body of a comment starts with a prefix, on the line of its opener. */
export function leadsComment(body: string, prefix: string): boolean {
  return prefix !== '' && startsWithPrefix(body.replace(REST_OF_OPENER, ''), prefix);
}

/** Few directives count inside quotes: conditionals in a template literal, `#echo`, and `#exec` in an attribute. */
function isReadInQuotes({ quoted, family }: Spelling, { site }: Comment): boolean {
  if (site === 'template') return family === 'if';
  return quoted === 'anywhere' || (quoted === 'attribute' && isMarkup(site));
}

const lexers = new Map<string, Lexer>();

/** A shared lexer for these settings. `preprocess()` gets options with each file, and a new lexer costs more than a small file. */
export function lexerFor(settings: Settings): Lexer {
  // A marker may hold a function, which cannot be part of a key.
  if (settings.markers.length > 0) return new Lexer(settings);
  const key = keyOf(settings);
  const cached = lexers.get(key);
  if (cached) return cached;
  const lexer = new Lexer(settings);
  if (lexers.size === MOST_CACHED) lexers.clear();
  lexers.set(key, lexer);
  return lexer;
}

/** All that a lexer depends on. It includes which names are on, since those have no look-alikes. */
function keyOf(settings: Settings): string {
  const { prefixes, templates, uncomment, directives, tags } = settings;
  return `${prefixes.join('\0')}\n${usesJsccNames(settings)}\n${templates}\n${uncomment}\n${keyOfSwitches(directives)}\n${keyOfSwitches(tags)}`;
}

function keyOfSwitches(switches: ReadonlyMap<string, unknown>): string {
  if (switches.size === 0) return '';
  return JSON.stringify(Array.from(switches, ([name, setting]) => [name, setting === true, typeof setting]));
}
