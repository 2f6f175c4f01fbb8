import type { File, Node } from '@babel/types';
import type { Note } from '../../core/diagnostics';
import type { ParseScript } from '../../core/language';
import type { Drop } from '../../core/plan/plan';
import { subtract, textOf } from '../../core/source/ranges';
import { lineOf, type Source } from '../../core/source/source';
import type { Code } from '../../script/code';
import { declaredBy } from '../../script/declarations';
import { namesOf } from '../../script/scopes';
import { walk } from '../../script/tree';
import { byName, lostDeclarations, unexplained, visibleTo } from '../../script/undeclared';

const MOST_SEARCHES = 50;

/** A quick look that spares most files the walk of `missingNames`: does the live text mention a removed name at all? */
export function mayMissNames(removed: readonly Node[], code: Code): boolean {
  const names = removed.flatMap(declaredBy).map(({ name }) => name);
  for (const root of removed) {
    walk(root, (node) => {
      if (node.type === 'VariableDeclaration' && node.kind === 'var')
        names.push(...declaredBy(node).map(({ name }) => name));
      return node.type !== 'ExpressionStatement' && /Statement$|^SwitchCase$|^CatchClause$/.test(node.type);
    });
  }
  if (names.length === 0 || names.length > MOST_SEARCHES) return names.length > 0;
  const live = textOf(code.text, subtract(code.range, code.drops));
  return names.some((name) => live.includes(name));
}

/** Warns, once a name, where live code uses what only removed code declared. `tree` was parsed from `parsed`. */
export function missingNames(
  tree: File,
  parsed: Source,
  draft: Source,
  drops: readonly Drop[],
  parse: ParseScript,
): Note[] {
  if (drops.every(({ kind }) => kind === 'directive')) return [];
  const uses = unexplained(namesOf(tree.program).free, parsed, draft);
  if (uses.length === 0) return [];
  const whole = { start: 0, end: draft.text.length };
  const lost = byName(lostDeclarations(new Set(uses.map(({ name }) => name)), whole, draft, drops, parse));

  return uses.flatMap((use): Note[] => {
    const declaration = visibleTo(use, lost.get(use.name));
    if (!declaration) return [];
    lost.delete(use.name);
    const message =
      `\`${use.name}\` is used here, but only removed code declares it, on line ${lineOf(draft, declaration.offset)}. ` +
      'Guard this use in the same way, or declare it in every branch.';
    return [
      {
        severity: 'warning',
        code: 'undeclared',
        message,
        source: draft,
        offset: use.offset,
        related: { source: draft, offset: declaration.offset },
      },
    ];
  });
}
