import { mkdirSync, mkdtempSync, renameSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isSystemError } from '../files/errors';
import { realPathOf } from '../files/stats';
import { removeFromCopy } from './layout';

/** To delete a large folder is mostly to wait for the disk. So it is moved out of the copy, and deleted while the command runs. */
export class Trash {
  private readonly folder: string;

  constructor(slotFolder: string) {
    this.folder = join(slotFolder, 'trash');
  }

  /** Like `removeFromCopy`, it leaves alone what lies behind a link. */
  put(path: string): void {
    if (realPathOf(dirname(path)) !== dirname(path)) return;
    try {
      mkdirSync(this.folder, { recursive: true });
      renameSync(path, join(mkdtempSync(join(this.folder, 'old-')), 'output'));
    } catch (error) {
      if (!isSystemError(error)) throw error;
      removeFromCopy(path);
    }
  }

  /** Nothing reads the trash, so what cannot be deleted now may wait for the next run. */
  async empty(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true }).catch(() => undefined);
  }
}
