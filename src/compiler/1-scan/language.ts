import { lineEnd } from '../core/lines';
import type { Range } from '../core/ranges';
import { past } from '../core/search';
import type { ParseScript } from '../javascript/parse';
import type { Token } from './token';

/** What surrounds a comment. It decides how a value is echoed there, and how a line is commented out. */
export type Site =
  | 'script'
  /** Among the children of a JSX element. */
  | 'jsx'
  /** Inside a template literal, where only the `templates` option looks. */
  | 'template'
  | 'json'
  /** A language with `//` comments. */
  | 'code'
  | 'css'
  | 'scss'
  | 'markup'
  /** Markup in which braces start an expression, as in Vue and Svelte. */
  | 'component'
  | 'markdown'
  | 'hash'
  | 'shell';

export function isMarkup(site: Site): boolean {
  return site === 'markup' || site === 'component' || site === 'markdown';
}

/** Whether the characters around a comment in a script are text, so that they are no tokens to repair. */
export function isText(site: Site | undefined): boolean {
  return site === 'jsx' || site === 'template';
}

/** The quoted text around something that only looks like a comment. Nothing but a value may be asked for there. */
export type Quoting =
  | '"'
  | "'"
  | '`'
  /** A string with rules of its own, in which no escape is certain. */
  | 'raw'
  /** A comment of a language whose templates count in comments too. */
  | 'comment'
  | 'attribute'
  | 'bare-attribute'
  | 'style'
  | 'handler'
  | 'handler-string';

export type Dialect =
  | 'c'
  | 'csharp'
  | 'coffee'
  | 'dart'
  | 'go'
  | 'graphql'
  | 'groovy'
  | 'java'
  | 'kotlin'
  | 'proto'
  | 'python'
  | 'rust'
  | 'shader'
  | 'solidity'
  | 'swift'
  | 'toml'
  | 'xml'
  | 'yaml';

export interface Comment extends Range {
  /** The text between the comment's delimiters. */
  bodyStart: number;
  bodyEnd: number;
  site: Site;
  language: Language;
  quoting?: Quoting;
  /** What the lexer made of it, once asked. */
  token?: Token | null;
}

/** What a scanner needs of the lexer. */
export interface Recognizer {
  tokenOf(text: string, comment: Comment): Token | null;
  readsTemplates: boolean;
}

/** For a scan that only looks for comments and scripts, and has no branches to follow. */
export const NO_DIRECTIVES: Recognizer = { tokenOf: () => null, readsTemplates: false };

/** Text in which nothing is a comment. It is listed only if its end was found. */
export interface Literal extends Range {
  kind: 'string' | 'template' | 'code block' | 'here-document' | 'JSX text';
}

export interface JsxTag extends Range {
  kind: 'open' | 'close' | 'self-closing';
  name: string;
  /** Its element stands where one expression is needed, not among children. */
  standalone: boolean;
}

/** A stretch of JavaScript, TypeScript or JSON: a whole file, or the content of a `<script>`. */
export interface Script extends Range {
  tags: JsxTag[];
  /** No reading of the text was a guess. */
  sure: boolean;
  /** The strings, templates, regular expressions and JSX text. Finding them costs a second scan. */
  literals(): Literal[];
  /** An expression in markup, or a part of one: it declares nothing, and may not parse by itself. */
  fragment?: boolean;
  /** JSON has none. */
  parse: ParseScript | undefined;
}

/** What a scan finds, each list in order. */
export interface Scan {
  comments: Comment[];
  scripts: Script[];
  /** Those outside the scripts. They may nest, and come in no order. */
  literals: Literal[];
}

export interface Language {
  /** That of its top level. Text of no known kind has none. */
  readonly site?: Site;
  /** Whose literals `#echo` writes, where the site does not say. */
  readonly dialect?: Dialect;
  /** Toggle marks may stand where only the scanner for text of no known kind finds them, which wrote them. */
  readonly wasPlain?: boolean;
  /** Indentation has meaning, so included text takes on that of its directive. */
  readonly indented?: boolean;
  /** For a language of templates, the one that they are written in. */
  readonly underlying?: Language;
  /**
   * Adds what it finds in a range of text to `result`. `lexer` lets a scanner follow the branches. No directive begins
   * behind `horizon`, so the comments there may be left out.
   */
  scan(text: string, range: Range, lexer: Recognizer, result: Scan, horizon?: number): void;
  /** Whether a comment that reads as a directive is meant for the language's own preprocessor. */
  isForeign?: ((text: string, comment: Range, token: Pick<Token, 'spelling' | 'argument'>) => boolean) | undefined;
  /** The language in which to read a file that is included here, if its name makes a difference. */
  forInclude?(filename: string): Language;
}

export function scanText(text: string, language: Language, lexer: Recognizer, horizon?: number): Scan {
  const result: Scan = { comments: [], scripts: [], literals: [] };
  language.scan(text, { start: 0, end: text.length }, lexer, result, horizon);
  return result;
}

const CLOSERS: Record<string, string> = { '/*': '*/', '{/*': '*/}', '<!--': '-->', '<!': '-->' };

/** The comment that `opener` starts. A block comment may lack its closer at the end of the text. */
export function commentAt(
  text: string,
  { start, end }: Range,
  opener: string,
  site: Site,
  language: Language,
): Comment {
  const bodyStart = start + opener.length;
  const closer = CLOSERS[opener];
  const closed =
    closer !== undefined && end - closer.length >= bodyStart && text.startsWith(closer, end - closer.length);
  return {
    start,
    end,
    bodyStart,
    bodyEnd: closed ? end - closer.length : end,
    site,
    language,
    quoting: undefined,
    token: undefined,
  };
}

/** The `//` or block comment that starts at an offset, if one does. */
export function scriptCommentAt(text: string, start: number, site: Site, language: Language): Comment | undefined {
  if (text[start] !== '/') return undefined;
  if (text[start + 1] === '/') return commentAt(text, { start, end: lineEnd(text, start) }, '//', site, language);
  return text[start + 1] === '*'
    ? commentAt(text, { start, end: past(text, '*/', start + 2) }, '/*', site, language)
    : undefined;
}
