import { basename, relative, resolve } from 'node:path';
import { FileChangeType } from 'vscode-languageserver-protocol';
import { syntaxOf } from '../../compiler/javascript/parse';
import { findConfig } from '../../project/config/names';
import { ignoredIn } from '../../project/files/ignored';
import { listFiles } from '../../project/files/listing';
import { SILENT } from '../../project/files/reporter';
import { entryAt, isFolder, realPathOf, stampFrom } from '../../project/files/stats';
import { Watcher } from '../../project/files/watcher';
import { projectAround } from '../../project/files/manifests';

export interface DiskChange {
  path: string;
  type: FileChangeType;
}

export const LOCK_FILE = /^(?:package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

/** Lists and watches the project's files. Not every editor watches them, and on Linux TypeScript leaves that to the editor. */
export class Disk {
  private readonly top: string;
  private readonly watcher = new Watcher();
  private stamps = new Map<string, string>();
  private isClosed = false;

  constructor(
    root: string,
    private readonly onChanges: (changes: DiskChange[]) => void,
  ) {
    const real = realPathOf(root);
    const config = findConfig(real);
    // Paths keep the spelling that the editor has for them, which may lead through a link.
    this.top = resolve(root, relative(real, projectAround(real, config && resolve(config, '..'))));
    this.stamps = this.scan();
    void this.watch();
  }

  paths(): Iterable<string> {
    return this.stamps.keys();
  }

  /** Looks for changes now, without waiting to be told of them. */
  refresh(): void {
    const [before, after] = [this.stamps, (this.stamps = this.scan())];
    const changes = [...new Set([...before.keys(), ...after.keys()])]
      .filter((path) => before.get(path) !== after.get(path))
      .map((path): DiskChange => {
        if (!after.has(path)) return { path, type: FileChangeType.Deleted };
        return { path, type: before.has(path) ? FileChangeType.Changed : FileChangeType.Created };
      });
    if (changes.length > 0) this.onChanges(changes);
  }

  close(): void {
    this.isClosed = true;
    this.watcher.close();
  }

  private async watch(): Promise<void> {
    for (
      await this.watcher.changed({ keepsAll: false });
      !this.isClosed;
      await this.watcher.changed({ keepsAll: false })
    )
      this.refresh();
  }

  private scan(): Map<string, string> {
    const onFolder = (folder: string): void => this.watcher.add(folder);
    const files = isFolder(this.top) ? listFiles([this.top], { skippedIn: ignoredIn, onFolder }, SILENT) : [];
    const paths = files.map(({ path }) => resolve(path)).filter(matters);
    return new Map(paths.map((path) => [path, stampFrom(entryAt(path))]));
  }
}

function matters(path: string): boolean {
  return syntaxOf(path) !== undefined || /\.jsonc?$/.test(path) || LOCK_FILE.test(basename(path));
}
