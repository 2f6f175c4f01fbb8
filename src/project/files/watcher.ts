import { type FSWatcher, watch } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isInside } from './paths';
import { entryAt, settledStampFrom, UNSURE } from './stats';

/** An editor saves in several steps, and git changes many files at once. */
const QUIET_MS = 50;
const POLL_MS = 1000;
/** On Windows, nobody can rename a folder while one within it is watched. So only the outermost are, with all below them. */
const IS_RECURSIVE = process.platform === 'win32';

/**
 * Says that something in some folders has changed, but not what: its user looks for itself, and names the folders anew
 * each time. The system's watch on a folder dies with the folder, so one that may have been replaced gets a new one.
 */
export class Watcher {
  private readonly watches = new Map<string, { stamp: string; handle: FSWatcher }>();
  private wanted = new Set<string>();
  private hasChanged = false;
  private isPolling = false;
  private wake: (() => void) | undefined;

  /** Watches a folder until the next change. For one that is not there, the nearest above it stands in. */
  add(folder: string): void {
    if (this.wanted.has(folder)) return;
    if (IS_RECURSIVE && !this.makeOutermost(folder)) return;
    this.wanted.add(folder);
    const stats = entryAt(folder);
    if (!stats) return this.add(dirname(folder));
    const stamp = settledStampFrom(stats);
    const known = this.watches.get(folder);
    if (stamp !== UNSURE && known?.stamp === stamp) return;
    try {
      const handle = watch(folder, { recursive: IS_RECURSIVE }, () => this.notice()).on('error', () => this.notice());
      this.watches.set(folder, { stamp, handle });
      known?.handle.close();
    } catch {
      // The system has no more watches to give, or none for this disk.
      this.isPolling = true;
    }
  }

  /** Waits for a change. With `keepsAll`, the folders of earlier rounds stay watched, since this one was cut short. */
  async changed({ keepsAll }: { keepsAll: boolean }): Promise<void> {
    for (const [folder, { handle }] of this.watches) {
      if (keepsAll || this.wanted.has(folder)) continue;
      handle.close();
      this.watches.delete(folder);
    }
    const timer = this.isPolling ? setTimeout(() => this.notice(), POLL_MS) : undefined;
    if (!this.hasChanged) await new Promise<void>((resume) => (this.wake = resume));
    clearTimeout(timer);
    await sleep(QUIET_MS);
    [this.hasChanged, this.isPolling, this.wanted] = [false, false, new Set()];
  }

  /** Also ends a wait for a change. */
  close(): void {
    for (const { handle } of this.watches.values()) handle.close();
    this.watches.clear();
    this.notice();
  }

  /** Returns false if a folder around this one is wanted. Otherwise those within it no longer are. */
  private makeOutermost(folder: string): boolean {
    if ([...this.wanted].some((other) => isInside(other, folder))) return false;
    for (const other of this.wanted) if (isInside(folder, other)) this.wanted.delete(other);
    return true;
  }

  private notice(): void {
    this.hasChanged = true;
    this.wake?.();
  }
}
