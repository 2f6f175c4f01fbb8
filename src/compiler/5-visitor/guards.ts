import type { Node, Program } from '@babel/types';
import type { Drop } from '../3-plan/types';
import type { Code } from '../4-resolve/code';
import { covering, overlapping, type Range, touches } from '../core/ranges';
import { declaredBy, mayDeclareOutwards } from '../javascript/declarations';
import { listRule, runsOn } from '../javascript/siblings';
import { isPlaced, type Placed } from '../javascript/tree';

// Cases in which the nodes that are left would not be what a parser makes of the text that is left.

/** The visitor's way of saying that a drop cuts across nodes, so that only deleting the text can honour it. */
export class Bailout {
  constructor(readonly drop: Drop) {}
}

function bailoutAt(range: Range, code: Code): Bailout {
  const drops = overlapping(code.drops, range);
  return new Bailout(drops.find(({ kind }) => kind !== 'directive') ?? drops[0] ?? code.drops[0]!);
}

export function assertStillAList(parent: Placed, key: string, items: unknown[], lost: Placed[], code: Code): void {
  const rule = listRule(parent, key);
  const [first] = lost;
  const kept = items.filter((item): item is Placed => isPlaced(item) && !covering(code.drops, item));
  if (first && (!rule || kept.length < rule.fewest || lost.some((item) => leavesRemains(parent, item, kept, code))))
    throw bailoutAt(first, code);
  if (!rule) return;
  // Each comma of an array with holes counts.
  if (items.includes(null) && code.codeIn(parent).split(',').length !== code.liveCodeIn(parent).split(',').length)
    throw bailoutAt(parent, code);

  const hasSeparator = (range: Range): boolean =>
    Array.from(rule.separators).some((separator) => code.liveCodeIn(range).includes(separator));
  kept.forEach((right, index) => {
    const left = kept[index - 1];
    const between = left && { start: left.end, end: right.start };
    if (!between || !touches(code.drops, between)) return;
    const isMended = overlapping(code.drops, between).some(({ text }) => text);
    if (rule.separators ? !hasSeparator(between) : !isMended && runsOn(code.text, left, right))
      throw bailoutAt(between, code);
  });

  if (!first || !rule.bare) return;
  const [head, tail] = [items[0] as Placed, items.at(-1) as Placed];
  const danglesInFront =
    parent.type === 'SequenceExpression' && hasSeparator({ start: head.start, end: kept[0]!.start });
  const danglesBehind =
    hasSeparator({ start: kept.at(-1)!.end, end: tail.end }) && !/[;)]/.test(code.at(code.liveAfter(tail.end)));
  if (danglesInFront || danglesBehind) throw bailoutAt(first, code);
}

/** Whether removing an item leaves text behind, or a rule of the language broken. */
function leavesRemains(parent: Placed, item: Placed, kept: Placed[], code: Code): boolean {
  if (item.extra?.parenthesized || /^(?:Import|Export)(?:Default|Namespace)Specifier$/.test(item.type)) return true;
  if (item.type === 'ClassPrivateProperty' || item.type === 'ClassPrivateMethod')
    return code.liveCodeIn(parent).includes(`#${item.key.id.name}`);
  if (kept.length > 0) return false;
  if (parent.type === 'ArrowFunctionExpression')
    return code.at(code.liveBefore(item.start)) !== '(' || code.liveBefore(item.start) < parent.start;
  return (
    ('kind' in parent && parent.kind === 'set') || (parent.type === 'CallExpression' && parent.callee.type === 'Import')
  );
}

/** Refuses a string that has become part of a prologue, and an export of what is gone. */
export function assertSameProgram(program: Program, removed: readonly Placed[], code: Code): void {
  for (const node of removed) {
    const next = code.liveAfter(node.end);
    const atStart = /^[{;'"]?$/.test(code.at(code.liveBefore(node.start)));
    if (atStart && /Statement$|Declaration$/.test(node.type) && startsStringStatement(code, next))
      throw bailoutAt(node, code);
  }

  if (!removed.some(mayDeclareOutwards)) return;
  const isLive = (node: Node): boolean => !isPlaced(node) || !covering(code.drops, node);
  const exported = program.body.flatMap((node) =>
    node.type === 'ExportNamedDeclaration' && !node.source ? node.specifiers.filter(isLive) : [],
  );
  if (exported.length === 0) return;
  const namesIn = (nodes: readonly Node[]): Set<string> => new Set(nodes.flatMap(declaredBy).map(({ name }) => name));
  const [live, gone] = [namesIn(program.body.flatMap(declaredBy).filter(isLive)), namesIn(removed)];
  for (const specifier of exported) {
    const name = specifier.type === 'ExportSpecifier' ? specifier.local.name : '';
    if (gone.has(name) && !live.has(name))
      throw bailoutAt(
        removed.find((node) => namesIn([node]).has(name))!,
        code,
      );
  }
}

function startsStringStatement(code: Code, offset: number): boolean {
  return /^(['"])(?:(?!\1).)*\1\s*(?:[;}\r\n]|\/[/*]|$)/.test(code.text.slice(offset, offset + 200));
}
