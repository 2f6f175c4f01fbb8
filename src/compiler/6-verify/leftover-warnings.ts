import type { Comment, Language, Literal, Scan, Site } from '../1-scan/language';
import { WIDE_HASH } from '../1-scan/spellings';
import { Symbols } from '../3-plan/symbols';
import type { Context, Drop } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { rangeAt } from '../core/ranges';
import type { Source } from '../core/source';
import { followsOtherText, type Leftover } from './exemptions';

/** A text after the plan, and what the scanner has made of it. */
export interface Planned {
  expanded: Source;
  language: Language;
  comments: readonly Comment[];
  drops: readonly Drop[];
  /** This may cost a scan of the whole text, so it is called only if there is something to report. */
  scan(): Scan;
}

/** A leftover that was meant as a directive. */
export type Unread =
  // Neither end of a block was read.
  | { kind: 'block'; leftover: Leftover; closer: Leftover }
  // An `#else` or `#elif` was not read, though its block was.
  | { kind: 'branch'; leftover: Leftover }
  // A one-line directive or an `#echo` was not read.
  | { kind: 'single'; leftover: Leftover }
  // It shares the comment of another directive.
  | { kind: 'swallowed'; leftover: Leftover };

/** How a message writes a directive at each site. The sites that are not listed get `//`. */
const COMMENT_FORMS: Partial<Record<Site, [opener: string, closer: string]>> = {
  css: ['/*', ' */'],
  jsx: ['{/*', ' */}'],
  markup: ['<!--', ' -->'],
  component: ['<!--', ' -->'],
  markdown: ['<!--', ' -->'],
  hash: ['#', ''],
  shell: ['#', ''],
};

/** How many characters behind a look-alike a message quotes at most. */
const LONGEST_QUOTE = 120;

/** What ends the text that a message quotes. */
const END_OF_QUOTE = new RegExp(
  [
    /[\r\n]|\\n/, // the end of the line, or a `\n` in a string
    /`/, // the end of a template literal
    /\/\//, // a comment behind the directive
    /\*\//, // the closer of a block comment
    /--+%?>/, // the closers `-->` and `--%>`
    /[#-]\}|--\}/, // the closers `#}`, `-}` and `--}}`
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** The prefix of `# if` and the blanks behind it. */
const SPACED_PREFIX = /^(?<prefix>\W+?)\s+/;
const STRING = /'[^']*'|"[^"]*"/g;
/** What may be the name of a symbol, such as `DEBUG` or `my-flag`. */
const WORD = /[\p{ID_Continue}$-]+/gu;

/** Says of each leftover what follows from it, why it was not read, and how to write it. */
export function warningsOf(unread: readonly Unread[], planned: Planned, context: Context): Note[] {
  const report = new Report(planned, context);
  for (const each of unread) {
    if (each.kind === 'block') report.block(each.leftover, each.closer);
    else report[each.kind](each.leftover);
  }
  return report.notes();
}

class Report {
  /** By place in the original file, so that text which a `#for` repeats is reported once. */
  private readonly found = new Map<string, Note>();
  private literals: Literal[] | undefined;

  constructor(
    private readonly planned: Planned,
    private readonly context: Context,
  ) {}

  notes(): Note[] {
    return [...this.found.values()].sort((a, b) => a.offset - b.offset);
  }

  block(open: Leftover, close: Leftover): void {
    const literal = this.literalAround(open);
    // A page may show C or hold a shader, so there a bare conditional must ask for a symbol. A component's template may not.
    const isBare = !open.comment && open.opener === '';
    if (isBare && !this.namesSymbol(open) && this.planned.language.site !== 'component') return;
    if (literal && this.literalAround(close)) this.inLiteral(open, literal);
    else this.skipped(literal ? close : open, 'so the text that it guards stays');
  }

  branch(leftover: Leftover): void {
    if (!this.literalAround(leftover)) this.skipped(leftover, 'so its text counts as part of the branch before it');
  }

  single(leftover: Leftover): void {
    const literal = this.literalAround(leftover);
    if (literal) this.inLiteral(leftover, literal);
    else if (leftover.role !== 'value') this.skipped(leftover, 'so the code that it guards stays');
    else if (!leftover.comment && this.namesSymbol(leftover)) this.skipped(leftover, 'so no value is written');
  }

  swallowed(leftover: Leftover): void {
    const cause = `it stands inside the comment of \`${leftover.comment!.token!.label}\`, which counts as one directive`;
    this.add('skipped', leftover, `is not read: ${cause}. Give it a comment of its own.`);
  }

  private skipped(leftover: Leftover, effect: string): void {
    this.add('skipped', leftover, `is not read, ${effect}. ${this.causeOf(leftover)}`);
  }

  private inLiteral(leftover: Leftover, { kind, start }: Literal): void {
    // A string may hold another language's directives, as a shader does. Only those that use the user's names are ours.
    const isOurs = leftover.role === 'single' || this.isConfigured(leftover) || this.namesSymbol(leftover);
    if (!isOurs) return;
    const remedy =
      kind === 'template' && leftover.family === 'if'
        ? 'To apply it, set `templates: true` and give each directive a line of its own.'
        : `To apply it, put it around the whole ${kind}.`;
    this.add('in-literal', leftover, `stands inside a ${kind}, so it is text and stays. ${remedy}`, start);
  }

  private causeOf(leftover: Leftover): string {
    if (this.planned.expanded.text[leftover.start] === WIDE_HASH)
      return `Its \`${WIDE_HASH}\` is the full-width sign: write \`#\`.`;
    if (leftover.isSpaced) return `A directive has no space in its name: write \`${this.corrected(leftover)}\`.`;
    return leftover.comment ? this.causeInComment(leftover, leftover.comment) : this.causeOutsideComments(leftover);
  }

  private causeInComment(leftover: Leftover, comment: Comment): string {
    if (comment.start === leftover.start)
      return `Its \`#\` only starts the comment: write ${this.asComment(leftover, 'hash')}.`;
    if (followsOtherText(leftover) && leftover.isMarker)
      return 'Other text comes before it in its comment. Make that a part of the marker, or take it out.';
    if (followsOtherText(leftover)) return 'Other text comes before it in its comment. Give it a comment of its own.';
    if (leftover.role === 'single')
      return 'Only a space, or a colon and a space, may follow its name. For a block, use `#if` and `#endif`.';
    if (this.isConfigured(leftover))
      return 'Write it as it is configured, in the same case. A marker that is the start of a word must end in `_`.';
    return 'It does not have the form of a directive: a space must follow its name.';
  }

  private causeOutsideComments(leftover: Leftover): string {
    const { language } = this.planned;
    if (this.literalAt(leftover.start)?.kind === 'JSX text')
      return `Here it is JSX text, not a comment: write ${this.asComment(leftover, 'jsx')}.`;
    if (!language.site)
      return 'hashif does not know this kind of file, and reads only a `//`, `/* */`, `<!-- -->` or `#` comment that has its line to itself. Write it so, or name the kind in `languages`.';
    if (leftover.opener === '')
      return `A directive stands in a comment: write ${this.asComment(leftover, language.site)}.`;
    return (
      `hashif sees no comment here: \`${leftover.opener.trim()}\` starts none in this place, or a quote above is never closed. ` +
      `Use the comments of the language here, such as ${this.asComment(leftover, language.site)}.`
    );
  }

  /** The literal that makes a leftover mere text. JSX text does not count: a directive there was meant to be obeyed. */
  private literalAround({ start, comment }: Leftover): Literal | undefined {
    const literal = this.literalAt(start);
    return comment || literal?.kind === 'JSX text' ? undefined : literal;
  }

  private literalAt(offset: number): Literal | undefined {
    this.literals ??= outermostLiterals(this.planned.scan());
    return rangeAt(this.literals, offset);
  }

  /** Whether it is one of the user's tags or markers. */
  private isConfigured({ family }: Leftover): boolean {
    const { settings, lexer } = this.context;
    const markers = lexer.markers?.spellings ?? [];
    return settings.tags.has(family) || markers.some(([words]) => words === family);
  }

  /** Whether its argument mentions a symbol of this build. `#if DEBUG` may, and `#if "DEBUG"` does not. */
  private namesSymbol(leftover: Leftover): boolean {
    const symbols = new Symbols(this.context.settings);
    const argument = this.quote(leftover).slice(leftover.end - leftover.start);
    const words = argument.replace(STRING, '').match(WORD) ?? [];
    return words.some((word) => symbols.has(word));
  }

  /** The look-alike, with the rest of its line or comment. */
  private quote({ start, end }: Leftover): string {
    const { text } = this.planned.expanded;
    const [rest] = text.slice(end, end + LONGEST_QUOTE).split(END_OF_QUOTE);
    return (text.slice(start, end) + rest!).trim();
  }

  /** The quote without its stray blanks: `# if A` becomes `#if A`, and `#end if` becomes `#endif`. */
  private corrected(leftover: Leftover): string {
    return this.quote(leftover)
      .replace(SPACED_PREFIX, '$<prefix>')
      .replace(/end\s+if/i, 'endif');
  }

  /** The directive as it should be written at a site, in backticks. */
  private asComment(leftover: Leftover, site: Site): string {
    const [opener, closer] = COMMENT_FORMS[site] ?? ['//', ''];
    return `\`${opener} ${this.corrected(leftover)}${closer}\``;
  }

  private add(code: 'skipped' | 'in-literal', leftover: Leftover, claim: string, anchor?: number): void {
    const source = this.planned.expanded;
    const origin = source.origin(leftover.start);
    const message = `\`${this.quote(leftover)}\` ${claim}`;
    this.found.set(`${origin.source.filename} ${origin.offset}`, {
      severity: 'warning',
      code,
      message,
      source,
      offset: leftover.start,
      anchor,
    });
  }
}

/** The literals of a file and of its scripts in order, without those that lie inside another. */
function outermostLiterals({ literals, scripts }: Scan): Literal[] {
  const all = [...literals, ...scripts.flatMap((script) => script.literals())];
  all.sort((a, b) => a.start - b.start || b.end - a.end);
  const outermost: Literal[] = [];
  for (const literal of all) {
    const previous = outermost.at(-1);
    if (!previous || literal.start >= previous.end) outermost.push(literal);
  }
  return outermost;
}
