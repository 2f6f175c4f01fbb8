import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { isRunning } from '../files/processes';
import { entryAt } from '../files/stats';
import { PRIVATE, safeName, shortHash } from './location';

/** The folder of a slot in which each process that uses it has a file. */
export const CLAIMS = 'claims';

/** A process on another machine or in another container cannot be asked whether it lives. So a claim is renewed, or it expires. */
const RENEWAL_MS = 60_000;
const EXPIRY_MS = 60 * RENEWAL_MS;

/** A folder for one copy, which no other run uses at the same time. */
export class Slot {
  private readonly claims: string[] = [];
  private readonly renewal = setInterval(() => this.renew(), RENEWAL_MS).unref();

  private constructor(readonly folder: string) {}

  /** If a build's folder is busy, as it is for hours under a dev server, the next run takes `free.2`. So no run waits for another. */
  static forBuild(home: string, name: string): Slot {
    for (let number = 1; ; number++) {
      const slot = Slot.ifFree(join(home, safeName(name) + (number === 1 ? '' : `.${number}`)));
      if (slot) return slot;
    }
  }

  static ifFree(folder: string): Slot | undefined {
    mkdirSync(join(folder, CLAIMS), { recursive: true, mode: PRIVATE });
    const slot = new Slot(folder);
    // Each run claims first and looks second, so of two that come at once at least one sees the other.
    slot.claimFor(process.pid);
    if (!slot.isClaimedByAnother()) return slot;
    slot.release();
    return undefined;
  }

  /** The command gets a claim of its own, since it lives on if we are killed. */
  claimFor(pid: number): void {
    const claim = join(this.folder, CLAIMS, `${pid}@${shortHash(hostname())}`);
    writeFileSync(claim, '');
    this.claims.push(claim);
  }

  release(): void {
    clearInterval(this.renewal);
    for (const claim of this.claims.splice(0)) rmSync(claim, { force: true });
  }

  private renew(): void {
    for (const claim of this.claims.filter(entryAt)) utimesSync(claim, new Date(), new Date());
  }

  /** Also clears away the claims of processes that have ended. */
  private isClaimedByAnother(): boolean {
    const folder = join(this.folder, CLAIMS);
    const others = readdirSync(folder).filter((name) => !this.claims.includes(join(folder, name)));
    const hasEnded = (name: string): boolean =>
      name.endsWith(`@${shortHash(hostname())}`)
        ? !isRunning(parseInt(name))
        : (entryAt(join(folder, name))?.mtimeMs ?? 0) < Date.now() - EXPIRY_MS;
    const ended = others.filter(hasEnded);
    for (const name of ended) rmSync(join(folder, name), { force: true });
    return others.length > ended.length;
  }
}
