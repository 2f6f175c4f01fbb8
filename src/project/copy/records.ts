import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFolder } from '../files/stats';
import { remove, writeIfChanged } from '../files/write';
import { shortHash } from './location';

// What runs remember for each other. A record that cannot be read counts as none, so no record may be needed for safety.

export function readRecord<T>(path: string): T | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as T;
  } catch {
    return undefined;
  }
}

export function writeRecord(path: string, record: object): void {
  writeIfChanged(path, Buffer.from(JSON.stringify(record)));
}

/** Records about paths of the project. Each has a file of its own, so that two runs can write at the same time. */
export class RecordFolder<T extends { path: string }> {
  constructor(private readonly folder: string) {}

  all(): T[] {
    const names = isFolder(this.folder) ? readdirSync(this.folder).filter((name) => name.endsWith('.json')) : [];
    const records = names.map((name) => readRecord<T>(join(this.folder, name)));
    return records.filter((record): record is T => typeof record?.path === 'string');
  }

  write(record: T): void {
    writeRecord(this.fileOf(record), record);
  }

  remove(record: T): void {
    remove(this.fileOf(record));
  }

  private fileOf({ path }: T): string {
    return join(this.folder, `${shortHash(path)}.json`);
  }
}
