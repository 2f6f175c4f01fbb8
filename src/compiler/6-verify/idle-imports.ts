import type { Language } from '../1-scan/language';
import type { TextEdits } from '../5-text/edits';
import { subtract } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { type Import, importsOf, unusedImports } from '../javascript/imports';
import type { AllBranches, LostUse } from './all-branches';
import type { BuiltScript } from './built-script';
import { usageOf, usesInTemplate } from './implied-uses';

// Finds the imports that only removed code uses. Their modules ship in a build that has no use for them.

export interface IdleImport {
  imported: Import;
  /** In the order of the text, and at least one. */
  uses: LostUse[];
}

/** The idle imports of a file of any kind. `built` and `allBranches` hold its scripts with and without the drops. */
export function idleImportsOf(
  built: readonly BuiltScript[],
  allBranches: readonly AllBranches[],
  edits: TextEdits,
  language: Language,
): IdleImport[] {
  const { expanded, drops } = edits;
  const losses = drops.filter(({ kind }) => kind !== 'directive');
  const imports = built.flatMap(({ tree, removed }) => importsOf(tree, removed));
  if (losses.length === 0 || imports.length === 0) return [];
  const unused = unusedImports(imports, usageOf(built, expanded.text, drops));
  if (unused.length === 0) return [];

  const scripts = edits.scripts.filter(({ parse, fragment }) => parse && !fragment);
  // Svelte reads the store `count` as `$count`.
  const names = new Set(unused.flatMap(({ values }) => values).flatMap((name) => [name, `$${name}`]));
  const inScripts = allBranches.flatMap((script) => script.lostUses(names, losses));
  const inTemplate = (language.site === 'component' ? losses : []).flatMap((drop) =>
    subtract(drop, scripts)
      .flatMap((markup) => usesInTemplate(expanded.text, markup))
      .map((use) => ({ ...use, drop })),
  );
  return withUses(unused, [...inScripts, ...inTemplate]);
}

/** Of the imports that live code does not use, those that removed code does. */
export function withUses(unused: readonly Import[], uses: readonly LostUse[]): IdleImport[] {
  const candidates = unused.map((imported): IdleImport => ({ imported, uses: [] }));
  const byName = new Map(candidates.flatMap((each) => each.imported.values.map((name) => [name, each])));
  for (const use of uses.toSorted((a, b) => a.offset - b.offset)) {
    (byName.get(use.name) ?? byName.get(use.name.replace(/^\$/, '')))?.uses.push(use);
  }
  return candidates.filter((each) => each.uses.length > 0);
}

/** The two parts of the message. The claim has no full stop, so that `check` can add the condition to it. */
export function wordsFor({ imported, uses }: IdleImport, expanded: Source): { claim: string; advice: string } {
  const { drop, offset } = uses[0]!;
  const { spelling, label } = drop.directive;
  const line = lineOf(expanded, offset);
  const guard = spelling.family === 'if' ? '#if' : label;
  const remedy = uses.every((use) => use.drop === drop)
    ? `Put it under the same \`${guard}\` as its use on line ${line}.`
    : `Put it under an \`#if\` that holds for all its uses, the first of which is on line ${line}.`;
  return {
    claim: `Only removed code uses the import of \`${imported.specifier}\``,
    advice: `Unless a compiler drops the import, the module ships for nothing. ${remedy}`,
  };
}
