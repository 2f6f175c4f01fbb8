import type { Comment, File, Node } from '@babel/types';
import { type Range, rangeAt } from '../core/ranges';
import type { ListRule } from '../javascript/siblings';
import { COMMENT_KEYS, isNode } from '../javascript/tree';

function isLive({ start }: { start?: number | null | undefined }, drops: readonly Range[]): boolean {
  return typeof start !== 'number' || !rangeAt(drops, start);
}

/** Takes the dropped comments off a node. They are known by their offsets, since Babel 8 attaches copies. */
export function stripComments(node: Node, drops: readonly Range[]): void {
  // A comment goes to the outermost node beside it, but in parentheses the parser finishes a sequence too late for that.
  if (node.type === 'SequenceExpression') for (const item of node.expressions) stripComments(item, drops);
  if (!(node.leadingComments ?? node.trailingComments ?? node.innerComments)) return;
  for (const key of COMMENT_KEYS) {
    const comments = node[key];
    if (!comments || comments.every((comment) => isLive(comment, drops))) continue;
    const live = comments.filter((comment) => isLive(comment, drops));
    node[key] = live.length > 0 ? live : undefined;
  }
}

/** Pragmas are read from the file's own list of comments, so the dropped ones must leave that too. */
export function forgetComments(tree: File, drops: readonly Range[]): void {
  tree.comments &&= tree.comments.filter((comment) => isLive(comment, drops));
  tree.tokens &&= tree.tokens.filter((token: Range) => isLive(token, drops));
}

/** Attaches the live comments of lost items where a parser would have, had those items never been there. */
export function passOnComments(
  parent: Node,
  items: readonly unknown[],
  lost: readonly Node[],
  { separators }: ListRule,
): void {
  const gone = new Set<unknown>(lost);
  let left: Node | undefined;
  let orphans: Comment[] | undefined;
  for (const item of [...items, undefined]) {
    if (gone.has(item)) {
      const { leadingComments, trailingComments } = item as Node;
      (orphans ??= []).push(...(leadingComments ?? []), ...(trailingComments ?? []));
      continue;
    }
    const right = isNode(item) ? item : undefined;
    if (orphans) {
      // Without a separator between them, two siblings share the comments between them.
      const between = separators
        ? orphans
        : [...(left?.trailingComments ?? []), ...orphans, ...(right?.leadingComments ?? [])];
      if (right) attach(right, 'leadingComments', between);
      if (left && (!right || !separators)) attach(left, 'trailingComments', between);
      if (!left && !right) attach(parent, 'innerComments', between);
    }
    left = right;
    orphans = undefined;
  }
}

export function attach(node: Node, key: (typeof COMMENT_KEYS)[number], comments: readonly Comment[]): void {
  if (comments.length === 0) return;
  const byStart = new Map([...comments, ...(node[key] ?? [])].map((comment) => [comment.start ?? comment, comment]));
  node[key] = [...byStart.values()].sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
}
