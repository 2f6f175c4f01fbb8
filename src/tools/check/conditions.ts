import { forms } from '../../compiler/1-scan/spellings';
import type { Directive } from '../../compiler/2-parse/blocks';
import { readIncluded, requestOf } from '../../compiler/3-plan/include';
import { conditionOf, Symbols } from '../../compiler/3-plan/symbols';
import type { Context, Included } from '../../compiler/3-plan/types';
import { evaluate, type Question } from '../../compiler/conditions/evaluate';
import { type Condition, ConditionFault } from '../../compiler/conditions/parse';
import type { Note } from '../../compiler/core/diagnostics';
import type { Source } from '../../compiler/core/source';
import { walk } from '../../compiler/javascript/tree';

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
export function survey(unit: Included, context: Context, { followsIncludes }: { followsIncludes: boolean }): Survey {
  const result: Survey = { asked: [], defined: new Map(), faults: [] };
  const symbols = new Symbols(context.settings);
  const nothing = new Symbols({ ...context.settings, symbols: {}, env: [], strict: false });
  const files = new Map([[unit.source.filename, unit]]);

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
        const { code, message } = error;
        result.faults.push({ severity: 'error', code, message, source, offset: directive.start });
      }
      const included =
        followsIncludes && directive.spelling.kind === 'include'
          ? tryIncluded(directive, source, unit.source, context)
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

function tryIncluded(directive: Directive, source: Source, main: Source, context: Context): Included | undefined {
  try {
    return readIncluded(directive, requestOf(directive), source, main, context);
  } catch {
    // It is reported with the configurations that reach it.
    return undefined;
  }
}

export function partsOf({ spelling, argument }: Directive): {
  name?: string | undefined;
  expression?: string | undefined;
  question: Question;
} {
  switch (spelling.kind) {
    case 'if':
    case 'elif':
      return { expression: spelling.decide ? undefined : argument, question: spelling.question! };
    case 'echo':
    case 'exec':
      return { expression: argument, question: 'value' };
    case 'define':
    case 'undef':
    case 'for':
    case 'foreach': {
      const [, name, ...rest] = forms()[spelling.kind].exec(argument)!;
      return { name, expression: rest.at(-1) ?? rest.at(-2), question: 'value' };
    }
    default:
      return { question: 'value' };
  }
}
