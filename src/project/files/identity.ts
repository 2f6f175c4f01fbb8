import { join } from 'node:path';
import { withCapitalDrive } from './paths';
import { realPathOf } from './stats';

// One file can have many names. Whoever must know whether two paths mean the same file asks here.

/** Yarn's name for a workspace that has peers, as in `/app/.yarn/__virtual__/ui-virtual-1a2b/1/packages/ui`. */
const YARN_VIRTUAL = /^(?<base>.*)[\\/]__virtual__[\\/][^\\/]+[\\/](?<depth>\d+)(?<rest>[\\/].*)?$/;

/** What a path really is: through all links and Yarn's virtual folders, and with the drive's letter in capitals. */
export function identityOf(path: string): string {
  const { base, depth, rest = '' } = YARN_VIRTUAL.exec(path)?.groups ?? {};
  const physical = base === undefined ? path : join(base, '../'.repeat(Number(depth)), rest);
  return withCapitalDrive(realPathOf(physical));
}

/** Whether a test holds for a file, by the name that a host has given it or by what it really is. */
export function byAnyName(path: string, test: (name: string) => boolean): boolean {
  if (test(path)) return true;
  const identity = identityOf(path);
  return identity !== path && test(identity);
}
