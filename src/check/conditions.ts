import { evaluate, type Question } from '../core/conditions/evaluate';
import { type Condition, ConditionFault } from '../core/conditions/parse';
import type { Note } from '../core/diagnostics';
import type { Directive } from '../core/directives/directive';
import type { Outline } from '../core/directives/outline';
import { FORMS } from '../core/directives/spellings';
import { requestOf, readIncluded } from '../core/plan/include';
import { conditionOf, type Context } from '../core/plan/planner';
import { Symbols } from '../core/plan/symbols';
import type { Source } from '../core/source/source';
import { walk } from '../script/tree';

/** A directive's expression, whether or not any configuration reaches it. */
export interface Asked {
  directive: Directive;
  source: Source;
  question: Question;
  condition: Condition;
}

export interface Survey {
  asked: Asked[];
  /** The names that the file itself gives a value, with the expression for it if there is one. */
  defined: Map<string, Directive[]>;
  /** Expressions that do not parse, or that no symbols could make valid. */
  faults: Note[];
}

/** Parses every expression of a file and, with `followsIncludes`, of the files that it may include. */
export function survey(
  outlined: Pick<Outline, 'source' | 'directives'>,
  context: Context,
  followsIncludes: boolean,
): Survey {
  const result: Survey = { asked: [], defined: new Map(), faults: [] };
  const symbols = new Symbols(context.settings);
  const nothing = new Symbols({ ...context.settings, symbols: {}, env: [], strict: false });
  const files = new Map([[outlined.source.filename, outlined]]);

  for (const { source, directives } of files.values()) {
    for (const directive of directives) {
      const { name, expression, question } = partsOf(directive);
      if (name !== undefined) {
        result.defined.set(name, [...(result.defined.get(name) ?? []).slice(-100), directive]);
        symbols.defined.set(name, true);
      }
      try {
        if (expression !== undefined) {
          const condition = conditionOf(directive, question, expression, symbols);
          assertAllowed(condition, question, nothing);
          result.asked.push({ directive, source, question, condition });
        }
      } catch (error) {
        if (!(error instanceof ConditionFault)) throw error;
        result.faults.push({
          severity: 'error',
          code: error.code,
          message: error.message,
          source,
          offset: directive.start,
        });
      }
      const included =
        followsIncludes && directive.spelling.kind === 'include'
          ? tryIncluded(directive, source, outlined.source, context)
          : undefined;
      if (included && !files.has(included.source.filename)) files.set(included.source.filename, included);
    }
  }
  return result;
}

/** Evaluates each operand without any symbol, to meet what no condition may do, such as to assign. */
function assertAllowed(condition: Condition, question: Question, nothing: Symbols): void {
  walk(condition.node, (node) => {
    if (node.type === 'LogicalExpression' || (node.type === 'UnaryExpression' && node.operator === '!')) return true;
    try {
      evaluate({ ...condition, node: node as Condition['node'] }, question, nothing);
    } catch (error) {
      if (error instanceof ConditionFault && error.code === 'bad-condition') throw error;
    }
    return false;
  });
}

function tryIncluded(
  directive: Directive,
  source: Source,
  main: Source,
  context: Context,
): Pick<Outline, 'source' | 'directives'> | undefined {
  try {
    return readIncluded(directive, requestOf(directive), source, main, context);
  } catch {
    // It is reported with the configurations that reach it.
    return undefined;
  }
}

function partsOf({ spelling, argument }: Directive): {
  name?: string | undefined;
  expression?: string | undefined;
  question: Question;
} {
  switch (spelling.kind) {
    case 'if':
    case 'elif':
      return { expression: argument, question: 'truth' };
    case 'ifdef':
    case 'ifndef':
      return { expression: argument, question: 'defined' };
    case 'echo':
    case 'exec':
      return { expression: argument, question: 'value' };
    case 'define':
    case 'undef':
    case 'for':
    case 'foreach': {
      const [, name, ...rest] = FORMS[spelling.kind].exec(argument)!;
      return { name, expression: rest.at(-1) ?? rest.at(-2), question: 'value' };
    }
    default:
      return { question: 'value' };
  }
}
