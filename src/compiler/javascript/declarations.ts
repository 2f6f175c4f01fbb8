import type { Identifier, Node } from '@babel/types';
import { fieldsOf } from './tree';

const NAMED = new Set([
  ...[
    'Function',
    'Class',
    'Enum',
    'Interface',
    'TSInterface',
    'TSTypeAlias',
    'TSEnum',
    'TSModule',
    'TSImportEquals',
  ].map((kind) => `${kind}Declaration`),
  ...['Variable', 'Function', 'Class', 'TypeAlias', 'Interface'].map((kind) => `Declare${kind}`),
  ...['TSDeclareFunction', 'TypeAlias', 'OpaqueType'],
]);

/** A declaration of the one name in its `id`. */
export function isNamedDeclaration(node: Node): boolean {
  return NAMED.has(node.type);
}

/** Whatever an expression, a method or the body of a class declares is visible only inside it. */
export function mayDeclareOutwards(node: Node): boolean {
  if (node.type === 'ObjectProperty') return mayDeclareOutwards(node.value);
  return !/Expression|Literal$|Method$|Body$|^JSX/.test(node.type);
}

/** The names that a statement, a specifier, a declarator or a parameter declares where it stands, types included. */
export function declaredBy(node: Node): Identifier[] {
  switch (node.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration && node.declaration.type !== 'Identifier' ? declaredBy(node.declaration) : [];
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local);
    case 'TSParameterProperty':
      return declaredBy(node.parameter);
    case 'ObjectProperty':
      return declaredBy(node.value);
    case 'VariableDeclaration':
      return node.declarations.flatMap(declaredBy);
    case 'VariableDeclarator':
      return declaredBy(node.id);
    case 'ImportSpecifier':
      return [node.local];
    case 'Identifier':
      return [node];
    case 'AssignmentPattern':
      return declaredBy(node.left);
    case 'ArrayPattern':
      return node.elements.flatMap((element) => (element ? declaredBy(element) : []));
    case 'ObjectPattern':
      return node.properties.flatMap(declaredBy);
    case 'RestElement':
      return declaredBy(node.argument);
    // The same as an `ObjectProperty`, in the trees of other parsers.
    case 'Property' as 'ObjectMethod':
      return declaredBy(fieldsOf(node).value as Node);
    default: {
      const id = isNamedDeclaration(node) && (node as { id?: Node | null }).id;
      return id && id.type === 'Identifier' ? [id] : [];
    }
  }
}
