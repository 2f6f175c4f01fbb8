import { isBuildInfoFile } from '../../project/copy/build-info';
import type { Copy } from '../../project/copy/copy';
import { partsBesideCache } from '../../project/copy/leftovers';
import { stampOfTree, treeAt } from '../../project/files/listing';

// An output stays in the copy only while it is the one that the project has, and the sources are those that it was
// built from. That lets a preview or a test use it. Otherwise it is removed before the command starts, so whatever
// is found there afterwards is the command's own work.

export function stampsOf(output: string, copy: Copy): Copy['delivered'][string] {
  return { inProject: stampOfTree(output), inCopy: stampOfTree(copy.inCopy(output)) };
}

/** Whether the copy's output is as it was last delivered. The project's may have been replaced since, by another run. */
export function isUntouched(output: string, copy: Copy): boolean {
  return output in copy.delivered && copy.delivered[output]!.inCopy === stampOfTree(copy.inCopy(output));
}

export function isDelivered(output: string, copy: Copy): boolean {
  return isUntouched(output, copy) && copy.delivered[output]!.inProject === stampOfTree(output);
}

/** Whether the copy has an output, and not only a cache within it, or the record that `tsc --noEmit` leaves. */
export function isMade(output: string, copy: Copy): boolean {
  const parts = partsBesideCache(copy.inCopy(output));
  let hasBuildInfo = false;
  for (const part of parts) {
    for (const [path, stats] of treeAt(part)) {
      if (isBuildInfoFile(path, stats)) hasBuildInfo = true;
      else if (!stats.isDirectory()) return true;
    }
  }
  return parts.length > 0 && !hasBuildInfo;
}

export function clearOutputs(outputs: string[], copy: Copy): void {
  for (const output of outputs) Reflect.deleteProperty(copy.delivered, output);
  for (const part of outputs.map(copy.inCopy).flatMap(partsBesideCache)) copy.trash.put(part);
}
