import type { Node } from '@babel/types';
import { GLOBALS } from '../../compiler/conditions/builtins';
import { isMember } from '../../compiler/conditions/evaluate';
import { nameOf } from '../../compiler/conditions/parse';
import { declaredBy } from '../../compiler/javascript/declarations';
import { walk } from '../../compiler/javascript/tree';

/** The symbols that an expression reads, in the order of its text. */
export function mentionsIn(root: Node): string[] {
  const found: { name: string; start: number }[] = [];
  const notSymbols = new Set<Node>();
  const parameters = new Set<string>();
  walk(root, (node) => {
    if (isMember(node) && !node.computed) notSymbols.add(node.property);
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'range')
      notSymbols.add(node.callee);
    if (node.type === 'ObjectProperty' && !node.computed) notSymbols.add(node.key);
    if (node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression') {
      for (const { name } of node.params.flatMap(declaredBy)) parameters.add(name);
    }
    if (node.type !== 'Identifier' || notSymbols.has(node)) return;
    const name = nameOf(node);
    if (!GLOBALS.has(name) && name !== 'defined' && name !== 'process') found.push({ name, start: node.start! });
  });
  return found
    .filter(({ name }) => !parameters.has(name))
    .sort((a, b) => a.start - b.start)
    .map(({ name }) => name);
}

export function isDefinedCall(node: Node): node is Node & { type: 'CallExpression' } {
  return (
    node.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    node.callee.name === 'defined' &&
    node.arguments.length > 0
  );
}

/** `A`, `config.mode` or `process.env.CI`, if the node is such a name. */
export function pathOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return GLOBALS.has(node.name) ? undefined : nameOf(node);
  if (!isMember(node)) return undefined;
  const { property, computed } = node;
  const key =
    !computed && property.type === 'Identifier'
      ? property.name
      : property.type === 'StringLiteral'
        ? property.value
        : undefined;
  const object = key === undefined || key === 'length' ? undefined : pathOf(node.object);
  return object === undefined ? undefined : `${object}.${key}`;
}
