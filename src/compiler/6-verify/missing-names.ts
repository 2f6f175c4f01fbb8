import type { File, Node } from '@babel/types';
import type { Drop } from '../3-plan/types';
import type { Code } from '../4-resolve/code';
import type { Note } from '../core/diagnostics';
import { type Range, rangeAt, union } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { declaredBy } from '../javascript/declarations';
import { isWordCode } from '../javascript/lookbehind';
import { LENIENT, type ParseScript, tryParse } from '../javascript/parse';
import { namesOf } from '../javascript/scopes';
import { walk } from '../javascript/tree';
import { byName, lostDeclarations, mayBeListItem, unexplained, visibleTo } from './declarations';

const MOST_SEARCHES = 50;

const MAY_DECLARE = /\b(?:import|const|let|var|using|function|class|type|interface|enum|namespace|module)\b/;

/** The names that may be missing, or `any` where they are not known. */
export type Suspects = string[] | 'any';

/** A quick look that spares most files the walk of `missingNames`: which removed names does the live text mention? */
export function suspectsOf(tree: File, removed: readonly Node[], code: Code): Suspects {
  const names = new Set(removed.flatMap(declaredBy).map(({ name }) => name));
  for (const root of removed) {
    walk(root, (node) => {
      if (node.type === 'VariableDeclaration' && node.kind === 'var')
        for (const { name } of declaredBy(node)) names.add(name);
      return node.type !== 'ExpressionStatement' && /Statement$|^SwitchCase$|^CatchClause$/.test(node.type);
    });
  }
  if (names.size === 0) return [];
  for (const { name } of tree.program.body.flatMap(declaredBy)) names.delete(name);
  if (names.size > MOST_SEARCHES) return 'any';
  const isLive = ({ start }: Range): boolean => !rangeAt(code.drops, start);
  return [...names].filter((name) => mentionsOf(name, code.text).some(isLive));
}

function mentionsOf(name: string, text: string): Range[] {
  const found: Range[] = [];
  for (let start = text.indexOf(name); start >= 0; start = text.indexOf(name, start + name.length)) {
    const end = start + name.length;
    if (!isWordCode(text.charCodeAt(start - 1)) && !isWordCode(text.charCodeAt(end))) found.push({ start, end });
  }
  return found;
}

/** The same where the removed code was never parsed. Branches that may declare something are parsed by themselves. */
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

/** Warns, once a name, where live code uses what only removed code declared. `tree` was parsed from `parsed`. */
export function missingNames(
  suspects: Suspects,
  tree: File,
  parsed: Source,
  expanded: Source,
  drops: readonly Drop[],
  parse: ParseScript,
): Note[] {
  if (suspects.length === 0) return [];
  // Only the ways to the mentions of a name bear on whether it is declared.
  const within = suspects === 'any' ? undefined : union(suspects.flatMap((name) => mentionsOf(name, parsed.text)));
  const free = namesOf(tree.program, within).free.filter(({ name }) => !within || suspects.includes(name));
  const uses = unexplained(free, parsed, expanded);
  if (uses.length === 0) return [];
  const whole = { start: 0, end: expanded.text.length };
  const lost = byName(lostDeclarations(new Set(uses.map(({ name }) => name)), whole, expanded, drops, parse));

  return uses.flatMap((use): Note[] => {
    const declaration = visibleTo(use, lost.get(use.name));
    if (!declaration) return [];
    lost.delete(use.name);
    const message =
      `\`${use.name}\` is used here, but only removed code declares it, on line ${lineOf(expanded, declaration.offset)}. ` +
      'Guard this use in the same way, or declare it in every branch.';
    return [
      {
        severity: 'warning',
        code: 'undeclared',
        message,
        source: expanded,
        offset: use.offset,
        related: { source: expanded, offset: declaration.offset },
      },
    ];
  });
}
