import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Copy } from '../../project/copy/copy';
import { removeFromCopy } from '../../project/copy/layout';
import { entryAt } from '../../project/files/stats';
import { stampOfTree, treeAt } from '../../project/files/trees';

// An output stays in the copy only while it is the one that the project has, and the sources are those that it was
// built from. That lets a preview or a test use it. Otherwise it is removed before the command starts, so whatever
// is found there afterwards is the command's own work.

/** The outputs that hold a tool's cache, with the name of that cache. It outlives the rest of the output. */
const INNER_CACHES: Record<string, string> = { '.next': 'cache' };

export function stampOfBoth(output: string, copy: Copy): string {
  return `${stampOfTree(output)} ${stampOfTree(copy.inCopy(output))}`;
}

export function isDelivered(output: string, copy: Copy): boolean {
  return output in copy.delivered && copy.delivered[output] === stampOfBoth(output, copy);
}

/** Whether the copy has an output, and not only the cache within it. */
export function isMade(output: string, copy: Copy): boolean {
  const path = copy.inCopy(output);
  const cache = cacheIn(path);
  return cache === undefined ? entryAt(path) !== undefined : readdirSync(path).some((name) => name !== cache);
}

/** Removes outputs from the copy, with what would make a tool believe that they are still there. */
export function clearOutputs(outputs: string[], copy: Copy): void {
  if (outputs.length === 0) return;
  for (const path of outputs.map(copy.inCopy)) {
    const cache = cacheIn(path);
    const parts =
      cache === undefined
        ? [path]
        : readdirSync(path)
            .filter((name) => name !== cache)
            .map((name) => join(path, name));
    parts.forEach(removeFromCopy);
  }
  // An incremental `tsc` trusts its own record of what it has written, and would write nothing again.
  const { ignored, made } = copy.leftovers();
  const trees = [...ignored, ...made, ...copy.packages.caches()].flatMap((path) => [...treeAt(path)]);
  for (const [path] of trees) if (path.endsWith('.tsbuildinfo')) removeFromCopy(path);
}

function cacheIn(path: string): string | undefined {
  return entryAt(path)?.isDirectory() && Object.hasOwn(INNER_CACHES, basename(path))
    ? INNER_CACHES[basename(path)]
    : undefined;
}
