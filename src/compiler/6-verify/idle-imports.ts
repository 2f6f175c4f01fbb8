import type { Node } from '@babel/types';
import type { Language } from '../1-scan/language';
import type { Drop } from '../3-plan/types';
import type { TextEdits } from '../5-text/edits';
import { overlapping, type Range, rangeAt, subtract } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { type Import, importsOf, unusedImports } from '../javascript/imports';
import { LENIENT, type ParseScript, tryParse } from '../javascript/parse';
import { namesOf, type Use } from '../javascript/scopes';
import { fieldsOf, type Slot, slotsAt } from '../javascript/tree';
import { type ParsedScript, usageOf, usesInTemplate } from './used-names';

// Finds the imports that only removed code uses. Their modules ship in a build that has no use for them.

export interface LostUse extends Use {
  drop: Drop;
}

export interface IdleImport {
  imported: Import;
  /** In the order of the text, and at least one. */
  uses: LostUse[];
}

/** The idle imports of a file of any kind. `parsed` holds what is left of its scripts. */
export function idleImportsOf(parsed: readonly ParsedScript[], edits: TextEdits, language: Language): IdleImport[] {
  const { expanded, drops } = edits;
  const losses = drops.filter(({ kind }) => kind !== 'directive');
  const imports = parsed.flatMap(({ tree, source }) => importsOf(tree, source, expanded));
  if (losses.length === 0 || imports.length === 0) return [];
  const unused = unusedImports(imports, usageOf(parsed, expanded.text, drops));
  if (unused.length === 0) return [];

  const scripts = edits.scripts.filter(({ parse, fragment }) => parse && !fragment);
  const inScripts = scripts.flatMap((script) => lostUses(script, expanded, losses, script.parse!));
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
    // Svelte reads the store `count` as `$count`.
    (byName.get(use.name) ?? byName.get(use.name.replace(/^\$/, '')))?.uses.push(use);
  }
  return candidates.filter((each) => each.uses.length > 0);
}

/**
 * The values of the top level that the dropped text of a script uses. They come from a parse of all branches together.
 * If that fails, each branch is parsed by itself, and one that does not parse counts as using nothing.
 */
export function lostUses(script: Range, expanded: Source, drops: readonly Drop[], parse: ParseScript): LostUse[] {
  const losses = overlapping(drops, script).filter(({ kind }) => kind !== 'directive');
  if (losses.length === 0) return [];
  const whole = topLevelOf(script, expanded, parse);
  const parts = whole ? [whole] : losses.flatMap((loss) => topLevelOf(loss, expanded, parse) ?? []);
  const lost = (all: Use[]): LostUse[] =>
    all.flatMap((use) => {
      const drop = rangeAt(losses, use.offset);
      return drop ? [{ ...use, drop }] : [];
    });
  // A branch that declares a name means its own, and not the one that another branch imports.
  const keyOf = ({ drop, name }: LostUse): string => `${drop.start} ${name}`;
  const own = new Set(parts.flatMap(({ declared }) => lost(declared)).map(keyOf));
  return parts.flatMap(({ used }) => lost(used)).filter((use) => !own.has(keyOf(use)));
}

interface TopLevel {
  declared: Use[];
  /** Without the uses as a type. */
  used: Use[];
}

/** Saves parsing again when `check` asks about the same text in one configuration after another. */
const parsedRanges = new WeakMap<Source, Map<string, TopLevel | undefined>>();

function topLevelOf(range: Range, source: Source, parse: ParseScript): TopLevel | undefined {
  if (!parsedRanges.has(source)) parsedRanges.set(source, new Map());
  const known = parsedRanges.get(source)!;
  const key = `${range.start}-${range.end}`;
  if (!known.has(key)) known.set(key, parseTopLevel(range, source, parse));
  return known.get(key);
}

function parseTopLevel({ start, end }: Range, source: Source, parse: ParseScript): TopLevel | undefined {
  const program = tryParse(source.text.slice(start, end), parse, LENIENT)?.program;
  if (!program) return undefined;
  const { declarations, outermost } = namesOf(program);
  const inSource = ({ name, offset }: Use): Use => ({ name, offset: start + offset });
  const isValue = ({ offset }: Use): boolean => !slotsAt(program, offset).some(holdsOnlyTypes);
  return {
    declared: declarations.filter(({ scope }) => !scope).map(inSource),
    used: outermost().filter(isValue).map(inSource),
  };
}

/** The fields in which TypeScript and Flow write types into other code. */
const TYPE_FIELDS = /^(?:typeAnnotation|returnType|typeParameters|typeArguments|superType\w+|implements)$/;
/** The declarations that are nothing but types. */
const TYPE_NODES = /^(?:TS)?(?:InterfaceDeclaration|TypeAlias(?:Declaration)?|OpaqueType|Declare\w+)$/;

function holdsOnlyTypes({ key, node }: Slot): boolean {
  return TYPE_FIELDS.test(key) || TYPE_NODES.test(node.type) || isMarkedAsType(node);
}

/** `declare const a`, `export type { A }` or `export { type A }`. */
function isMarkedAsType(node: Node): boolean {
  const { declare, exportKind } = fieldsOf(node);
  return declare === true || exportKind === 'type';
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
