import type { File, Node } from '@babel/types';
import type { IdleImport } from '../../compiler/6-verify/idle-imports';
import type { Note } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { type Range, subtract, textOf, union } from '../../compiler/core/ranges';
import { oneOf } from '../../compiler/core/search';
import { declaredBy } from '../../compiler/javascript/declarations';
import { type Import, unusedImports } from '../../compiler/javascript/imports';
import { syntaxOf } from '../../compiler/javascript/parse';
import { namesOf } from '../../compiler/javascript/scopes';
import type { BabelFile, PassOptions } from './compilation';
import type { Removal } from './metadata';

// Each step here costs more than the one before it, and few files get past the first.

const idleImports = lazy(
  () => require('../../compiler/6-verify/idle-imports') as typeof import('../../compiler/6-verify/idle-imports'),
);
const usedNames = lazy(
  () => require('../../compiler/6-verify/used-names') as typeof import('../../compiler/6-verify/used-names'),
);

/** Every element ends in one of these. */
const MAY_HAVE_JSX = /<\/|\/>/;

/** The imports that nothing in the tree refers to, and that the removed text mentions. */
export function suspectsIn({ ast, path, opts }: BabelFile, { imports, expanded, drops }: Removal): Import[] {
  if (!seesEverything(opts)) return [];
  const unreferenced = unusedImports(imports, (name) => path.scope.getBinding(name)?.referenced ?? true);
  if (unreferenced.length === 0) return [];
  const lostText = textOf(expanded.text, drops, ' ');
  const isMentioned = ({ values }: Import): boolean => values.some((name) => lostText.includes(name));
  if (!unreferenced.some(isMentioned)) return [];
  return unusedImports(unreferenced, usedNames().impliedUsageOf(ast)).filter(isMentioned);
}

/**
 * The script of a component comes without the template that may use its imports. And under `passPerPreset`, a preset
 * may drop an import after our last hook has run.
 */
function seesEverything({ filename, presets = [] }: PassOptions): boolean {
  return (!filename || syntaxOf(filename) !== undefined) && presets.length === 0;
}

/** The warnings for those suspects that have outlived all plugins, and that removed code really uses. */
export function warningsFor(suspects: Map<Import, Node['loc']>, { ast }: BabelFile, removal: Removal): Note[] {
  const { expanded } = removal;
  const survivors = survivorsOf(suspects, ast, MAY_HAVE_JSX.test(expanded.text));
  if (survivors.length === 0) return [];
  return withLostUses(survivors, removal).map((idle) => {
    const { claim, advice } = idleImports().wordsFor(idle, expanded);
    const { offset } = idle.imported;
    return { severity: 'warning', code: 'idle-import', message: `${claim}. ${advice}`, source: expanded, offset };
  });
}

/**
 * To tell a use from a local name that hides the import, the whole text must be parsed again. But where the code that stays
 * never has the name, only a removed branch could hide it, and those are short.
 */
function withLostUses(imports: Import[], { expanded, drops, parse }: Removal): IdleImport[] {
  const { lostUses, withUses } = idleImports();
  const whole = { start: 0, end: expanded.text.length };
  const usesIn = (ranges: readonly Range[]): IdleImport[] =>
    withUses(
      imports,
      ranges.flatMap((range) => lostUses(range, expanded, drops, parse)),
    );

  const names = imports.flatMap(({ values }) => values);
  const mention = new RegExp(`(?<![\\w$])(?:${oneOf(names)})(?![\\w$])`);
  const hasMention = (range: Range): boolean => mention.test(expanded.text.slice(range.start, range.end));
  const kept = subtract(whole, union([...drops, ...imports.map(({ node }) => node as Range)]));
  const inBranches = kept.some(hasMention) ? [] : usesIn(drops.filter(hasMention));
  // A branch need not parse by itself.
  return inBranches.length === imports.length ? inBranches : usesIn([whole]);
}

/** The suspects that the final tree still imports, and still has no use for. A plugin for JSX may have added a use. */
function survivorsOf(suspects: Map<Import, Node['loc']>, { program }: File, mayHaveJsx: boolean): Import[] {
  // The CommonJS plugin gives its `require` the very `loc` of the import that it replaces.
  const byPlace = new Map(program.body.map((statement) => [statement.loc, statement]));
  const used = lazy(() => {
    const successors = new Set(Array.from(suspects.values(), (loc) => byPlace.get(loc)));
    const rest = { ...program, body: program.body.filter((statement) => !successors.has(statement)) };
    return new Set(
      namesOf(rest)
        .outermost()
        .map(({ name }) => name),
    );
  });
  return [...suspects.keys()].filter((suspect) => {
    const loc = suspects.get(suspect);
    const successor = loc && byPlace.get(loc);
    return successor && !(mayHaveJsx && declaredBy(successor).some(({ name }) => used().has(name)));
  });
}
