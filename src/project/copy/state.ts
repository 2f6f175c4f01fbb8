import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../compiler/core/version';
import { remove, writeIfChanged } from '../files/write';
import type { MirrorState } from '../mirror/mirror';
import type { PackagesState } from './packages/packages';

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
  /** What `shareRepository` has returned, unless a file has been written since. */
  repository: string | undefined;
  /** For each output, the stamps of its two trees when it was last brought back to the project. */
  delivered: Record<string, string>;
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
    this.path = join(folder, 'state.json');
  }

  read(): CopyState | undefined {
    try {
      const { key, state } = JSON.parse(readFileSync(this.path, 'utf8')) as { key: string; state: CopyState };
      return key === this.key ? state : undefined;
    } catch {
      return undefined;
    }
  }

  withdraw(): void {
    remove(this.path);
  }

  write(state: CopyState): void {
    writeIfChanged(this.path, Buffer.from(JSON.stringify({ key: this.key, state })));
  }

  private get key(): string {
    return JSON.stringify([VERSION, this.path, ...this.premises]);
  }
}
