/** Directives that open a block. */
export type BlockKind = 'if' | 'exclude' | 'for' | 'foreach' | 'tag';

/** Directives that stand by themselves. */
export type SingleKind =
  | 'define'
  | 'undef'
  | 'error'
  | 'warning'
  | 'info'
  | 'ignore'
  | 'code'
  | 'include'
  | 'include-static'
  | 'echo'
  | 'exec'
  | 'tag-line'
  | 'one-line'
  | 'empty'
  | 'unsupported';

export type Kind = BlockKind | SingleKind | 'elif' | 'else' | 'end' | 'near-miss' | 'malformed';

/** What a name means. */
export interface Spelling {
  kind: Kind;
  role?: 'open' | 'branch' | 'close';
  /** Directives of one family pair with each other. */
  family?: 'if' | 'exclude' | 'for' | 'tag';
  /** Within a family, the words of a spelling that pairs only with itself. */
  partners?: { open: string; close: string };
  /** A user's function, which answers in the place of a condition. */
  decide?: ((argument: string, symbols: Record<string, unknown>) => unknown) | undefined;
  /** How a conditional asks its condition, and whether it wins on a no. */
  question?: 'truth' | 'defined';
  negates?: boolean;
  /** A comment whose text after the name fails this test is prose. */
  form?: (argument: string) => boolean;
  /** Its comment may go on behind its line. For any other directive, a comment with more lines is prose. */
  mayGoOn?: boolean;
  /** Outside all blocks it may be the name of an element: in a label, as in `</div><!-- #error -->`, or in a selector. */
  mayBeLabel?: boolean;
  /** For a definition, the value of a name that is given none. Default: true. */
  bareValue?: null;
  /** For a near miss that is reported wherever it stands: why it is not read, and what to do. */
  cause?: string;
  /** It also counts inside a string, or only inside an attribute of markup. */
  quoted?: 'anywhere' | 'attribute';
}

/** What the text of a comment says, wherever it stands. */
export interface Token {
  spelling: Spelling;
  prefix: string;
  /** In lower case; for a tag, its name as written. */
  name: string;
  /** The directive as a message shows it: `#if`, `[DEBUG]`. */
  label: string;
  argument: string;
}

export function isDirective(token: Token | null | undefined): token is Token {
  return Boolean(token) && token!.spelling.kind !== 'near-miss';
}

/** A directive with its argument, for a message. */
export function shown({ label, argument }: Token): string {
  return `${label} ${argument}`.trim();
}
