import type { Comment, File, Node, SourceLocation } from '@babel/types';
import type { Range } from '../core/ranges';
import type { Place, Source } from '../core/source';
import { COMMENT_KEYS, walk } from './tree';

type Located = (Node | Comment) & { range?: [number, number] };

/** The places of a range's two ends. The end is found through the last character, which is surely part of it. */
function endsOf(source: Source, { start, end }: Range, ancestor?: Source): [Place, Place] {
  const from = source.origin(start, ancestor);
  if (end <= start) return [from, from];
  const last = source.origin(end - 1, ancestor);
  return [
    from,
    last.source === from.source && last.offset >= from.offset ? { source: last.source, offset: last.offset + 1 } : from,
  ];
}

/** Translates a range of `source` to `ancestor`, the text that `source` was cut from. */
export function rangeIn(ancestor: Source, source: Source, range: Range): Range {
  const [from, to] = endsOf(source, range, ancestor);
  return { start: from.offset, end: to.offset };
}

function positionOf({ source, offset }: Place): SourceLocation['start'] {
  const { line, column } = source.position(offset);
  return { line, column, index: offset };
}

/** Makes the offsets of a tree that was parsed from `source` count in the text that this was cut from. */
export function rebase(tree: File, source: Source, ancestor: Source): void {
  if (source === ancestor) return;
  for (const comment of tree.comments ?? []) Object.assign(comment, rangeIn(ancestor, source, comment as Range));
  walk(tree.program, (node) => {
    ({ start: node.start, end: node.end } = rangeIn(ancestor, source, node as Range));
    if (typeof node.extra?.parenStart === 'number')
      node.extra.parenStart = source.origin(node.extra.parenStart, ancestor).offset;
  });
}

/** Gives every node and comment of a tree that was parsed from `source` the position it has in its own file. */
export function relocate(tree: File, source: Source, file: Source, nameOf: (file: Source) => string | undefined): void {
  const move = (item: Located): void => {
    const [from, to] = endsOf(source, item as Range);
    if (item.loc) {
      const { filename, identifierName } = item.loc;
      item.loc = {
        start: positionOf(from),
        end: positionOf(to),
        filename: nameOf(from.source) ?? filename,
        identifierName,
      };
    }
    // Offsets are taken to count in the file being compiled, so included code has none.
    const isOwn = from.source === file;
    item.start = isOwn ? from.offset : undefined;
    item.end = isOwn ? to.offset : undefined;
    item.range &&= [from.offset, to.offset];
  };
  eachLocated(tree, move);
}

/** Adds to every offset of a tree. */
export function shift(tree: File, by: number): void {
  const moved = (offset: number): number => Math.max(0, offset + by);
  eachLocated(tree, (item) => {
    if (typeof item.start !== 'number') return;
    [item.start, item.end] = [moved(item.start), moved(item.end!)];
    item.range &&= [item.start, item.end];
    item.loc &&= {
      ...item.loc,
      start: { ...item.loc.start, index: item.start },
      end: { ...item.loc.end, index: item.end },
    };
  });
}

/** Visits each node, comment and token once. */
function eachLocated(tree: File, visit: (item: Located) => void): void {
  const done = new Set<Located>();
  const visitOnce = (item: Located): void => {
    if (!done.has(item)) visit(item);
    done.add(item);
  };
  walk(tree, (node) => {
    visit(node);
    for (const key of COMMENT_KEYS) node[key]?.forEach(visitOnce);
  });
  tree.comments?.forEach(visitOnce);
  (tree.tokens as Located[] | null | undefined)?.forEach(visitOnce);
}
