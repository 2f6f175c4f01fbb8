import { relative, resolve } from 'node:path';
import { escapeRegExp } from '../../compiler/core/search';
import { realPathOf } from '../../project/files/stats';

export type BlockList = RegExp | RegExp[];

/** What Metro hides if a configuration names nothing. */
const DEFAULT = /[\\/]__tests__[\\/]/;

/** Metro spells paths as its `root` is spelt, which on Windows may be in other letters than the disk has. */
export function withAbsentFiles(blockList: BlockList | undefined, absent: string[], root: string): RegExp[] {
  const others = [blockList ?? DEFAULT].flat();
  const paths = absent.flatMap((path) => [path, realPathOf(path), resolve(root, relative(realPathOf(root), path))]);
  // Metro joins the list into one expression, and so wants the same flags in all.
  const ours = new RegExp(`^(?:${[...new Set(paths)].map(escapeRegExp).join('|')})(?:$|[\\\\/])`, others[0]?.flags);
  return [...others, ours];
}
