import type { Linter } from 'eslint';
import type { Problem } from '../../tools/lint/problems';
import { type LintText, rangeInFile } from '../../tools/lint/texts';
import { kindOf } from './rules';

export interface Found extends Problem {
  message: Linter.LintMessage;
}

export function problemOf(message: Linter.LintMessage, text: LintText, needless: string[]): Found {
  const { source } = text;
  const { line = 1, column = 1, endLine = line, endColumn = column, ruleId } = message;
  const { start, end } = rangeInFile(text, {
    start: source.offsetAt({ line, column: column - 1 }),
    end: source.offsetAt({ line: endLine, column: endColumn - 1 }),
  });
  // These two mark an assignment, if there is one. A name is unused wherever that is, but a `const` must take its place.
  const [isUnused, isConstant] = [ruleId?.endsWith('no-unused-vars') === true, ruleId === 'prefer-const'];
  const claim = isUnused ? '' : `${isConstant && start} ${message.message}`;
  return {
    message,
    start,
    end,
    // A comment that disables a rule may be in one build alone.
    key: `${ruleId} ${'suppressions' in message} ${claim}`,
    kind: kindOf(message, source.text, needless),
    isAboutVariable: isUnused || isConstant,
  };
}
