/** Offsets into a text; `end` is exclusive. The lists that these functions take are sorted and do not overlap. */
export interface Range {
  start: number;
  end: number;
}

/** The first index below `length` that passes a test which, once true, stays true; else `length`. */
export function bisect(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** `bisect` without the callback, since every lookup comes through here. */
function firstEndingAfter(ranges: readonly Range[], offset: number): number {
  let low = 0;
  for (let high = ranges.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ranges[middle]!.end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function rangeAt<T extends Range>(ranges: readonly T[], offset: number): T | undefined {
  const range = ranges[firstEndingAfter(ranges, offset)];
  return range && range.start <= offset ? range : undefined;
}

export function covering<T extends Range>(ranges: readonly T[], { start, end }: Range): T | undefined {
  const range = rangeAt(ranges, start);
  return range && range.end >= end ? range : undefined;
}

export function touches(ranges: readonly Range[], { start, end }: Range): boolean {
  return (ranges[firstEndingAfter(ranges, start)]?.start ?? end) < end;
}

export function overlapping<T extends Range>(ranges: readonly T[], { start, end }: Range): T[] {
  const first = firstEndingAfter(ranges, start);
  let last = first;
  while (last < ranges.length && ranges[last]!.start < end) last++;
  return ranges.slice(first, last);
}

/** The ranges that lie wholly inside another, empty ones at its ends included. */
export function within<T extends Range>(ranges: readonly T[], { start, end }: Range): readonly T[] {
  const isInside = (range: Range): boolean => range.start >= start && range.end <= end;
  if (ranges.length === 0 || (isInside(ranges[0]!) && isInside(ranges.at(-1)!))) return ranges;
  return overlapping(ranges, { start: start - 1, end: end + 1 }).filter(isInside);
}

/** The parts of `range` that lie outside all `holes`. */
export function subtract(range: Range, holes: readonly Range[]): Range[] {
  const parts: Range[] = [];
  let start = range.start;
  for (const hole of overlapping(holes, range)) {
    if (hole.start > start) parts.push({ start, end: hole.start });
    start = hole.end;
  }
  if (start < range.end) parts.push({ start, end: range.end });
  return parts;
}

export function inOrder(a: Range, b: Range): number {
  return a.start - b.start || a.end - b.end;
}

/** Two lists as one, in order. */
export function merged<T extends Range>(ranges: readonly T[], more: readonly T[]): readonly T[] {
  return more.length === 0 ? ranges : [...ranges, ...more].sort(inOrder);
}

/** Sorts ranges that may overlap, and joins those that do. */
export function union(ranges: readonly Range[]): Range[] {
  const joined: Range[] = [];
  for (const { start, end } of ranges.toSorted(inOrder)) {
    const last = joined.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

export function textOf(text: string, ranges: readonly Range[], joint = ''): string {
  return ranges.map(({ start, end }) => text.slice(start, end)).join(joint);
}
