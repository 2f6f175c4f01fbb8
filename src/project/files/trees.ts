import { createHash } from 'node:crypto';
import { readdirSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { entryAt, stampFrom } from './stats';

/** What is at a path and, if that is a folder, all below it. Links are not followed. */
export function* treeAt(path: string): Generator<[path: string, Stats]> {
  const stats = entryAt(path);
  if (!stats) return;
  yield [path, stats];
  if (stats.isDirectory()) for (const name of readdirSync(path)) yield* treeAt(path + sep + name);
}

/** Differs whenever anything in a tree has been changed, made or removed. */
export function stampOfTree(path: string): string {
  const hash = createHash('sha256');
  for (const [each, stats] of treeAt(path)) hash.update(`${each}\0${stampFrom(stats)}\0`);
  return hash.digest('hex');
}
