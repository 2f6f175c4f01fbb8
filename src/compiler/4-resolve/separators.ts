import { covering, type Range } from '../core/ranges';
import { listRule } from '../javascript/siblings';
import { isPlaced, type Slot } from '../javascript/tree';
import type { Code } from './code';

/** The items of a node's list, which may have holes. */
export type List = Required<Pick<Slot, 'parent' | 'key' | 'list'>>;

/** The separators that the dropped items of a list leave behind, and that go with them. */
export function spareSeparators(list: List, code: Code): Range[] {
  const items = list.list;
  const isDropped = (index: number): boolean => {
    const item = items[index];
    return isPlaced(item) && covering(code.drops, item) !== undefined;
  };
  const spare: number[] = [];
  for (let first = 0; first < items.length; first++) {
    if (!isDropped(first)) continue;
    let last = first;
    while (isDropped(last + 1)) last++;
    for (const offset of aroundRow(list, first, last, code)) spare.push(offset);
    first = last;
  }
  return spare.map((start) => ({ start, end: start + 1 }));
}

/** An item takes the separator behind it. Only the last one, if it has none, takes the separator in front. */
function aroundRow({ parent, key, list }: List, first: number, last: number, code: Code): number[] {
  const { separators, bare } = listRule(parent, key)!;
  const isSeparator = (offset: number): boolean => offset < parent.end! && separators.includes(code.text[offset]!);
  const { start } = list[first]!;
  const behind: number[] = [];
  for (let at = code.liveAfter(start); isSeparator(at); at = code.liveAfter(at + 1)) behind.push(at);
  // Each hole of an array has a comma of its own.
  for (let hole = last + 1; list[hole] === null; hole++) behind.pop();
  if (first === 0) return behind;

  const inFront = code.liveBefore(start);
  if (last < list.length - 1) {
    // The separator in front may have been dropped already, as in a list whose lines begin with their commas.
    const needsOne = !isSeparator(inFront) && code.at(inFront) !== '{';
    return needsOne ? behind.slice(1) : behind;
  }
  const hasTrailing = !bare && isSeparator(code.after(list[last]!.end));
  return isSeparator(inFront) && !hasTrailing && list[first - 1] !== null ? [inFront, ...behind] : behind;
}
