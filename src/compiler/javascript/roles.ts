import type { Node } from '@babel/types';
import { type Range, rangeAt, touches } from '../core/ranges';
import type { Source } from '../core/source';
import { rangeIn } from './relocate';
import { childrenAt, eachChild, type Placed, startOf } from './tree';

// The role of a name or a literal is the chain of fields that leads to it from the top of the tree. When code is removed,
// a role may get shorter, as that of `a` does when `a + b` becomes `a`. It may not gain a step or change one. Nor
// may a step pass to a node that begins earlier, as a decorator or an `else` would if its owner were removed.

/** A tree, and the text that its offsets count in. */
export interface ParsedText {
  root: Node;
  source: Source;
}

/** A node with its role, which is read from the node upwards. */
interface Role {
  node: Node;
  /** The type of the parent and the field that holds the node, such as `IfStatement.test`. */
  step: string;
  outer: Role | undefined;
}

/** Code that has another role than it had. */
export interface RoleChange extends Range {
  /** The statements that now hold it, the innermost first. */
  statements: Range[];
}

/** The nodes that mean nothing by themselves. Repairs write some of them. */
const MEANINGLESS = /^(?:BlockStatement|EmptyStatement|JSX(?:Text|EmptyExpression|\w+Fragment))$/;

/**
 * Compares the tree of a build with that of a text which had more code, and returns what has changed its role, in order.
 * The offsets of `before`, of `removed` and of the result count in `expanded`, from which the build's text was cut.
 */
export function roleChanges(
  before: Node,
  after: ParsedText,
  expanded: Source,
  removed: readonly Range[],
): RoleChange[] {
  const rangeOf = (node: Node): Range => rangeIn(expanded, after.source, node as Placed);
  const isSameStep = (role: Role, earlier: Role): boolean => {
    if (role.step !== earlier.step) return false;
    // Where two `case`s share their statements, the second may go.
    if (!role.outer || !earlier.outer || role.step === 'SwitchCase.consequent') return true;
    const { offset } = after.source.origin(startOf(role.outer.node as Placed), expanded);
    return offset >= startOf(earlier.outer.node as Placed) || rangeAt(removed, offset) !== undefined;
  };
  const changes: RoleChange[] = [];
  const pending = childRoles(after.root, undefined);
  for (let role; (role = pending.pop());) {
    const { node } = role;
    if (node.start === node.end) continue;
    const range = rangeOf(node);
    const earlier = rolesAt(before, range.start).filter((each) => each.node.type === node.type);
    // All within a node that is the same text as before has kept its place in it, so only the node itself is compared.
    const isWhole = !touches(removed, range) && !MEANINGLESS.test(node.type);
    const same = !isWhole ? [] : earlier.filter((each) => hasRange(each.node, range));
    const children = same.length > 0 ? [] : childRoles(node, role);
    const isCompared = same.length > 0 || hasName(node) || (children.length === 0 && !MEANINGLESS.test(node.type));
    if (isCompared && !(same.length > 0 ? same : earlier).some((each) => isShortened(role, each, isSameStep)))
      changes.push({ ...range, statements: statementsAround(role).map(rangeOf) });
    for (const child of children) pending.push(child);
  }
  return changes.sort((a, b) => a.start - b.start);
}

function hasRange(node: Node, { start, end }: Range): boolean {
  return node.start === start && node.end === end;
}

/** A name may have children too, as a parameter has its type. */
function hasName(node: Node): boolean {
  return 'name' in node && typeof node.name === 'string';
}

/** `a?.b.c` without its first link is no longer optional, and an element without its tags may become a fragment. */
function stepOf({ type }: Node, key: string): string {
  return `${type === 'JSXFragment' ? 'JSXElement' : type.replace(/^Optional/, '')}.${key}`;
}

function childRoles(parent: Node, outer: Role | undefined): Role[] {
  const roles: Role[] = [];
  eachChild(parent, (node, key) => roles.push({ node, step: stepOf(parent, key), outer }));
  return roles;
}

/** All nodes that hold the character at an offset. The `a` of `{ a }` is two of them, a key and a value. */
function rolesAt(root: Node, offset: number): Role[] {
  const inside = (parent: Node, outer: Role | undefined): Role[] =>
    childrenAt(parent, offset).map(({ node, key }) => ({ node, step: stepOf(parent, key), outer }));
  const roles = inside(root, undefined);
  for (const role of roles) roles.push(...inside(role.node, role));
  return roles;
}

/** Whether leaving steps out of `earlier`, or none, gives `role`. */
function isShortened(role: Role, earlier: Role, isSameStep: (role: Role, earlier: Role) => boolean): boolean {
  let unmatched: Role | undefined = role;
  for (let each: Role | undefined = earlier; each && unmatched; each = each.outer)
    if (isSameStep(unmatched, each)) unmatched = unmatched.outer;
  return unmatched === undefined;
}

function statementsAround(role: Role): Node[] {
  const statements: Node[] = [];
  for (let each: Role | undefined = role; each; each = each.outer)
    if (/(?:(?<!Block)Statement|Declaration|Directive)$/.test(each.node.type) || !each.outer)
      statements.push(each.node);
  return statements;
}
