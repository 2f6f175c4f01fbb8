import type { ArrayExpression, ArrayPattern, Node } from '@babel/types';
import { shown } from '../1-scan/token';
import type { Drop } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { covering, overlapping, type Range, subtract, touches } from '../core/ranges';
import type { Source } from '../core/source';
import { isPlaced, type Placed, type Slot, slotsAt, walk } from '../javascript/tree';
import type { Code } from './code';

/**
 * Warns where one of `causes` takes an item out of an array pattern, so that a later binding gets another value. Without
 * `plan`, `const [plan, setPlan] = useState()` binds the state to `setPlan`. `root` must still have the removed items.
 */
export function movedBindings(root: Node, causes: readonly Drop[], code: Code, source: Source): Note[] {
  const notes = new Map<Node, Note>();
  for (const cause of causes) {
    if (cause.kind === 'directive' || (cause.winner && code.hasLiveCode(cause.winner))) continue;
    const slots = slotsAt(root, cause.start);
    for (const { node } of slots) {
      if (node.type !== 'ArrayPattern' || !losesItem(node, [cause], code)) continue;
      const moved = liveItems(node, code).find(({ start }) => start >= cause.end);
      if (!moved || notes.has(node) || losesArrayItem(statementOf(slots), code)) continue;
      const pattern = node.elements.filter((item) => !item || !covering(code.drops, item as Placed));
      const items = pattern.map((item) => (item ? code.quote(item as Placed) : ''));
      const message =
        `Without what \`${shown(cause.directive)}\` removes, this pattern reads \`[${items.join(', ')}]\`, so \`${code.quote(moved)}\` gets another value. ` +
        'Give the pattern the same items in every build, or guard the whole statement.';
      notes.set(node, { severity: 'warning', code: 'captured', message, source, offset: moved.start });
    }
  }
  return [...notes.values()];
}

type Brackets = (ArrayPattern | ArrayExpression) & Range;

function liveItems({ elements }: Brackets, code: Code): Placed[] {
  return (elements as unknown[]).filter(isPlaced).filter((item) => !covering(code.drops, item));
}

/** Whether the drops take code from between the items that stay. That is an item, or the comma of a hole. */
function losesItem(node: Brackets, drops: readonly Drop[], code: Code): boolean {
  return subtract(node, liveItems(node, code)).some((between) =>
    overlapping(drops, between).some(
      ({ start, end }) => code.after(Math.max(start, between.start)) < Math.min(end, between.end),
    ),
  );
}

function statementOf(slots: Slot[]): Node {
  return (slots.findLast(({ node }) => /(?:Statement|Declaration)$/.test(node.type)) ?? slots[0]!).node;
}

/** In `const [a, b] = await Promise.all([x, y])`, both sides may lose an item on purpose. */
function losesArrayItem(statement: Node, code: Code): boolean {
  let found = false;
  walk(statement, (node) => {
    if (!isPlaced(node) || !touches(code.drops, node) || covering(code.drops, node)) return false;
    found ||= node.type === 'ArrayExpression' && losesItem(node, code.drops, code);
    return !found;
  });
  return found;
}
