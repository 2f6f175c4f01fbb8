import { basename, dirname } from 'node:path';
import { cacheKeyAt } from '../../project/config/cache-key';
import { digestOf } from '../../project/config/fingerprint';
import { CONFIG_NAMES } from '../../project/config/names';
import { ignoredIn } from '../../project/files/ignored';
import { listFiles } from '../../project/files/listing';
import { SILENT } from '../../project/files/reporter';

// The key of ESLint's cache is the same for all files of one configuration of its own. So it must cover each
// hashif.config that any of them may stand under.

/** A folder, and those below it that have a configuration. */
export function foldersWithConfigs(root: string): string[] {
  const paths = listFiles([root], { skippedIn: ignoredIn }, SILENT).map(({ path }) => path);
  return [root, ...paths.filter((path) => CONFIG_NAMES.includes(basename(path))).map(dirname)];
}

export function keyOfConfigs(folders: string[]): string {
  return digestOf(folders.map(cacheKeyAt));
}
