import type { Drop } from '../3-plan/types';
import { groupBy } from '../core/groups';
import { lazy } from '../core/lazy';
import { overlapping, type Range, rangeAt } from '../core/ranges';
import type { Source } from '../core/source';
import { LENIENT, type ParseScript, tryParse } from '../javascript/parse';
import { type Declaration, namesOf, type Use } from '../javascript/scopes';

const IDENTIFIER = /[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;
/** A name with at most a type or a default value, and no `;`: `debug`, `log: Logger` or `level = 1`. */
const LONE_PARAMETER = /^[\w$]+(?:\s*[:=][^;]*)?$/;

const standardGlobals = lazy(() => {
  const { builtin, browser, node, worker } = require('globals') as typeof import('globals');
  return new Set([builtin, browser, node, worker].flatMap((known) => Object.keys(known)));
});

/** Leaves out the uses of standard globals such as `window`, and moves the offsets of the rest to the expanded text. */
export function unexplained(free: readonly Use[], parsed: Source, expanded: Source): Use[] {
  return free
    .filter(({ name }) => !standardGlobals().has(name))
    .map(({ name, offset }) => ({ name, offset: parsed.origin(offset, expanded).offset }));
}

/** Moves the offsets of declarations from `parsed`, a text that was cut from `expanded`, to `expanded` itself. */
export function inExpanded(declarations: readonly Declaration[], parsed: Source, expanded: Source): Declaration[] {
  const at = (offset: number): number => parsed.origin(offset, expanded).offset;
  return declarations.map(({ name, exclusive, offset, scope }) => ({
    name,
    exclusive,
    offset: at(offset),
    scope: scope && { start: at(scope.start), end: at(scope.end - 1) + 1 },
  }));
}

/** The declaration that a use would see, among those of its name. One without a scope is visible everywhere. */
export function visibleTo(use: Use, declarations: readonly Declaration[] = []): Declaration | undefined {
  return declarations.find(({ scope }) => !scope || (scope.start <= use.offset && use.offset < scope.end));
}

export function byName(declarations: readonly Declaration[]): Map<string, Declaration[]> {
  return groupBy(declarations, ({ name }) => name);
}

/**
 * The declarations of `names` in the dropped text of a script. Their scopes come from a parse of all branches together.
 * If that fails, each branch is parsed by itself, and what it declares at its top level is taken to be visible anywhere.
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
    (drop) => drop.kind !== 'directive' && mentionsAny(names, text, drop),
  );
  const declaredIn = (range: Range): Declaration[] | undefined =>
    declarationsIn(range, expanded, parse)?.filter(({ name }) => names.has(name));

  // Mostly a branch only uses such a name and does not declare it. Seeing that saves a second parse of the whole file.
  const byBranch = losses.map((loss) => (mayBeListItem(text, loss) ? undefined : declaredIn(loss)));
  const surelyDeclaresNone = byBranch.every((found) => found !== undefined && found.length === 0);
  if (surelyDeclaresNone) return [];
  const inWholeScript = declaredIn(script);
  if (inWholeScript) return inWholeScript.filter(({ offset }) => rangeAt(losses, offset));
  return byBranch.flatMap((found) => found ?? []);
}

function mentionsAny(names: ReadonlySet<string>, text: string, { start, end }: Range): boolean {
  const words = text.slice(start, end).match(IDENTIFIER) ?? [];
  return words.some((word) => names.has(word));
}

/** Saves parsing again when `check` asks about the same branches in one configuration after another. */
const parsedRanges = new WeakMap<Source, Map<string, Declaration[] | undefined>>();

/** What a range of a source declares, or `undefined` if it does not parse by itself. */
function declarationsIn(range: Range, source: Source, parse: ParseScript): Declaration[] | undefined {
  if (!parsedRanges.has(source)) parsedRanges.set(source, new Map());
  const known = parsedRanges.get(source)!;
  const key = `${range.start}-${range.end}`;
  if (!known.has(key)) known.set(key, parseDeclarations(range, source, parse));
  return known.get(key);
}

function parseDeclarations({ start, end }: Range, source: Source, parse: ParseScript): Declaration[] | undefined {
  const tree = tryParse(source.text.slice(start, end), parse, LENIENT);
  if (!tree) return undefined;
  return namesOf(tree.program).declarations.map((declaration) => {
    const { offset, scope } = declaration;
    return {
      ...declaration,
      offset: start + offset,
      scope: scope && { start: start + scope.start, end: start + scope.end },
    };
  });
}

/**
 * Whether a range may be a parameter or an import specifier, such as `debug,` or `level = 1`. That declares a name, but
 * parsed by itself it would pass for an expression, which declares none.
 */
export function mayBeListItem(text: string, { start, end }: Range): boolean {
  const lost = text.slice(start, end).trim();
  return lost.startsWith(',') || lost.endsWith(',') || LONE_PARAMETER.test(lost);
}
