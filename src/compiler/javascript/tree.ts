import type { Node } from '@babel/types';
import { bisect, type Range } from '../core/ranges';

// Trees come from Babel 7, Babel 8 and other parsers, so children are found by their shape and not by a table of types.

/** A node that came from the text. One that another plugin made has no offsets. */
export type Placed = Node & Range;

export type Fields = Record<string, unknown>;

export const COMMENT_KEYS = ['leadingComments', 'innerComments', 'trailingComments'] as const;
const NOT_CHILDREN = new Set<string>([
  ...COMMENT_KEYS,
  'extra',
  'range',
  'comments',
  'tokens',
  'errors',
  'parent',
  'original',
]);

export function isNode(value: unknown): value is Node {
  return typeof (value as Node | null | undefined)?.type === 'string';
}

export function isPlaced(value: unknown): value is Placed {
  return isNode(value) && typeof value.start === 'number';
}

/**
 * Whether the text has no such node, though the tree gives it offsets. Hermes's parser turns the parameters of a Flow
 * `component` into an object pattern that has no braces, and makes up a type for it that has no text at all.
 */
export function isMadeUp(node: Placed): boolean {
  return node.start === node.end || (node.type === 'ObjectPattern' && node.properties[0]?.start === node.start);
}

/** Where a node begins. The parser leaves the decorators of a parameter out of its range. */
export function startOf(node: Placed): number {
  const [decorator] = (fieldsOf(node).decorators ?? []) as Placed[];
  return decorator && decorator.start < node.start ? decorator.start : node.start;
}

export function fieldsOf(node: Node): Fields {
  return node as unknown as Fields;
}

/** Calls `visit` for each field of a node that is a child or a list. */
export function eachField(node: Node, visit: (value: Node | unknown[], key: string) => void): void {
  const fields = fieldsOf(node);
  for (const key in fields) {
    const value = fields[key];
    if (typeof value !== 'object' || value === null || key === 'loc' || NOT_CHILDREN.has(key)) continue;
    if (Array.isArray(value) || isNode(value)) visit(value, key);
  }
}

/** `eachField` written out, since every walk comes through here. */
export function eachChild(node: Node, visit: (child: Node, key: string, parent: Node) => void): void {
  const fields = fieldsOf(node);
  for (const key in fields) {
    const value = fields[key];
    if (typeof value !== 'object' || value === null || key === 'loc' || NOT_CHILDREN.has(key)) continue;
    if (!Array.isArray(value)) {
      if (isNode(value)) visit(value, key, node);
    } else {
      for (const item of value) if (isNode(item)) visit(item, key, node);
    }
  }
}

/** Visits a tree in no set order, and without recursion. Returning `false` skips a node's children. */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const pending = [root];
  const add = (child: Node): void => void pending.push(child);
  for (let node; (node = pending.pop());) if (visit(node) !== false) eachChild(node, add);
}

/** A child and where its parent holds it. */
export interface Slot {
  node: Placed;
  parent: Node;
  key: string;
  list?: (Placed | null)[];
  index?: number;
}

/** The nodes that hold the character at `offset`, outermost first. */
export function slotsAt(root: Node, offset: number): Slot[] {
  const slots: Slot[] = [];
  for (let slot = childAt(root, offset); slot; slot = childAt(slot.node, offset)) slots.push(slot);
  return slots;
}

export function childAt(parent: Node, offset: number): Slot | undefined {
  return childrenAt(parent, offset)[0];
}

/** The children that hold the character at `offset`. Only a shorthand, such as `{ a }`, has more than one. */
export function childrenAt(parent: Node, offset: number): Slot[] {
  const found: Slot[] = [];
  eachField(parent, (value, key) => {
    const list = Array.isArray(value) ? (value as (Placed | null)[]) : undefined;
    const index = list && bisect(list.length, (at) => endFrom(list, at) > offset);
    const node = list ? list[nextPlaced(list, index!)] : value;
    if (isPlaced(node) && startOf(node) <= offset && offset < node.end)
      found.push({ node, parent, key, list, index: list && nextPlaced(list, index!) });
  });
  return found;
}

function nextPlaced(list: unknown[], index: number): number {
  while (index < list.length && !isPlaced(list[index])) index++;
  return index;
}

function endFrom(list: (Placed | null)[], index: number): number {
  return list[nextPlaced(list, index)]?.end ?? Infinity;
}
