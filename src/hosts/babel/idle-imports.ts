import type { File, Node } from '@babel/types';
import { AllBranches } from '../../compiler/6-verify/all-branches';
import type { Note } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { textOf } from '../../compiler/core/ranges';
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
const impliedUses = lazy(
  () => require('../../compiler/6-verify/implied-uses') as typeof import('../../compiler/6-verify/implied-uses'),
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
  return unusedImports(unreferenced, impliedUses().impliedUsageOf(ast)).filter(isMentioned);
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
  const { expanded, drops, parse } = removal;
  const survivors = survivorsOf(suspects, ast, MAY_HAVE_JSX.test(expanded.text));
  if (survivors.length === 0) return [];
  // The tree has been pruned and transformed by now, so the text is parsed again.
  const allBranches = new AllBranches({ start: 0, end: expanded.text.length }, expanded, parse);
  const uses = allBranches.lostUses(new Set(survivors.flatMap(({ values }) => values)), drops);
  return idleImports()
    .withUses(survivors, uses)
    .map((idle) => {
      const { claim, advice } = idleImports().wordsFor(idle, expanded);
      const { offset } = idle.imported;
      return { severity: 'warning', code: 'idle-import', message: `${claim}. ${advice}`, source: expanded, offset };
    });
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
        .outermost([])
        .map(({ name }) => name),
    );
  });
  return [...suspects.keys()].filter((suspect) => {
    const loc = suspects.get(suspect);
    const successor = loc && byPlace.get(loc);
    return successor && !(mayHaveJsx && declaredBy(successor).some(({ name }) => used().has(name)));
  });
}
