import type { File, Node } from '@babel/types';
import type { Drop } from '../3-plan/types';
import type { Code } from '../4-resolve/code';
import type { Note } from '../core/diagnostics';
import { type Range, rangeAt, union } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { declaredBy } from '../javascript/declarations';
import { mentionsOf } from '../javascript/lookbehind';
import { LENIENT, type ParseScript, tryParse } from '../javascript/parse';
import { type Declaration, namesOf, type Use } from '../javascript/scopes';
import { walk } from '../javascript/tree';
import { byName, lostDeclarations, mayBeListItem, unexplained, visibleTo } from './declarations';

// Finds the names that live code uses and only removed code declares. An analysis of scopes is too slow to run on every
// file, so a search of the text first narrows the names down to a few suspects, and mostly to none.

/** Each name costs one search of the text. With more names than this, all scopes are analysed instead. */
const MOST_SEARCHES = 50;

/** Code without one of these keywords declares nothing, and need not be parsed. */
const MAY_DECLARE = /\b(?:import|const|let|var|using|function|class|type|interface|enum|namespace|module)\b/;

/** The names that may be missing, or `any` where they could not be narrowed down. */
export type Suspects = string[] | 'any';

/** The names that the `removed` nodes declare and the live text still mentions. `tree` is what is left of the file. */
export function suspectsOf(tree: File, removed: readonly Node[], code: Code): Suspects {
  const names = namesDeclaredBy(removed);
  if (names.size === 0) return [];
  // A name that is still declared at the top level is visible everywhere.
  for (const { name } of tree.program.body.flatMap(declaredBy)) names.delete(name);
  if (names.size > MOST_SEARCHES) return 'any';
  const isLive = ({ start }: Range): boolean => !rangeAt(code.drops, start);
  return [...names].filter((name) => mentionsOf(name, code.text).some(isLive));
}

/** The names that code outside these nodes can see. That includes a nested `var`, as in `if (a) { var b; }`. */
function namesDeclaredBy(nodes: readonly Node[]): Set<string> {
  const names = new Set(nodes.flatMap(declaredBy).map(({ name }) => name));
  for (const root of nodes) {
    walk(root, (node) => {
      if (node.type === 'VariableDeclaration' && node.kind === 'var')
        for (const { name } of declaredBy(node)) names.add(name);
      return mayHoldHoistedVar(node);
    });
  }
  return names;
}

/** A `var` is hoisted out of statements, but never out of an expression or a function. */
function mayHoldHoistedVar({ type }: Node): boolean {
  if (type === 'ExpressionStatement') return false;
  return type.endsWith('Statement') || type === 'SwitchCase' || type === 'CatchClause';
}

/** Like `suspectsOf`, for a file whose text was edited. The removed code has no nodes yet, so each branch is parsed here. */
export function suspectsOfText(tree: File, code: Code, parse: ParseScript): Suspects {
  const removed: Node[] = [];
  for (const drop of code.drops) {
    if (drop.kind === 'directive') continue;
    if (mayBeListItem(code.text, drop)) return 'any';
    const lost = code.text.slice(drop.start, drop.end);
    if (!MAY_DECLARE.test(lost)) continue;
    const statements = tryParse(lost, parse, LENIENT)?.program.body;
    if (!statements) return 'any';
    for (const statement of statements) removed.push(statement);
  }
  return suspectsOf(tree, removed, code);
}

/** Warns, once for each name, where live code uses what only removed code declared. `tree` was parsed from `parsed`. */
export function missingNames(
  suspects: Suspects,
  tree: File,
  parsed: Source,
  expanded: Source,
  drops: readonly Drop[],
  parse: ParseScript,
): Note[] {
  if (suspects !== 'any' && suspects.length === 0) return [];
  const uses = unexplained(undeclaredUses(suspects, tree, parsed), parsed, expanded);
  if (uses.length === 0) return [];
  const names = new Set(uses.map(({ name }) => name));
  const whole = { start: 0, end: expanded.text.length };
  const unreported = byName(lostDeclarations(names, whole, expanded, drops, parse));

  const notes: Note[] = [];
  for (const use of uses) {
    const declaration = visibleTo(use, unreported.get(use.name));
    if (!declaration) continue;
    notes.push(warningOf(use, declaration, expanded));
    unreported.delete(use.name);
  }
  return notes;
}

/** The uses of the suspects that no declaration in the tree serves. */
function undeclaredUses(suspects: Suspects, { program }: File, parsed: Source): Use[] {
  if (suspects === 'any') return namesOf(program).free;
  // Only the scopes around the mentions of a name can declare it for them, so the rest of the tree is skipped.
  const mentions = union(suspects.flatMap((name) => mentionsOf(name, parsed.text)));
  return namesOf(program, mentions).free.filter(({ name }) => suspects.includes(name));
}

function warningOf(use: Use, declaration: Declaration, expanded: Source): Note {
  const message =
    `\`${use.name}\` is used here, but only removed code declares it, on line ${lineOf(expanded, declaration.offset)}. ` +
    'Guard this use in the same way, or declare it in every branch.';
  return {
    severity: 'warning',
    code: 'undeclared',
    message,
    source: expanded,
    offset: use.offset,
    related: { source: expanded, offset: declaration.offset },
  };
}
