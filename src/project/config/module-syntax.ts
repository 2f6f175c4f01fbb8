import type { ImportDeclaration, Statement } from '@babel/types';
import { holdsOnlyTypes } from '../../compiler/6-verify/all-branches';
import { LENIENT, parserFor, syntaxOf, tryParse } from '../../compiler/javascript/parse';
import { namesOf } from '../../compiler/javascript/scopes';
import { type Slot, slotsAt } from '../../compiler/javascript/tree';

/** What an ES module says of itself, and no longer shows once it is compiled to CommonJS. */
export interface ModuleSyntax {
  hasTopLevelAwait: boolean;
  /** For each module that a statement imports, the exports of it that are used as values. */
  imports: Map<string, string[]>;
}

/** A text that does not parse has nothing to say. Its compiler reports that. */
export function moduleSyntaxOf(text: string, path: string): ModuleSyntax {
  const program = tryParse(text, parserFor(syntaxOf(path)!), LENIENT)?.program;
  const imports = new Map<string, string[]>();
  if (!program) return { hasTopLevelAwait: false, imports };

  // In TypeScript, `export { A }` may pass a type on.
  const mayBeType = (slot: Slot): boolean => holdsOnlyTypes(slot) || slot.node.type === 'ExportSpecifier';
  const uses = namesOf(program)
    .outermost([])
    .filter(({ offset }) => !slotsAt(program, offset).some(mayBeType));
  const values = new Set(uses.map(({ name }) => name));
  const isTypeScript = syntaxOf(path) !== 'js';
  for (const node of program.body) {
    if (!('source' in node) || !node.source) continue;
    const used = node.type === 'ImportDeclaration' ? node.specifiers.filter(({ local }) => values.has(local.name)) : [];
    imports.set(node.source.value, [
      ...(imports.get(node.source.value) ?? []),
      ...used.flatMap(exportNamedBy),
      ...(isTypeScript ? [] : namesPassedOnBy(node)),
    ]);
  }
  return { hasTopLevelAwait: program.extra?.topLevelAwait === true, imports };
}

function exportNamedBy(specifier: ImportDeclaration['specifiers'][number]): string[] {
  if (specifier.type !== 'ImportSpecifier') return specifier.type === 'ImportDefaultSpecifier' ? ['default'] : [];
  return [specifier.imported.type === 'Identifier' ? specifier.imported.name : specifier.imported.value];
}

/** The `a` of `export { a as b } from`. */
function namesPassedOnBy(node: Statement): string[] {
  const specifiers = node.type === 'ExportNamedDeclaration' ? node.specifiers : [];
  return specifiers.flatMap((each) => (each.type === 'ExportSpecifier' && each.local.name) || []);
}
