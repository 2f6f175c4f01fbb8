import type { Program } from '@babel/types';
import type { Drop } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { groupBy } from '../core/groups';
import { lazy } from '../core/lazy';
import { type Range, rangeAt, touches, union } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import type { ParsedText } from '../javascript/roles';
import { type Declaration, namesOf, type Use } from '../javascript/scopes';
import { mentionsOf } from '../javascript/words';
import type { AllBranches } from './all-branches';

// Finds the names that live code uses and only removed code declares.

/** Each name costs one search of the text. With more names than this, all scopes are analysed instead. */
const MOST_SEARCHES = 50;

const standardGlobals = lazy(() => {
  const { builtin, browser, node, worker } = require('globals') as typeof import('globals');
  return new Set([builtin, browser, node, worker].flatMap((known) => Object.keys(known)));
});

export interface MissingName {
  use: Use;
  declaration: Declaration;
}

/** Pairs each of the undeclared uses with the declaration that it would see, if any. Standard globals such as `window` need none. */
export function withDeclarations(free: readonly Use[], declarations: readonly Declaration[]): MissingName[] {
  const byName = groupBy(declarations, ({ name }) => name);
  return free.flatMap((use) => {
    const declaration = byName.get(use.name)?.find(({ scope }) => !scope || rangeAt([scope], use.offset));
    return declaration && !standardGlobals().has(use.name) ? [{ use, declaration }] : [];
  });
}

/** Warns once for each missing name. `built` is the tree of the build, or one that still has the dropped nodes. */
export function missingNames(built: ParsedText, allBranches: AllBranches, drops: readonly Drop[]): Note[] {
  const { expanded } = allBranches;
  const lost = allBranches.lostDeclarations(drops);
  if (lost.length === 0) return [];
  const removed = built.source === expanded ? drops : [];
  const free = undeclaredUses(new Set(lost.map(({ name }) => name)), built, removed).map(({ name, offset }) => ({
    name,
    offset: built.source.origin(offset, expanded).offset,
  }));
  const byName = groupBy(withDeclarations(free, lost), ({ use }) => use.name);
  return Array.from(byName.values(), ([first]) => warningOf(first!, expanded));
}

/** An analysis of all scopes is too slow to run on every file, so a search of the text first rules most names out. */
function undeclaredUses(names: Set<string>, { root, source }: ParsedText, removed: readonly Range[]): Use[] {
  const program = root as Program;
  if (names.size > MOST_SEARCHES) return namesOf(program).free(removed, names);
  const mentions = [...names].flatMap((name) => mentionsOf(name, source.text));
  const live = union(mentions.filter(({ start }) => !rangeAt(removed, start)));
  // A name is declared only where it is mentioned, so the rest of the tree is skipped.
  return live.length === 0 ? [] : namesOf(program, (node) => touches(live, node)).free(removed, names);
}

function warningOf({ use, declaration }: MissingName, expanded: Source): Note {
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
