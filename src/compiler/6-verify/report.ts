import type { Comment, Language, Literal, Scan, Site } from '../1-scan/language';
import { Symbols } from '../3-plan/symbols';
import type { Context, Drop } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { rangeAt } from '../core/ranges';
import type { Source } from '../core/source';
import type { LookAlike } from './look-alikes';

/** A text after the plan, and what the scanner has made of it. */
export interface Planned {
  expanded: Source;
  language: Language;
  comments: readonly Comment[];
  drops: readonly Drop[];
  /** Asked only if something is found. */
  scan(): Scan;
}

/** A look-alike that was not read, with the comment that the scanner saw around it. */
export interface Leftover {
  text: LookAlike;
  comment: Comment | undefined;
}

/** Whether it stands in no comment but the one that it seems to begin. */
export function isOwnComment({ text, comment }: Leftover): boolean {
  return !comment || text.opener <= comment.bodyStart;
}

const FORMS: Partial<Record<Site, [opener: string, closer: string]>> = {
  css: ['/*', ' */'],
  jsx: ['{/*', ' */}'],
  markup: ['<!--', ' -->'],
  component: ['<!--', ' -->'],
  markdown: ['<!--', ' -->'],
  hash: ['#', ''],
  shell: ['#', ''],
};

/** Says of each leftover why it was not read, and how to write it. */
export class Report {
  /** By place in the file, since a loop repeats its text. */
  private readonly found = new Map<string, Note>();
  private literals: Literal[] | undefined;

  constructor(
    private readonly planned: Planned,
    private readonly context: Context,
  ) {}

  notes(): Note[] {
    return [...this.found.values()].sort((a, b) => a.offset - b.offset);
  }

  pair(open: Leftover, close: Leftover): void {
    const literal = this.literalAt(open);
    if (literal && this.literalAt(close)) this.inLiteral(open, literal);
    else this.skipped(literal ? close : open, 'so the text that it guards stays');
  }

  branch(leftover: Leftover): void {
    if (!this.literalAt(leftover)) this.skipped(leftover, 'so its text counts as part of the branch before it');
  }

  single(leftover: Leftover): void {
    const literal = this.literalAt(leftover);
    if (literal) this.inLiteral(leftover, literal);
    else if (leftover.text.role !== 'value') this.skipped(leftover, 'so the code that it guards stays');
    else if (!leftover.comment && this.namesSymbol(leftover.text)) this.skipped(leftover, 'so no value is written');
  }

  swallowed({ text, comment }: Leftover): void {
    const cause = `it stands inside the comment of \`${comment!.token!.label}\`, which counts as one directive`;
    this.add('skipped', text, `is not read: ${cause}. Give it a comment of its own.`);
  }

  private skipped(leftover: Leftover, effect: string): void {
    this.add('skipped', leftover.text, `is not read, ${effect}. ${this.causeOf(leftover)}`);
  }

  private inLiteral({ text }: Leftover, { kind, start }: Literal): void {
    const isKnown = text.role === 'single' || this.isConfigured(text) || this.namesSymbol(text);
    if (!isKnown) return;
    const remedy =
      kind === 'template' && text.family === 'if'
        ? 'To apply it, set `templates: true` and give each directive a line of its own.'
        : `To apply it, put it around the whole ${kind}.`;
    this.add('in-literal', text, `stands inside a ${kind}, so it is text and stays. ${remedy}`, start);
  }

  private causeOf({ text, comment }: Leftover): string {
    const { expanded, language } = this.planned;
    const directive = this.quote(text)
      .replace(/^(\W+?)\s+/, '$1')
      .replace(/end\s+if/i, 'endif');
    const written = (site: Site): string => {
      const [opener, closer] = FORMS[site] ?? ['//', ''];
      return `\`${opener} ${directive}${closer}\``;
    };
    const opener = expanded.text.slice(text.opener, text.start).trim();
    if (text.isSpaced) return `A directive has no space in its name: write \`${directive}\`.`;
    if (comment?.start === text.start) return `Its \`#\` only starts the comment: write ${written('hash')}.`;
    if (comment && !isOwnComment({ text, comment }))
      return 'Other text comes before it in its comment. Give it a comment of its own.';
    if (comment && text.role === 'single')
      return 'Only a space, or a colon and a space, may follow its name. For a block, use `#if` and `#endif`.';
    if (comment && this.isConfigured(text)) return 'Write it as it is configured, in the same case.';
    if (comment) return 'It does not have the form of a directive: a space must follow its name.';
    if (rangeAt(this.literals!, text.start)?.kind === 'JSX text')
      return `Here it is JSX text, not a comment: write ${written('jsx')}.`;
    if (language.site)
      return `hashif sees no comment here: \`${opener}\` starts none in this place, or a quote above is never closed. Use the comments of the language here, such as ${written(language.site)}.`;
    return 'hashif does not know this kind of file, and reads only a `//`, `/* */`, `<!-- -->` or `#` comment that has its line to itself. Write it so, or name the kind in `languages`.';
  }

  /** JSX text is no literal in this sense: nobody quotes a directive there by chance. */
  private literalAt({ text, comment }: Leftover): Literal | undefined {
    if (!this.literals) {
      const { literals, scripts } = this.planned.scan();
      const all = [...literals, ...scripts.flatMap((script) => script.literals())].sort(
        (a, b) => a.start - b.start || b.end - a.end,
      );
      let reach = 0;
      this.literals = all.filter(({ start, end }) => start >= reach && (reach = end));
    }
    const literal = comment ? undefined : rangeAt(this.literals, text.start);
    return literal?.kind === 'JSX text' ? undefined : literal;
  }

  /** Whether it is a user's tag or marker. */
  private isConfigured({ family }: LookAlike): boolean {
    const { settings, lexer } = this.context;
    return settings.tags.has(family) || lexer.markers?.spellings.some(([words]) => words === family) === true;
  }

  private namesSymbol(text: LookAlike): boolean {
    const symbols = new Symbols(this.context.settings);
    const words = this.quote(text)
      .slice(text.end - text.start)
      .replace(/'[^']*'|"[^"]*"/g, '')
      .match(/[\p{ID_Continue}$-]+/gu);
    return words?.some((word) => symbols.has(word)) ?? false;
  }

  /** The look-alike, with the rest of its line or comment. */
  private quote({ start, end }: LookAlike): string {
    const { text } = this.planned.expanded;
    return (
      text.slice(start, end) + text.slice(end, end + 120).split(/[\r\n`]|\\n|\*\/|--+%?>|\/\/|[#-]\}|--\}/)[0]!
    ).trim();
  }

  private add(code: 'skipped' | 'in-literal', text: LookAlike, claim: string, anchor?: number): void {
    const source = this.planned.expanded;
    const origin = source.origin(text.start);
    const message = `\`${this.quote(text)}\` ${claim}`;
    this.found.set(`${origin.source.filename} ${origin.offset}`, {
      severity: 'warning',
      code,
      message,
      source,
      offset: text.start,
      anchor,
    });
  }
}
