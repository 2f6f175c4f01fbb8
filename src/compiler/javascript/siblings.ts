import type { Node } from '@babel/types';
import type { Placed } from './tree';

// Which children of a node can be removed by themselves.

export interface ListRule {
  /** The characters that part the items, if any do. */
  separators: string;
  /** With fewer items the syntax is gone, or is another. */
  fewest: number;
  /** No bracket closes it. */
  bare?: boolean;
}

const SEQUENCE: ListRule = { separators: '', fewest: 0 };
const COMMAS: ListRule = { separators: ',', fewest: 0 };
const SOME_COMMAS: ListRule = { separators: ',', fewest: 1 };
const BARE_COMMAS: ListRule = { separators: ',', fewest: 1, bare: true };
const UNION: ListRule = { separators: '|&', fewest: 2, bare: true };

/** By key, or by type and key where the key alone does not say. `null`: these items are no siblings. */
const LISTS = new Map<string, ListRule | null>([
  ...[
    'body',
    'directives',
    'consequent',
    'cases',
    'decorators',
    'children',
    'JSXOpeningElement.attributes',
    'TSTypeLiteral.members',
  ].map((key) => [key, SEQUENCE] as const),
  ...[
    'elements',
    'properties',
    'arguments',
    'params',
    'parameters',
    'specifiers',
    'attributes',
    'members',
    'elementTypes',
    'TupleTypeAnnotation.types',
  ].map((key) => [key, COMMAS] as const),
  ...['declarations', 'implements', 'extends'].map((key) => [key, BARE_COMMAS] as const),
  ...['TSTypeParameterDeclaration', 'TSTypeParameterInstantiation', 'TypeParameterDeclaration'].map(
    (type) => [`${type}.params`, SOME_COMMAS] as const,
  ),
  ['ObjectTypeAnnotation.properties', { separators: ',;', fewest: 0 }],
  ['SequenceExpression.expressions', { separators: ',', fewest: 2, bare: true }],
  ['types', UNION],
  ['TSTemplateLiteralType.types', null],
  ['TSIndexSignature.parameters', null],
]);

export function listRule(parent: Node, key: string): ListRule | undefined {
  const specific = LISTS.get(`${parent.type}.${key}`);
  return specific === undefined ? (LISTS.get(key) ?? undefined) : (specific ?? undefined);
}

/** Whether a child is the one statement that an `if`, an `else`, a loop or a label governs. */
export function isSoleBody(parent: Node, key: string): boolean {
  if (parent.type === 'IfStatement') return key !== 'test';
  return key === 'body' && /^(?:For(?:In|Of)?|While|DoWhile|With|Labeled)Statement$/.test(parent.type);
}

const ENDS_ITSELF =
  /^(?:BlockStatement|StaticBlock|(?:Function|Class|TSInterface|TSEnum|TSModule)Declaration|Class(?:Private)?Method|(?:Try|Switch)Statement|SwitchCase|Decorator|JSX\w+)$/;

/** Whether `left`, which may count on a semicolon being inserted, would take in `right` if that followed it directly. */
export function runsOn(text: string, left: Placed, right: Placed): boolean {
  let last: Node | null | undefined = left;
  while (last && !ENDS_ITSELF.test(last.type)) last = finalPart(last);
  if (last || text[left.end - 1] === ';' || text[left.end - 1] === ',') return false;
  const isModifier = left.type === 'ClassProperty' && /^(?:get|set|static)$/.test(text.slice(left.start, left.end));
  return isModifier || /^(?:[([`+*/<;-]|(?:in|instanceof)(?![\w$]))/.test(text.slice(right.start, right.start + 11));
}

function finalPart(node: Node): Node | null | undefined {
  if (node.type === 'IfStatement') return node.alternate ?? node.consequent;
  if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration') return node.declaration;
  return node.type !== 'DoWhileStatement' && isSoleBody(node, 'body') && 'body' in node
    ? (node.body as Node)
    : undefined;
}
