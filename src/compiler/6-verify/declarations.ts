import type { Drop } from '../3-plan/types';
import { lazy } from '../core/lazy';
import { overlapping, type Range, rangeAt } from '../core/ranges';
import type { Source } from '../core/source';
import { LENIENT, type ParseScript, tryParse } from '../javascript/parse';
import { type Declaration, namesOf, type Use } from '../javascript/scopes';

const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;

const standardGlobals = lazy(() => {
  const { builtin, browser, node, worker } = require('globals') as typeof import('globals');
  return new Set([builtin, browser, node, worker].flatMap((known) => Object.keys(known)));
});

/** The free uses that no standard global explains, with their offsets in the expanded text. */
export function unexplained(free: readonly Use[], parsed: Source, expanded: Source): Use[] {
  return free
    .filter(({ name }) => !standardGlobals().has(name))
    .map(({ name, offset }) => ({ name, offset: parsed.origin(offset, expanded).offset }));
}

/** Gives declarations from a text that was cut from `expanded` the offsets that they have there. */
export function inExpanded(declarations: readonly Declaration[], parsed: Source, expanded: Source): Declaration[] {
  const at = (offset: number): number => parsed.origin(offset, expanded).offset;
  return declarations.map(({ name, exclusive, offset, scope }) => ({
    name,
    exclusive,
    offset: at(offset),
    scope: scope && { start: at(scope.start), end: at(scope.end - 1) + 1 },
  }));
}

/** The declaration that a use would see, among those of its name. */
export function visibleTo(use: Use, declarations: readonly Declaration[] = []): Declaration | undefined {
  return declarations.find(({ scope }) => !scope || (scope.start <= use.offset && use.offset < scope.end));
}

export function byName(declarations: readonly Declaration[]): Map<string, Declaration[]> {
  const groups = new Map<string, Declaration[]>();
  for (const declaration of declarations) {
    const group = groups.get(declaration.name);
    if (group) group.push(declaration);
    else groups.set(declaration.name, [declaration]);
  }
  return groups;
}

/**
 * What the dropped text of a script declares, among `names`. Scopes come from a parse of all branches together. Where
 * there is none, each branch is read by itself, and what it declares is taken to be visible anywhere.
 */
export function lostDeclarations(
  names: ReadonlySet<string>,
  script: Range,
  expanded: Source,
  drops: readonly Drop[],
  parse: ParseScript,
): Declaration[] {
  const { text } = expanded;
  const losses = overlapping(drops, script).filter(
    ({ kind, start, end }) =>
      kind !== 'directive' && (text.slice(start, end).match(WORD) ?? []).some((word) => names.has(word)),
  );
  const declaredIn = (range: Range): Declaration[] | undefined =>
    declarationsIn(range, expanded, parse)?.filter(({ name }) => names.has(name));

  // Mostly a branch only uses such a name, and a look at the branches saves parsing the whole file again.
  const apart = losses.map((loss) => (mayBeListItem(text, loss) ? undefined : declaredIn(loss)));
  if (apart.every((found) => found?.length === 0)) return [];
  const together = declaredIn(script)?.filter(({ offset }) => rangeAt(losses, offset));
  return together ?? apart.flatMap((found) => found ?? []);
}

/** `check` asks about the same branches in one configuration after another. */
const parsedRanges = new WeakMap<Source, Map<string, Declaration[] | undefined>>();

function declarationsIn({ start, end }: Range, source: Source, parse: ParseScript): Declaration[] | undefined {
  if (!parsedRanges.has(source)) parsedRanges.set(source, new Map());
  const [known, key] = [parsedRanges.get(source)!, `${start}-${end}`];
  if (!known.has(key)) {
    const tree = tryParse(source.text.slice(start, end), parse, LENIENT);
    const shift = (range: Range | undefined): Range | undefined =>
      range && { start: start + range.start, end: start + range.end };
    known.set(
      key,
      tree &&
        namesOf(tree.program).declarations.map((found) => ({
          ...found,
          offset: start + found.offset,
          scope: shift(found.scope),
        })),
    );
  }
  return known.get(key);
}

/** A parameter or an import specifier may parse by itself as well, as something that declares nothing. */
export function mayBeListItem(text: string, { start, end }: Range): boolean {
  const lost = text.slice(start, end).trim();
  return lost.startsWith(',') || lost.endsWith(',') || /^[\w$]+(?:\s*[:=][^;]*)?$/.test(lost);
}
