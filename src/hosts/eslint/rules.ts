import type { Linter } from 'eslint';
import { squeezed } from '../../tools/editor/changes';
import type { Problem } from '../../tools/lint/problems';

// ESLint does not say what kind of claim a rule makes, so we go by its name. A plugin's prefix does not count.

/** Such as `no-unused-vars`, `no-unnecessary-type-assertion` or `no-empty-function`. */
const NEEDLESS_BY_NAME = /unused|useless|unnecessary|unneeded|needless|redundant|unreachable|^no-empty/;

/** Each with what it calls needless, and another build may need. */
const NEEDLESS: Record<string, string> = {
  'prefer-const': 'a `let`',
  'prefer-readonly': 'a member that can be written',
  'no-unassigned-vars': 'a variable',
  'require-await': 'an `async`',
  'await-thenable': 'an `await`',
  'require-yield': 'a generator',
  'class-methods-use-this': 'a method that is not static',
  'consistent-type-imports': 'the import of a value',
  'prefer-default-export': 'a named export',
  'no-extraneous-class': 'a class',
  'arrow-body-style': 'the braces of a function',
  'no-lone-blocks': 'a block',
  'no-lonely-if': 'the braces of an `else`',
  'no-else-return': 'an `else`',
};

/** The rules about layout whose fixes change more than white space, or that have none. */
const LAYOUT = /^(?:prettier\/|@stylistic\/|(?:comma-dangle|comma-style|max-len|max-statements-per-line)$)/;

/** `text` is what was linted, and `more` are the rules that the user has named as needless. */
export function kindOf(message: Linter.LintMessage, text: string, more: readonly string[]): Problem['kind'] {
  const { ruleId, fatal, fix } = message;
  if (fatal) return 'fatal';
  // ESLint itself reports the comments that disable or configure a rule in vain.
  if (ruleId === null) return message.message.startsWith('Unused') ? 'needless' : 'fault';
  const name = ruleId.slice(ruleId.lastIndexOf('/') + 1);
  if (NEEDLESS_BY_NAME.test(name) || Object.hasOwn(NEEDLESS, name) || more.includes(ruleId)) return 'needless';
  const changesOnlySpace = fix !== undefined && squeezed(fix.text) === squeezed(text.slice(...fix.range));
  return changesOnlySpace || LAYOUT.test(ruleId) ? 'layout' : 'fault';
}
