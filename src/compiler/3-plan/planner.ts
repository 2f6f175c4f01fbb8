import { type BlockKind, shown, type SingleKind, type Spelling } from '../1-scan/token';
import { type Block, type Branch, type Directive, isBlock, type Item } from '../2-parse/blocks';
import { inNoBuild } from '../conditions/warnings';
import { evaluate, type Question } from '../conditions/evaluate';
import { ConditionFault } from '../conditions/parse';
import type { DiagnosticCode } from '../core/codes';
import { HashifError, type Note, type Severity } from '../core/diagnostics';
import { LIMITS } from '../core/limits';
import { contentStart } from '../core/lines';
import { type Range, rangeAt } from '../core/ranges';
import { escapeRegExp } from '../core/search';
import type { Source } from '../core/source';
import { Expansion } from './expansion';
import { asText } from './literals/text';
import { conditionOf, Symbols } from './symbols';
import type { Context, Drop, Included, Plan } from './types';

export interface Handlers {
  blocks: Record<BlockKind, (block: Block, planner: Planner) => void>;
  singles: Record<SingleKind, (directive: Directive, planner: Planner) => void>;
}

const ABOVE_ASCII = /[^\0-\x7f\xa0]/;

/** Moves through a file once, in order. The handlers say what becomes of each directive and of the text it governs. */
export class Planner {
  private readonly symbols: Symbols;
  private readonly out: Expansion;
  private readonly notes: Note[] = [];
  private readonly dependencies = new Set<string>();
  private readonly disabled: Drop[] = [];
  private readonly doubted = new Set<Directive>();
  private readonly inNoBuild = new Set<string>();
  /** How often the enclosing loops run the present text. */
  private repeats = 1;
  private depth = 0;
  /** The `#ignore` that the present file has reached. */
  private ignored: Directive | undefined;
  private picked: (Range & { tag: Directive }) | undefined;

  constructor(
    readonly main: Source,
    readonly context: Context,
    private readonly handlers: Handlers,
  ) {
    this.symbols = new Symbols(context.settings);
    this.out = new Expansion(main);
    context.observer?.prepare(this.symbols);
  }

  /** The file being planned: the main one, or one that it includes. */
  get source(): Source {
    return this.out.source;
  }

  plan(unit: Included): Plan {
    const { out, notes, context } = this;
    this.file(unit);
    if (context.pick !== undefined) {
      const message = `This build has no block \`[${context.pick}]\` … \`[/${context.pick}]\` to pick.`;
      if (!this.picked) throw new HashifError('unknown-tag', message, { source: unit.source, offset: 0 });
      out.dropAll({ start: this.picked.end, end: out.length }, this.picked.tag);
      out.dropAll({ start: 0, end: this.picked.start }, this.picked.tag);
    }
    const { expanded, drops } = out.finish();
    const { volatile, work } = this.symbols;
    const disabled = this.disabled.filter((drop) => rangeAt(drops, drop.start) === drop);
    return { expanded, drops, disabled, notes, dependencies: [...this.dependencies], volatile, work };
  }

  /** Keeps a branch, and obeys the directives in it. Returns its range in the expanded text. */
  enter(branch: Branch): Range {
    this.skip(branch.head);
    return this.visit(branch);
  }

  /** The same, but leaves the branch's own directive where it is. */
  visit({ head, items, tail }: Branch): Range {
    if (++this.depth > LIMITS.nesting.most) this.fail('limit', `This block is past ${LIMITS.nesting.phrase}.`, head);
    const start = this.out.length;
    this.run(items);
    this.out.keep(tail.start);
    this.depth--;
    return { start, end: this.out.length };
  }

  /** Drops a branch unread. */
  lose({ head, tail }: Branch): Drop {
    this.skip(head);
    return this.out.drop('branch', tail.start, head, tail);
  }

  /** Drops a directive's comment. */
  skip(directive: Directive, kind: Drop['kind'] = 'directive'): Drop {
    this.out.keep(directive.start);
    return this.out.drop(kind, directive.end, directive);
  }

  /** Drops a one-line directive, and leaves it to the next step to find the code that goes with it. */
  disable(directive: Directive): void {
    this.disabled.push(this.skip(directive));
  }

  ignoreFile(directive: Directive): void {
    this.ignored = directive;
  }

  /** Keeps a branch. Nothing is kept but the first that was picked. */
  pick(branch: Branch): void {
    const range = this.enter(branch);
    this.picked ??= { ...range, tag: branch.head };
  }

  /** Puts text in the place of a directive, or of a wider range. */
  paste(directive: Directive, text: string, range: Range = directive): void {
    this.allowEncoding(directive, text);
    this.makeRoom(directive, range, text.length);
    this.out.write(text, range.start);
  }

  /** Runs a branch once for each value of a symbol. With `placeholder`, the name is replaced in the text as well. */
  repeat(branch: Branch, name: string, values: unknown[], { placeholder }: { placeholder: boolean }): void {
    const { head, tail } = branch;
    const { repeats, symbols, out } = this;
    const size = tail.end - head.start;
    this.repeats *= values.length;
    out.allow(this.repeats * size, head);
    const restorers = [saved(symbols.defined, name), saved(out.placeholders, name)];
    for (const value of values) {
      symbols.defined.set(name, value);
      if (placeholder) this.allowEncoding(head, asText(value));
      if (placeholder) out.placeholders.set(name, asText(value));
      this.makeRoom(head, { start: head.start, end: head.start }, size);
      this.enter(branch);
      this.skip(tail);
    }
    for (const restore of restorers) restore();
    this.repeats = repeats;
  }

  /** Puts another file in the place of a directive. It counts as `size` characters. */
  include(directive: Directive, included: Included, size: number): void {
    const { filename, text, legacy } = included.source;
    const chain = this.out.filenames();
    if (directive.spelling.kind === 'include' && chain.includes(filename)) {
      const circle = [...chain, filename].join(' → ');
      this.fail('include-cycle', `These files include each other in a circle: ${circle}.`, directive);
    }
    if (chain.length > LIMITS.includes.most) this.fail('limit', `This is past ${LIMITS.includes.phrase}.`, directive);
    this.dependencies.add(filename);
    this.allowEncoding(directive, text, { legacy });
    if (text === '') return void this.skip(directive);
    this.makeRoom(directive, directive, size);
    this.file(included);
  }

  define(directive: Directive, name: string, value: unknown): void {
    this.at(directive, () => this.symbols.define(name, value));
  }

  ask(directive: Directive, question: Question, written = directive.argument): unknown {
    this.allowEncoding(directive, written);
    if (written.includes('\uFFFD'))
      this.fail('encoding', 'This file was read as UTF-8, but is in another encoding. Save it as UTF-8.', directive);
    const text = written.replace(/'[^']*'|"[^"]*"/g, (quoted) => this.substitute(quoted));
    return this.at(directive, () =>
      evaluate(conditionOf(directive, question, text, this.symbols), question, this.symbols),
    );
  }

  /** Calls a user's function with the symbols. */
  call(decide: NonNullable<Spelling['decide']>, { argument }: Directive): unknown {
    this.symbols.onCall();
    return decide(argument, this.symbols.snapshot());
  }

  /** Applies the enclosing `foreach` loops to a text. */
  substitute(text: string): string {
    return this.out.substitute(text);
  }

  report(severity: Severity, code: DiagnosticCode, message: string, at: Directive): void {
    this.notes.push({ severity, code, message, source: this.source, offset: at.start });
  }

  /** Tells a decision to a user who asked for `verbose`. */
  explain(at: Directive, outcome: string): void {
    if (this.context.settings.verbose) this.report('info', 'decision', `\`${shown(at)}\` ${outcome}.`, at);
  }

  fail(code: DiagnosticCode, message: string, at: Directive): never {
    throw new HashifError(code, message, { source: this.source, offset: at.start });
  }

  /** Gives the faults and the doubts of an expression the place of its directive. */
  private at<T>(directive: Directive, action: () => T): T {
    const { doubts, missed } = this.symbols;
    try {
      return action();
    } catch (error) {
      if (error instanceof ConditionFault) this.fail(error.code, error.message, directive);
      throw error;
    } finally {
      if (doubts.size === 0) for (const name of missed) this.reportIfInNoBuild(name, directive);
      missed.clear();
      if (doubts.size > 0 && !this.doubted.has(directive)) {
        this.doubted.add(directive);
        for (const [message, code] of doubts) this.report('warning', code, message, directive);
      }
      doubts.clear();
    }
  }

  /** A file may give a symbol its default, with `#ifndef` and `#define`. */
  private reportIfInNoBuild(symbol: string, directive: Directive): void {
    const { source } = this;
    const { allBuilds } = this.context.settings;
    const someBuildMayDefineIt = allBuilds === undefined || allBuilds.anyDefines(symbol);
    if (someBuildMayDefineIt || this.inNoBuild.has(symbol)) return;
    this.inNoBuild.add(symbol);
    if (new RegExp(`(?:define|undef)[ \\t]+${escapeRegExp(symbol)}(?![\\w$])`).test(source.text)) return;
    const message = inNoBuild(symbol, Object.keys(this.context.settings.symbols));
    this.notes.push({
      severity: 'warning',
      code: 'doubtful-condition',
      message,
      source,
      offset: directive.start,
      symbol,
    });
  }

  private file({ source, items, notes }: Included): void {
    const start = this.out.length + contentStart(source.text);
    for (const note of notes) this.notes.push(note);
    this.out.within(source, () => this.run(items));
    if (this.ignored) this.out.dropAll({ start, end: this.out.length }, this.ignored);
    this.ignored = undefined;
  }

  private run(items: readonly Item[]): void {
    const { blocks, singles } = this.handlers;
    for (const item of items) {
      if (this.ignored) return;
      if (isBlock(item)) blocks[item.branches[0].head.spelling.kind as BlockKind](item, this);
      else singles[item.spelling.kind as SingleKind](item, this);
    }
  }

  private makeRoom(directive: Directive, range: Range, size: number): void {
    const message = `\`${directive.label}\` adds text, which a later toggle could not take back. Write the result elsewhere, or ask for the \`strip\` output.`;
    if (this.context.reversible) this.fail('irreversible', message, directive);
    this.out.omit(range);
    this.out.charge(size, directive);
  }

  /** Text can pass between a file in an unknown code page and any other only where it is ASCII. */
  private allowEncoding(directive: Directive, text: string, { legacy } = { legacy: false }): void {
    if (this.source.legacy === legacy || !ABOVE_ASCII.test(text)) return;
    const cause = `is in a legacy code page, where \`${ABOVE_ASCII.exec(text)![0]}\` has no certain meaning`;
    this.fail('encoding', `${legacy ? 'The included file' : 'This file'} ${cause}. Save it as UTF-8.`, directive);
  }
}

function saved<T>(map: Map<string, T>, key: string): () => void {
  const value = map.get(key) as T;
  return map.has(key) ? () => map.set(key, value) : () => map.delete(key);
}
