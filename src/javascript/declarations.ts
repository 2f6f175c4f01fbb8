import { getBindingIdentifiers, type Identifier, type Node } from '@babel/types';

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
    case 'VariableDeclarator':
    case 'ImportSpecifier':
    case 'Identifier':
    case 'AssignmentPattern':
    case 'ArrayPattern':
    case 'ObjectPattern':
    case 'RestElement':
      return Object.values(getBindingIdentifiers(node));
    default: {
      const id = isNamedDeclaration(node) && (node as { id?: Node | null }).id;
      return id && id.type === 'Identifier' ? [id] : [];
    }
  }
}
