import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning } from './processes';

/** `tmp` is a file that is about to replace another. `swap` is a folder in which one output replaces another. */
type Kind = 'tmp' | 'swap';

/** As in `.hashif-4711-0123456789ab.tmp`, where the first number is the process that made it. */
const TEMPORARY = /^\.hashif-(?:(?<pid>\d+)-)?[\da-f]{12}\.(?<kind>tmp|swap)$/;

export function isTemporary(name: string): boolean {
  return TEMPORARY.test(name);
}

export function temporaryIn(folder: string, kind: Kind): string {
  return join(folder, `.hashif-${process.pid}-${randomBytes(6).toString('hex')}.${kind}`);
}

/** The temporary files or folders that a killed run has left in a folder. */
export function abandonedIn(folder: string, kind: Kind): string[] {
  const isAbandoned = (name: string): boolean => {
    const parts = TEMPORARY.exec(name)?.groups;
    return parts?.kind === kind && !(parts.pid && isRunning(Number(parts.pid)));
  };
  return readdirSync(folder)
    .filter(isAbandoned)
    .map((name) => join(folder, name));
}
