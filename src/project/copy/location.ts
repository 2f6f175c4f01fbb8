import { createHash } from 'node:crypto';
import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, hostname, tmpdir } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { explain, isSystemError, UsageError } from '../files/errors';
import { ancestorsOf, isInside } from '../files/paths';
import { isRunning } from '../files/processes';

const PRIVATE = 0o700;

/** The folder that holds all copies of one project. It lies outside the project, where the project's tools do not see it. */
export function homeOfCopies(root: string, config: string | undefined): string {
  const name = `${safeName(basename(root))}-${shortHash(`${root}\0${config ?? ''}`)}`;
  const reasons: string[] = [];
  for (const candidate of cacheFolders()) {
    const reason = unfitnessOf(candidate, root);
    if (reason === undefined) return join(realpathSync.native(candidate), name);
    reasons.push(reason);
  }
  throw new UsageError(
    `There is no place for the copy. ${reasons.join(' ')} Set HASHIF_CACHE_DIR to a folder of your own outside the project.`,
  );
}

/** The system's place for caches comes first. Containers often have no home folder, or have the project in its place. */
function cacheFolders(): string[] {
  const { HASHIF_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (HASHIF_CACHE_DIR) return [join(resolve(HASHIF_CACHE_DIR), 'hashif')];
  const usual: Partial<Record<NodeJS.Platform, string>> = {
    win32: LOCALAPPDATA,
    darwin: join(homedir(), 'Library/Caches'),
  };
  const caches = [XDG_CACHE_HOME, usual[process.platform], join(homedir(), '.cache')].find(
    (path) => path && isAbsolute(path),
  );
  return [...(caches ? [join(caches, 'hashif')] : []), join(tmpdir(), `hashif-${process.getuid?.() ?? 'copies'}`)];
}

/** Makes the folder if it may be used. Else says why not. */
function unfitnessOf(folder: string, root: string): string | undefined {
  try {
    if (isInside(root, realpathSync.native(ancestorsOf(folder).find(existsSync)!)))
      return `${folder} lies inside the project.`;
    mkdirSync(folder, { recursive: true, mode: PRIVATE });
    // In a folder that all users share, another may have made it first.
    if (lstatSync(folder).uid !== (process.getuid?.() ?? 0)) return `${folder} belongs to another user.`;
    chmodSync(folder, PRIVATE);
    return undefined;
  } catch (error) {
    if (isSystemError(error)) return `${explain(error).replace(/\.?$/, '.')}`;
    throw error;
  }
}

export function safeName(name: string): string {
  return name.replace(/[^\w-]/g, '_').slice(0, 40) || '_';
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

/**
 * A folder for one copy, which no other run uses at the same time. If a build's folder is busy, as it is for hours under
 * a dev server, the next run of that build takes `free.2`, and so no run waits for another.
 */
export class Slot {
  readonly folder: string;
  private readonly claims: string[] = [];

  constructor(home: string, name: string) {
    for (let number = 1; ; number++) {
      this.folder = join(home, safeName(name) + (number === 1 ? '' : `.${number}`));
      mkdirSync(join(this.folder, 'claims'), { recursive: true, mode: PRIVATE });
      // Each run claims first and looks second, so of two that come at once at least one sees the other.
      this.claimFor(process.pid);
      if (!this.isClaimedByAnother()) return;
      this.release();
    }
  }

  /** The command gets a claim of its own, since it lives on if we are killed. */
  claimFor(pid: number): void {
    const claim = join(this.folder, 'claims', `${pid}@${shortHash(hostname())}`);
    writeFileSync(claim, '');
    this.claims.push(claim);
  }

  release(): void {
    for (const claim of this.claims.splice(0)) rmSync(claim, { force: true });
  }

  /** Also clears away the claims of processes that have ended. Those on another machine or container cannot be asked. */
  private isClaimedByAnother(): boolean {
    const folder = join(this.folder, 'claims');
    const others = readdirSync(folder).filter((name) => !this.claims.includes(join(folder, name)));
    const ended = others.filter((name) => name.endsWith(`@${shortHash(hostname())}`) && !isRunning(parseInt(name)));
    for (const name of ended) rmSync(join(folder, name), { force: true });
    return others.length > ended.length;
  }
}
