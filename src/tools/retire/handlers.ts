import { PSOL_PREFIX } from '../../compiler/1-scan/spellings';
import { shown } from '../../compiler/1-scan/token';
import type { Block, Branch, Directive } from '../../compiler/2-parse/blocks';
import { uncommentCode } from '../../compiler/2-parse/hidden-code';
import { HANDLERS } from '../../compiler/3-plan/handlers';
import type { Handlers, Planner } from '../../compiler/3-plan/planner';
import { conditionOf, type Symbols } from '../../compiler/3-plan/symbols';
import type { Drop } from '../../compiler/3-plan/types';
import { evaluate, type Question } from '../../compiler/conditions/evaluate';
import { type Condition, ConditionFault } from '../../compiler/conditions/parse';
import type { DiagnosticCode } from '../../compiler/core/codes';
import type { Range } from '../../compiler/core/ranges';
import { escapeRegExp } from '../../compiler/core/search';
import { partsOf } from '../check/conditions';
import { namesIn, Simplifier } from './simplify';

/** Stand-ins for the usual handlers, which decide what the known symbols decide, and leave all other directives as they are. */
export class Retirement implements Handlers {
  /** The heads that the known symbols have decided, each with its answer. */
  readonly decided = new Map<Directive, boolean>();
  /** The winners that no block is left around. */
  readonly freed: Range[] = [];
  /** How many blocks that stay are open. */
  private depth = 0;
  /** How many decided blocks are open. */
  private winning = 0;
  private readonly placeholders: string[] = [];

  readonly blocks: Handlers['blocks'];
  readonly singles: Handlers['singles'];

  constructor(
    private readonly known: Symbols,
    /** With the other names that the options know, by which dashed words are read. */
    private readonly symbols: Symbols,
  ) {
    const all = <K extends string, T>(usual: Record<K, unknown>, handler: T): Record<K, T> =>
      Object.fromEntries(Object.keys(usual).map((kind) => [kind, handler])) as Record<K, T>;
    this.blocks = { ...all(HANDLERS.blocks, this.otherBlock.bind(this)), if: this.conditional.bind(this) };
    this.singles = all(HANDLERS.singles, this.single.bind(this));
  }

  private conditional({ branches }: Block, planner: Planner): void {
    const losers: Drop[] = [];
    let open = 0;
    let winner: Range | undefined;
    for (const branch of branches) {
      const { head } = branch;
      const { question, negates, decide } = head.spelling;
      const rest = winner
        ? false
        : decide
          ? head.argument
          : question
            ? this.simplified(head, head.argument, question, planner)
            : true;
      const answer = typeof rest === 'boolean' && !winner && negates ? !rest : rest;
      if (typeof answer === 'boolean' && question) this.decided.set(head, answer);
      if (answer === false) {
        losers.push(planner.lose(branch));
      } else if (answer === true && open === 0) {
        if (this.depth === 0) this.freed.push({ start: head.end, end: branch.tail.start });
        this.winning++;
        winner = planner.enter(branch);
        this.winning--;
        for (const loser of losers) loser.winner = winner;
      } else {
        const name = answer === true ? 'else' : open === 0 ? head.name.replace(/^el(?:se ?)?/, '') : head.name;
        if (question) rewrite(head, name, head.argument, answer === true ? '' : answer, planner);
        open++;
        const range = this.within(branch, planner);
        if (answer === true) winner = range;
        // Whichever of them wins, it takes the place of what is lost.
        for (const loser of losers) loser.winner ??= range;
      }
    }
    if (open === 0) planner.skip(branches.at(-1)!.tail);
  }

  private otherBlock({ branches: [branch] }: Block, planner: Planner): void {
    const { name } = this.single(branch.head, planner);
    const count = this.placeholders.length;
    if (branch.head.spelling.kind === 'foreach') this.placeholders.push(name!);
    this.within(branch, planner);
    this.placeholders.length = count;
  }

  private within(branch: Branch, planner: Planner): Range {
    this.depth++;
    const range = planner.visit(branch);
    this.depth--;
    return range;
  }

  private single(directive: Directive, planner: Planner): { name?: string | undefined } {
    const { name, expression } = partsOf(directive);
    const { kind } = directive.spelling;
    if (name !== undefined && this.known.has(name))
      planner.fail(
        'undecidable',
        `\`${directive.label}\` gives \`${name}\` another value here. Take it out by hand first.`,
        directive,
      );
    if ((kind === 'error' || kind === 'warning') && this.depth === 0 && this.winning > 0) {
      const message = `\`${shown(directive)}\` has lost its condition, so every build now reaches it. Act on it, and take it out.`;
      planner.report('warning', 'warning-directive', message, directive);
    }
    // Outside all blocks, hidden code would be an ordinary comment.
    if (kind === 'code' && this.depth === 0)
      for (const edit of uncommentCode(planner.source.text, [directive])) planner.paste(directive, '', edit);
    if (expression === undefined) return { name };
    const rest = this.simplified(directive, expression, 'value', planner) as string;
    const isValue = rest !== expression && (kind === 'echo' || kind === 'exec') && !this.placeholders.length;
    if (isValue && namesIn(this.parsed(directive, rest, 'value').node).length === 0 && !rest.includes('process'))
      HANDLERS.singles[kind](directive, planner);
    else rewrite(directive, directive.name, expression, rest, planner);
    return { name };
  }

  private parsed(directive: Directive, text: string, question: Question): Condition {
    return conditionOf(directive, question, text, this.symbols);
  }

  /** What a build would doubt in a condition that has just been simplified: in the decided parts, and in the whole. */
  private doubtsOf(condition: Condition, question: Question): Map<string, DiagnosticCode> {
    try {
      evaluate(condition, question, this.symbols);
    } catch (error) {
      // The rest of the condition may need symbols that only a real build has.
      if (!(error instanceof ConditionFault)) throw error;
    }
    const doubts = new Map([...this.known.doubts, ...this.symbols.doubts]);
    this.known.doubts.clear();
    this.symbols.doubts.clear();
    return doubts;
  }

  /** The answer, or what is left of an expression. One that names no known symbol stays as it is written. */
  private simplified(directive: Directive, written: string, question: Question, planner: Planner): boolean | string {
    const refuse = (reason: string): never =>
      planner.fail('undecidable', `${reason} Rewrite this by hand first.`, directive);
    const words: string[] = written.match(/[\p{ID_Continue}$-]+/gu) ?? [];
    if (!words.some((word) => [word, ...word.split('-')].some((part) => this.known.has(part)))) return written;
    try {
      const condition = this.parsed(directive, written, question);
      const dashed = words.find(
        (word) =>
          /^\D.*-\D/.test(word) &&
          condition.text.includes(word) &&
          word.split('-').some((part) => this.known.has(part)),
      );
      if (dashed && !new RegExp(`['"][^'"]*${escapeRegExp(dashed)}`).test(written))
        refuse(`\`${dashed}\` is one name where it is defined, and a subtraction where it is not.`);
      if (!namesIn(condition.node).some((name) => this.known.has(name))) return written;
      const rest = new Simplifier(condition, this.known, this.placeholders).simplify(question);
      for (const [message, code] of this.doubtsOf(condition, question))
        planner.report('warning', code, message, directive);
      const left =
        typeof rest === 'string' &&
        namesIn(this.parsed(directive, rest, question).node).find((name) => this.known.has(name));
      return left ? refuse(`\`${left}\` cannot be taken out of this expression.`) : rest;
    } catch (error) {
      if (error instanceof ConditionFault) planner.fail(error.code, error.message, directive);
      throw error;
    }
  }
}

/** Gives a directive another name and expression, and keeps the rest of its comment. */
function rewrite(directive: Directive, name: string, expression: string, rest: string, planner: Planner): void {
  if (name === directive.name && rest === expression) return;
  if (directive.spelling.partners || directive.prefix === PSOL_PREFIX)
    planner.fail(
      'undecidable',
      `\`${directive.label}\` would have to be rewritten, which only a \`#\` directive can be. Do that by hand first.`,
      directive,
    );
  const { bodyStart, bodyEnd } = directive.comment;
  const loosely = (text: string): string => escapeRegExp(text).replace(/\s+/g, '[\\s*]+');
  const lead = directive.argument.slice(0, directive.argument.lastIndexOf(expression));
  const pattern = new RegExp(
    `(${escapeRegExp(directive.prefix)})(${loosely(directive.name)})([\\s*]*${loosely(lead)})${loosely(expression)}`,
    'i',
  );
  const { 0: old, 1: prefix, 2: written, 3: gap, index } = pattern.exec(planner.source.text.slice(bodyStart, bodyEnd))!;
  const range = { start: bodyStart + index, end: bodyStart + index + old.length };
  planner.paste(directive, `${prefix}${name === directive.name ? written : name}${rest && (gap || ' ') + rest}`, range);
}
