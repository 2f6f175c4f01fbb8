import { evaluate, type Question } from '../conditions/evaluate';
import { type Condition, ConditionFault, parseCondition } from '../conditions/parse';
import { HashifError, type Severity } from '../diagnostics';
import { type Block, type Branch, isBlock, type Item } from '../directives/blocks';
import { type BlockKind, type Directive, shown, type SingleKind } from '../directives/directive';
import type { Outline, Reading } from '../directives/outline';
import { escapeRegExp } from '../directives/reader';
import { LIMITS } from '../limits';
import { contentStart } from '../source/lines';
import type { Range } from '../source/ranges';
import type { Source } from '../source/source';
import { Splicer } from '../source/splicer';
import type { Drop, Plan } from './plan';
import { Symbols } from './symbols';

/** Lets `check` stand in for the symbols, and watch the outcome. */
export interface Observer {
  prepare(symbols: Symbols): void;
  /** The setting of a one-line directive, if it is not to come from the options. */
  isOn(directive: Directive): boolean | undefined;
  /** A value to go on with where an inserting directive has none. */
  standIn(directive: Directive): { value: unknown } | undefined;
  onWin(head: Directive, source: Source): void;
  /** Called in place of stopping at `#error`. */
  onError(): void;
}

export interface Context extends Reading {
  /** Reads the file that an include asks for. The core reads none itself. */
  load(request: string, from: Source): Source;
  /** Keep nothing but this tag's block. */
  pick?: string | undefined;
  observer?: Observer;
}

export interface Handlers {
  blocks: Record<BlockKind, (block: Block, planner: Planner) => void>;
  singles: Record<SingleKind, (directive: Directive, planner: Planner) => void>;
}

/** The file being planned. Included files have their own. */
interface Frame {
  source: Source;
  cursor: number;
  /** The `#ignore` that has been reached. */
  ignored?: Directive;
}

const ABOVE_ASCII = /[^\0-\x7f\xa0]/;

/** Moves through a file once, in order. The handlers say what becomes of each directive and of the text it governs. */
export class Planner {
  readonly symbols: Symbols;
  readonly plan: Plan;
  /** The files being planned, outermost first. */
  readonly frames: Frame[] = [];
  /** The `$NAME`s that the enclosing `foreach` loops replace in the text. */
  readonly replacements = new Map<string, string>();
  /** How often the enclosing loops run the present text. */
  repeats = 1;
  picked: (Range & { tag: Directive }) | undefined;
  private readonly out: Splicer;
  private generated = 0;
  private depth = 0;

  constructor(
    source: Source,
    readonly context: Context,
    private readonly handlers: Handlers,
  ) {
    this.symbols = new Symbols(context.settings);
    this.out = new Splicer(source);
    this.plan = { draft: source, drops: [], marks: [], notes: [], dependencies: [], volatile: false };
    context.observer?.prepare(this.symbols);
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  /** The present offset in the draft. */
  get offset(): number {
    return this.out.length;
  }

  file({ source, items, notes }: Pick<Outline, 'source' | 'items' | 'notes'>): void {
    const start = this.offset + contentStart(source.text);
    for (const note of notes) this.plan.notes.push(note);
    this.frames.push({ source, cursor: 0 });
    this.run(items);
    this.keep(source.text.length);
    const { ignored } = this.frames.pop()!;
    if (ignored) this.dropAll({ start, end: this.offset }, ignored);
  }

  finish(): Plan {
    return { ...this.plan, draft: this.out.finish(), volatile: this.symbols.volatile };
  }

  /** Keeps a branch, and obeys the directives in it. Returns its range in the draft. */
  enter({ head, items, tail }: Branch): Range {
    if (++this.depth > LIMITS.nesting.most) this.fail('limit', `This block is past ${LIMITS.nesting.phrase}.`, head);
    this.skip(head);
    const start = this.offset;
    this.run(items);
    this.keep(tail.start);
    this.depth--;
    return { start, end: this.offset };
  }

  /** Drops a branch unread. */
  lose({ head, tail }: Branch): Drop {
    this.skip(head);
    return this.drop('branch', tail.start, head, tail);
  }

  /** Drops a directive's comment. */
  skip(directive: Directive, kind: Drop['kind'] = 'directive'): Drop {
    this.keep(directive.start);
    return this.drop(kind, directive.end, directive);
  }

  /** Drops a range of the draft so far, whatever was decided within it. */
  dropAll({ start, end }: Range, directive: Directive): void {
    const { plan } = this;
    const outside = (drop: Drop): boolean => drop.end <= start || drop.start >= end;
    const all: Drop[] = start < end ? [{ start, end, kind: 'branch', directive }] : [];
    plan.drops = [...plan.drops.filter(outside), ...all].sort((a, b) => a.start - b.start);
    plan.marks = plan.marks.filter(outside);
  }

  /** Leaves a range of the file out of the draft, for `size` characters that are about to take its place. */
  makeRoom(directive: Directive, range: Range, size: number): void {
    if (this.context.reversible) {
      const advice = 'Write the result elsewhere, or ask for the `strip` output.';
      this.fail(
        'irreversible',
        `\`${directive.label}\` adds text, which a later toggle could not take back. ${advice}`,
        directive,
      );
    }
    this.keep(range.start);
    this.frame.cursor = range.end;
    this.generated += size;
    this.allow(this.generated, directive);
  }

  allow(generated: number, directive: Directive): void {
    if (generated > LIMITS.generated.most)
      this.fail('limit', `This would go past ${LIMITS.generated.phrase}.`, directive);
  }

  /** Puts text in the place of a directive, or of a wider range. */
  paste(directive: Directive, text: string, range: Range = directive): void {
    this.allowEncoding(directive, text);
    this.makeRoom(directive, range, text.length);
    this.out.write(text, this.frame.source, range.start);
  }

  /** Text can pass between a file in an unknown code page and any other only where it is ASCII. */
  allowEncoding(directive: Directive, text: string, legacy = false): void {
    if (this.frame.source.legacy === legacy || !ABOVE_ASCII.test(text)) return;
    const file = legacy ? 'The included file' : 'This file';
    this.fail(
      'encoding',
      `${file} is in a legacy code page, where \`${ABOVE_ASCII.exec(text)![0]}\` has no certain meaning. Save it as UTF-8.`,
      directive,
    );
  }

  ask(directive: Directive, question: Question, written = directive.argument): unknown {
    try {
      return evaluate(this.parse(directive, question, written), question, this.symbols);
    } catch (error) {
      if (error instanceof ConditionFault) this.fail(error.code, error.message, directive);
      throw error;
    }
  }

  /** Applies the enclosing `foreach` loops to a text. */
  substitute(text: string): string {
    return this.replacements.size === 0
      ? text
      : text.replace(this.placeholders(), (name) => this.replacements.get(name)!);
  }

  report(severity: Severity, code: string, message: string, at: Directive): void {
    this.plan.notes.push({ severity, code, message, source: this.frame.source, offset: at.start });
  }

  /** Tells a decision to a user who asked for `verbose`. */
  explain(at: Directive, outcome: string): void {
    if (this.context.settings.verbose) this.report('info', 'decision', `\`${shown(at)}\` ${outcome}.`, at);
  }

  fail(code: string, message: string, at: Directive): never {
    throw new HashifError(code, message, { source: this.frame.source, offset: at.start });
  }

  private parse(directive: Directive, question: Question, written: string): Condition {
    this.allowEncoding(directive, written);
    if (written.includes('\uFFFD'))
      this.fail('encoding', 'This file was read as UTF-8, but is in another encoding. Save it as UTF-8.', directive);
    const text =
      this.replacements.size === 0 ? written : written.replace(/'[^']*'|"[^"]*"/g, (quoted) => this.substitute(quoted));
    return conditionOf(directive, question, text, this.symbols);
  }

  private run(items: readonly Item[]): void {
    const { blocks, singles } = this.handlers;
    for (const item of items) {
      if (this.frame.ignored) return;
      if (isBlock(item)) blocks[item.branches[0].head.spelling.kind as BlockKind](item, this);
      else singles[item.spelling.kind as SingleKind](item, this);
    }
  }

  private keep(end: number): void {
    const { frame, out } = this;
    const { source, cursor } = frame;
    if (this.replacements.size > 0) {
      for (const { 0: name, index } of source.text.slice(cursor, end).matchAll(this.placeholders())) {
        const value = this.replacements.get(name)!;
        this.generated += value.length;
        this.allow(this.generated, this.plan.drops.at(-1)!.directive);
        out.copy(source, frame.cursor, cursor + index);
        out.write(value, source, cursor + index);
        frame.cursor = cursor + index + name.length;
      }
    }
    out.copy(source, frame.cursor, end);
    frame.cursor = end;
  }

  private drop(kind: Drop['kind'], end: number, directive: Directive, tail?: Directive): Drop {
    const { frame, out } = this;
    const start = out.length;
    out.copy(frame.source, frame.cursor, end);
    frame.cursor = end;
    const drop: Drop = { start, end: out.length, kind, directive, tail, winner: undefined };
    if (drop.end > start) this.plan.drops.push(drop);
    return drop;
  }

  private placeholders(): RegExp {
    const names = [...this.replacements.keys()].sort((a, b) => b.length - a.length);
    return new RegExp(names.map(escapeRegExp).join('|'), 'g');
  }
}

export function conditionOf(directive: Directive, question: Question, text: string, symbols: Symbols): Condition {
  if (text === '')
    throw new ConditionFault(
      'bad-condition',
      `\`${directive.label}\` needs a condition, as in \`${directive.label} DEBUG\`.`,
    );
  if (directive.comment.site === 'markup' && /^expr=["']/.test(text) && !symbols.has('expr')) {
    throw new ConditionFault(
      'bad-condition',
      'This is a condition for server-side includes. Exclude the file, or set other `prefixes`.',
    );
  }
  return parseCondition(text, question === 'defined' ? () => true : symbols.isName);
}
