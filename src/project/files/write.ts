import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  fstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { isRunning } from './processes';

/** The name of a temporary file, with the process that made it. */
export const TEMPORARY = /^\.hashif-(?:(\d+)-)?[\da-f]{12}\.tmp$/;

const swept = new Set<string>();

/** Replaces a file through a temporary one, so that it is never half written. A file that would not change is left alone. */
export function writeIfChanged(path: string, bytes: Buffer, mode?: number): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const stream = existing && descriptorOf(path, existing);
  // A stream, a device or a pipe must not be replaced.
  if (stream === 1) return void process.stdout.write(bytes);
  if (stream !== undefined || (existing && !existing.isFile())) return writeFileSync(stream ?? path, bytes);
  const target = existing ? realpathSync(path) : path;
  const permissions = mode ?? existing?.mode;
  mkdirSync(dirname(target), { recursive: true });
  sweep(dirname(target));
  if (existing?.size === bytes.length && readFileSync(target).equals(bytes)) {
    if (permissions !== existing.mode) chmodSync(target, permissions!);
    return;
  }

  const temporary = join(dirname(target), `.hashif-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
  try {
    writeFileSync(temporary, bytes, { flag: 'wx', mode: permissions });
    const canReplace = !existing || takeOwner(temporary, existing);
    if (permissions !== undefined) chmodSync(temporary, permissions);
    if (canReplace) renameSync(temporary, target);
    else writeFileSync(target, bytes);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** The open stream of this process that a path such as `/dev/stdout` names. */
function descriptorOf(path: string, { dev, ino }: Stats): number | undefined {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  if (number !== undefined) return Number(number);
  const isSame = (descriptor: number): boolean =>
    fstatSync(descriptor).ino === ino && fstatSync(descriptor).dev === dev;
  return ino !== 0 ? [1, 2].find(isSame) : undefined;
}

/** Only root may give a file away. Others keep the owner by writing into the file itself. */
function takeOwner(path: string, { uid, gid }: Stats): boolean {
  try {
    const own = statSync(path);
    if (own.uid !== uid || own.gid !== gid) chownSync(path, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Removes the temporary files that a killed run has left in a folder. */
function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const name of readdirSync(folder)) {
    const [isTemporary, pid] = TEMPORARY.exec(name) ?? [];
    if (isTemporary && !(pid && isRunning(Number(pid)))) rmSync(join(folder, name), { force: true });
  }
}
