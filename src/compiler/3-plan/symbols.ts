import type { Directive } from '../2-parse/blocks';
import { Budget, SLOT } from '../conditions/budget';
import type { Question, Scope } from '../conditions/evaluate';
import { type Condition, ConditionFault, parseCondition, withLogicalOperators } from '../conditions/parse';
import type { DiagnosticCode } from '../core/codes';
import { environmentSymbols } from '../core/environment';
import { LIMITS } from '../core/limits';
import type { Settings } from '../core/options';

/** The symbols of one file: those of the options, under those that its directives define. */
export class Symbols implements Scope {
  readonly strict: boolean;
  readonly defined = new Map<string, unknown>();
  volatile = false;
  work = 0;
  /** The doubts that the present condition has raised, each message with its code. */
  readonly doubts = new Map<string, DiagnosticCode>();
  /** The names that it has asked for, and that are no symbols. */
  readonly missed = new Set<string>();
  assume: Scope['assume'];
  private readonly sizes = new Map<string, number>();
  private size = 0;
  private readonly given: Record<string, unknown>;

  constructor({ symbols, env, strict }: Settings) {
    const environment = environmentSymbols(env);
    this.given = Object.keys(environment).length > 0 ? { ...environment, ...symbols } : symbols;
    this.strict = strict;
  }

  has(name: string): boolean {
    return this.defined.has(name) || Object.hasOwn(this.given, name);
  }

  get(name: string): unknown {
    return this.defined.has(name) ? this.defined.get(name) : this.given[name];
  }

  /** Sets a symbol, unless the file would then hold too much. */
  define(name: string, value: unknown): void {
    const size = new Budget(this).sizeOf(value);
    this.size += size - (this.sizes.get(name) ?? 0);
    if (this.size > LIMITS.defined.most) throw new ConditionFault('limit', `This is past ${LIMITS.defined.phrase}.`);
    this.sizes.set(name, size);
    this.defined.set(name, value);
  }

  doubt(code: DiagnosticCode, message: string): void {
    this.doubts.set(message, code);
  }

  miss(name: string): void {
    this.missed.add(name);
  }

  names(): string[] {
    const names = [...Object.keys(this.given), ...this.defined.keys()];
    this.work += names.length * SLOT;
    return names;
  }

  snapshot(): Record<string, unknown> {
    return { ...this.given, ...Object.fromEntries(this.defined) };
  }

  environment(name: string): string | undefined {
    this.volatile = true;
    return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  }

  onCall(): void {
    this.volatile = true;
  }

  /** A dashed word is one name where it is a symbol, or where none of its parts is. */
  readonly isName = (dashed: string, parts: string[]): boolean =>
    this.has(dashed) || !parts.some((part) => this.has(part));
}

/** Parses an expression of a directive. How a dashed word is read depends on the symbols. */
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
  return question === 'defined'
    ? parseCondition(withLogicalOperators(text), () => true)
    : parseCondition(text, symbols.isName);
}
