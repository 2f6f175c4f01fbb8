import type { Linter } from 'eslint';
import { squeezed } from '../../tools/editor/changes';
import type { Problem } from '../../tools/lint/problems';

// ESLint does not say what kind of claim a rule makes, so we go by its name and its words. A plugin's prefix does not count.

/** As in `no-unused-vars`, or in "React Hook useMemo has an unnecessary dependency". */
const WORDS = /unused|useless|unnecessary|unneeded|needless|redundant|unreachable/i;
const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`/g;
/** These ask for a simpler form, such as `const` for `let`, which may not do for another build. */
const PREFIXES = /^(?:prefer-|consistent-(?!return)|no-empty)/;

/** Each with what it calls needless, and another build may need. */
const OTHERS: Record<string, string> = {
  'no-unassigned-vars': 'a variable',
  'require-await': 'an `async`',
  'await-thenable': 'an `await`',
  'require-yield': 'a generator',
  'class-methods-use-this': 'a method that is not static',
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
  // ESLint itself, with no rule, reports a comment that disables one in vain.
  const name = ruleId?.slice(ruleId.lastIndexOf('/') + 1) ?? '';
  const isNeedless = WORDS.test(`${name} ${message.message.replace(QUOTED, '')}`) || PREFIXES.test(name);
  if (isNeedless || Object.hasOwn(OTHERS, name) || more.includes(ruleId ?? '')) return 'needless';
  const changesOnlySpace = fix !== undefined && squeezed(fix.text) === squeezed(text.slice(...fix.range));
  return changesOnlySpace || LAYOUT.test(ruleId ?? '') ? 'layout' : 'fault';
}
