import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Replaces a file through a temporary one, so that it is never half written. A file that would not change is left alone. */
export function writeIfChanged(path: string, bytes: Buffer, mode?: number): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced.
  if (existing && !existing.isFile()) return writeFileSync(path, bytes);
  const target = existing ? realpathSync(path) : path;
  const permissions = mode ?? existing?.mode;
  if (existing?.size === bytes.length && readFileSync(target).equals(bytes)) {
    if (permissions !== existing.mode) chmodSync(target, permissions!);
    return;
  }

  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.hashif-${randomBytes(6).toString('hex')}.tmp`);
  try {
    writeFileSync(temporary, bytes, { flag: 'wx', mode: permissions });
    if (permissions !== undefined) chmodSync(temporary, permissions);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
