import type { File, ImportDeclaration, Node } from '@babel/types';
import { type Range, rangeAt } from '../core/ranges';
import { fieldsOf } from './tree';

/** A statement that names another module: an `import`, or an `export … from`. */
export interface Import {
  node: Node;
  specifier: string;
  /** Where the opening quote of the specifier is. */
  offset: number;
  /** The local names that it declares. `import 'x'` and `export … from` declare none. */
  names: string[];
  /** Those of the names that are not marked as types. */
  values: string[];
}

/** The imports of a tree, without what lies in the `removed` ranges. */
export function importsOf({ program }: File, removed: readonly Range[] = []): Import[] {
  const imports: Import[] = [];
  for (const node of program.body) {
    if (!('source' in node) || !node.source || rangeAt(removed, node.start!)) continue;
    const written: ImportDeclaration['specifiers'] = node.type === 'ImportDeclaration' ? node.specifiers : [];
    const specifiers = written.filter(({ start }) => !rangeAt(removed, start!));
    imports.push({
      node,
      specifier: node.source.value,
      offset: node.source.start!,
      names: specifiers.map(({ local }) => local.name),
      values: importsType(node) ? [] : specifiers.filter((each) => !importsType(each)).map(({ local }) => local.name),
    });
  }
  return imports;
}

/** `import type { A }`, `import { type A }`, or Flow's `import typeof A`. */
function importsType(node: Node): boolean {
  const { importKind } = fieldsOf(node);
  return importKind === 'type' || importKind === 'typeof';
}

/**
 * The imports of the modules that the file has no use for. One use of a module is enough for all its imports, and a
 * statement that declares no name is there for its own sake.
 */
export function unusedImports(imports: readonly Import[], isUsed: (name: string) => boolean): Import[] {
  const needed = imports.filter(({ names }) => names.length === 0 || names.some(isUsed));
  const modules = new Set(needed.map(({ specifier }) => specifier));
  return imports.filter(({ specifier }) => !modules.has(specifier));
}
