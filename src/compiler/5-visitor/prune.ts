import type { File, Node, Program } from '@babel/types';
import type { Drop } from '../3-plan/types';
import type { Code } from '../4-resolve/code';
import { type List, spareSeparators } from '../4-resolve/separators';
import { covering, overlapping, type Range, subtract, touches, union } from '../core/ranges';
import type { Edit } from '../core/splicer';
import { isSoleBody, listRule } from '../javascript/siblings';
import { childAt, eachChild, eachField, fieldsOf, isMadeUp, isPlaced, type Placed } from '../javascript/tree';
import { forgetComments, passOnComments, stripComments } from './comments';
import { assertSameProgram, assertStillAList, Bailout } from './guards';
import { isJsxParent, JsxChildren } from './jsx';

/** What the visitor has found to do. The tree has lost only comments so far. */
export interface Pruning {
  /** What the text loses or gains beside the drops, in no order: separators, closing tags, `{}`. */
  repairs: Edit[];
  /** The nodes that go, without their descendants. */
  removed: readonly Placed[];
  /** The nodes whose children change. */
  parents: readonly Node[];
  /** Takes the nodes out. */
  commit(): void;
}

/**
 * The visitor: removes from a tree the nodes that lie in dropped text, and the dropped comments. It enters only nodes
 * that a drop touches. Where that would not give what deleting the text gives, it throws a `Bailout`.
 */
export function prune(tree: File, code: Code): Pruning {
  const inTemplate = code.drops.find(({ directive }) => directive.comment.site === 'template');
  if (inTemplate) throw new Bailout(inTemplate);
  const pruner = new Pruner(code);
  pruner.visit(tree.program as Program & Range, code.range);
  assertSameProgram(tree.program, pruner.removed, code);
  const commit = (): void => {
    for (const { node, key, value } of pruner.changes) fieldsOf(node)[key] = value;
    forgetComments(tree, code.drops);
  };
  return { repairs: pruner.repairs, removed: pruner.removed, parents: pruner.changes.map(({ node }) => node), commit };
}

/** Whether the tree without the dropped nodes is what a parse of the remaining text would give. */
export function canPrune(tree: File, code: Code): boolean {
  try {
    prune(tree, code);
    return true;
  } catch (error) {
    if (error instanceof Bailout) return false;
    throw error;
  }
}

class Pruner {
  readonly removed: Placed[] = [];
  readonly repairs: Edit[] = [];
  readonly changes: { node: Node; key: string; value: unknown }[] = [];
  /** The drops that hold more than a directive. */
  private readonly losses: Drop[];
  private readonly jsx: JsxChildren;

  constructor(private readonly code: Code) {
    this.losses = code.drops.filter(({ kind }) => kind !== 'directive');
    this.jsx = new JsxChildren(code, this.repairs, (child) => this.visit(child));
  }

  /** Prunes within a node that stays. Returns the node, or what takes its place. */
  visit(node: Placed, extent: Range = node): Node {
    if (!touches(this.code.drops, extent)) return node;
    const drops = overlapping(this.code.drops, extent);
    const [start, end] = [drops[0]!.start, drops.at(-1)!.end];
    stripComments(node, drops);
    // Most nodes only lead to the place: one of their children holds all the drops, and keeps its own ends.
    const holder = childAt(node, start)?.node;
    if (holder && holder.start < start && end < holder.end && holder.type !== 'JSXText') {
      this.visit(holder);
      return node;
    }
    if (isJsxParent(node) && this.jsx.isUnwrapped(node)) return this.jsx.asOneExpression(node);
    this.assertOwnTextStays(node, extent);

    eachField(node, (old, key) => {
      const value = this.field(node, key, old);
      if (value !== old) this.changes.push({ node, key, value });
    });
    return node;
  }

  private field(parent: Placed, key: string, value: Node | unknown[]): unknown {
    if (key === 'children' && isJsxParent(parent)) return this.jsx.of(parent);
    return Array.isArray(value) ? this.list(parent, key, value) : this.child(parent, key, value);
  }

  /** Statements, members, properties, arguments, attributes: any list of siblings. */
  private list(parent: Placed, key: string, items: unknown[]): unknown[] {
    if (items.length === 0) return items;
    const { drops } = this.code;
    const kept: unknown[] = [];
    const lost: Placed[] = [];
    for (const item of items) {
      if (isPlaced(item)) stripComments(item, drops);
      if (isPlaced(item) && covering(drops, item) && !isMadeUp(item)) lost.push(item);
      else kept.push(item);
    }
    if (touches(this.losses, parent)) assertStillAList(parent, key, items, lost, this.code);
    if (lost.length > 0) this.remove(lost, { parent, key, list: items as List['list'] });
    return kept.map((item) => (isPlaced(item) ? this.visit(item) : item));
  }

  private remove(lost: readonly Placed[], from: List): void {
    const rule = listRule(from.parent, from.key)!;
    passOnComments(from.parent, from.list, lost, rule);
    for (const item of lost) this.removed.push(item);
    if (rule.separators) for (const separator of spareSeparators(from, this.code)) this.repairs.push(separator);
  }

  private child(parent: Placed, key: string, child: Node): Node | null {
    if (!isPlaced(child)) return child;
    stripComments(child, this.code.drops);
    const drop = child.type === 'JSXEmptyExpression' || isMadeUp(child) ? undefined : covering(this.losses, child);
    if (!drop) return this.visit(child);
    if (key === 'interpreter') return null;

    // Another branch may take the place of a body, but in this tree it hangs elsewhere.
    const isReplaced = this.code.isReplaced(drop);
    if (!isSoleBody(parent, key) || isReplaced || this.code.liveBefore(child.start) < parent.start)
      throw new Bailout(drop);
    this.removed.push(child);
    const { start, end, loc, leadingComments, trailingComments } = child;
    if (!drop.text) this.repairs.push({ start, end, text: '{}' });
    return { type: 'BlockStatement', body: [], directives: [], start, end, loc, leadingComments, trailingComments };
  }

  /** A node's keywords and brackets are the text that no child holds. Of that, only separators may be lost. */
  private assertOwnTextStays(node: Placed, extent: Range): void {
    if (!touches(this.losses, extent)) return;
    const { code } = this;
    const children: Range[] = [];
    let separators = node.type === 'ClassBody' ? ';' : '';
    eachChild(node, (child) => isPlaced(child) && children.push(child));
    eachField(node, (value, key) => {
      if (Array.isArray(value) && value.length > 0) separators += listRule(node, key)?.separators ?? '';
    });

    for (const own of subtract(extent, union(children))) {
      for (const loss of overlapping(this.losses, own)) {
        const lost = { start: Math.max(own.start, loss.start), end: Math.min(own.end, loss.end) };
        for (let at = code.after(lost.start); at < lost.end; at = code.after(at + 1)) {
          if (!separators.includes(code.at(at))) throw new Bailout(loss);
        }
      }
    }
  }
}
