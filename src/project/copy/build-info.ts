import { closeSync, openSync, readFileSync, readSync, type Stats } from 'node:fs';
import { treeAt } from '../files/listing';
import { isInside } from '../files/paths';
import type { Result } from '../mirror/results';

// An incremental `tsc` trusts its own record of what it has written, and does not write again what has been removed. So that
// record goes before each command. It may have any name and lie anywhere, so it is known by its content.

/** How TypeScript begins the record. The first key differs between its versions. */
const START = /^\{"(?:program|bundle|fileNames|root|version)":/;
const head = Buffer.alloc(16);

function isBuildInfo(bytes: Buffer): boolean {
  if (!START.test(bytes.toString('latin1', 0, head.length))) return false;
  try {
    const { version, root, fileNames, program } = JSON.parse(bytes.toString()) as Record<string, unknown>;
    const hasFiles = Array.isArray(root) || Array.isArray(fileNames) || Object.hasOwn(program ?? {}, 'fileInfos');
    return hasFiles && /^\d+\.\d+\.\d+/.test(String(version));
  } catch {
    return false;
  }
}

export function isBuildInfoFile(path: string, stats: Stats): boolean {
  if (!stats.isFile()) return false;
  if (path.endsWith('.tsbuildinfo')) return true;
  try {
    const descriptor = openSync(path, 'r');
    const size = readSync(descriptor, head);
    closeSync(descriptor);
    return START.test(head.toString('latin1', 0, size)) && isBuildInfo(readFileSync(path));
  } catch {
    // What we cannot read, `tsc` cannot either.
    return false;
  }
}

/** Leaves out the files and folders in `spared`. */
export function buildInfoIn(trees: string[], spared: string[]): string[] {
  const isSought = (path: string): boolean => !spared.some((each) => isInside(each, path));
  const entries = trees.flatMap((tree) => [...treeAt(tree, isSought)]);
  return entries.filter(([path, stats]) => isBuildInfoFile(path, stats) && isSought(path)).map(([path]) => path);
}

/** The project's own record speaks of the project's output. It gets into a copy empty, which `tsc` takes for none. */
export function withoutBuildInfo(result: Result): Result {
  return result.bytes && isBuildInfo(result.bytes) ? { ...result, bytes: Buffer.alloc(0), isChanged: true } : result;
}
