import { Symbols } from '../../compiler/3-plan/symbols';
import { evaluate } from '../../compiler/conditions/evaluate';
import { ConditionFault, parseCondition } from '../../compiler/conditions/parse';
import { HashifError } from '../../compiler/core/diagnostics';
import type { Settings } from '../../compiler/core/options';

/** Evaluates a condition of `only`. A doubt about it is an error, since it decides about whole files. */
export function holds(condition: string | boolean, pattern: string, settings: Settings): boolean {
  if (typeof condition === 'boolean') return condition;
  const refuse = (cause: string): never => {
    throw new HashifError(
      'invalid-option',
      `The hashif option \`only\` cannot use \`${condition}\` as the condition of \`${pattern}\`. ${cause}`,
    );
  };
  const symbols = new Symbols(settings);
  try {
    const answer = evaluate(parseCondition(condition, symbols.isName), 'truth', symbols);
    const [doubt] = symbols.doubts.keys();
    return doubt === undefined ? answer === true : refuse(doubt);
  } catch (error) {
    if (error instanceof ConditionFault) return refuse(error.message);
    throw error;
  }
}
