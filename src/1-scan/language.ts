import type { Range } from '../core/ranges';
import type { ParseScript } from '../javascript/parse';
import type { Token } from './token';

/** What surrounds a comment. It decides how a value is echoed there, and how a line is commented out. */
export type Site =
  | 'script'
  /** Among the children of a JSX element. */
  | 'jsx'
  | 'json'
  /** A language with `//` comments. */
  | 'code'
  | 'css'
  | 'scss'
  | 'markup'
  /** Markup in which braces start an expression: Vue and Svelte. */
  | 'component'
  | 'hash'
  | 'shell';

/** The quoted text around something that only looks like a comment. Nothing but a value may be asked for there. */
export type Quoting = '"' | "'" | '`' | 'attribute' | 'bare-attribute' | 'handler' | 'handler-string';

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

export type Recognizer = (text: string, comment: Comment) => Token | null;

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
  literals(): Range[];
  /** JSON has none. */
  parse: ParseScript | undefined;
}

/** What a scan finds, each list in order. */
export interface Scan {
  comments: Comment[];
  scripts: Script[];
}

export interface Language {
  /** Indentation has meaning, so included text takes on that of its directive. */
  readonly indented?: boolean;
  /** Adds what it finds in a range of text to `result`. `tokenOf` lets a scanner follow the branches. */
  scan(text: string, range: Range, tokenOf: Recognizer, result: Scan): void;
  /** The language in which to read a file that is included here, if its name makes a difference. */
  forInclude?(filename: string): Language;
}

export function scanText(text: string, language: Language, tokenOf: Recognizer): Scan {
  const result: Scan = { comments: [], scripts: [] };
  language.scan(text, { start: 0, end: text.length }, tokenOf, result);
  return result;
}

const CLOSERS: Record<string, string> = { '/*': '*/', '{/*': '*/}', '<!--': '-->' };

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
