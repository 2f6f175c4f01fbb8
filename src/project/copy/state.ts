import { join } from 'node:path';
import { VERSION } from '../../compiler/core/version';
import { remove } from '../files/write';
import type { MirrorState } from '../mirror/mirror';
import type { PackagesState } from './packages/packages';
import { readRecord, writeRecord } from './records';

export const STATE_FILE = 'state.json';
/** Raise it when the state or the copy's layout changes. Older copies are then made anew. */
const FORMAT = 3;

/** What one run leaves to the next about a copy. */
export interface CopyState {
  /** The fingerprint of the options under which commands have worked in it. */
  edition: string;
  /** The sources have changed since what the commands have left was made. */
  hasNewerSources: boolean;
  mirror: MirrorState;
  packages: PackagesState;
  /** The folders and links that came from the project. */
  placed: Record<'folders' | 'packages' | 'links', string[]>;
  /** For the root and each submodule, what `shareRepository` has returned, or '' if a file has been written since. */
  repositories: Record<string, string>;
  /** For each output, the stamps of its two trees when it was last brought back to the project. */
  delivered: Record<string, { inProject: string; inCopy: string }>;
}

/**
 * The state of a copy on disk. It is taken away before the copy is changed, and written again after. So a run that is
 * killed in between leaves none, and a copy without a state is made anew.
 */
export class StateFile {
  private readonly path: string;

  /** A state counts only if it was written under the same `premises`. */
  constructor(
    folder: string,
    private readonly premises: unknown[],
  ) {
    this.path = join(folder, STATE_FILE);
  }

  read(): CopyState | undefined {
    const stored = readRecord<{ key: string; state: CopyState }>(this.path);
    return stored?.key === this.key ? stored.state : undefined;
  }

  withdraw(): void {
    remove(this.path);
  }

  write(state: CopyState): void {
    writeRecord(this.path, { key: this.key, state });
  }

  private get key(): string {
    return JSON.stringify([FORMAT, VERSION, this.path, ...this.premises]);
  }
}
