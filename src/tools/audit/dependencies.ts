import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { lazy } from '../../compiler/core/lazy';
import { treeAt } from '../../project/files/listing';
import { findUpward } from '../../project/files/paths';
import { manifestIn, packageAround } from '../../project/files/manifests';
import { unescaped, WordSearch } from './search';

/** The installed packages that the sources import or depend on, however indirectly. They are read only when asked about. */
export class Dependencies {
  private readonly files = lazy(() => [...packagesFor(this.imported, this.sources)].flatMap(codeFilesIn));

  constructor(
    private readonly imported: Set<string>,
    private readonly sources: string[],
  ) {}

  /** Those of some texts that occur in one of them. */
  having(texts: string[]): Set<string> {
    const search = new WordSearch(texts);
    const found = new Set<string>();
    for (const { path } of this.files()) {
      for (const text of search.find(unescaped(readFileSync(path, 'latin1')), { whole: true })) found.add(text);
      if (found.size === texts.length) break;
    }
    return found;
  }

  /** Whether one of them has a file with just these bytes. */
  hasFile(bytes: string): boolean {
    return this.files().some(({ path, size }) => size === bytes.length && readFileSync(path, 'latin1') === bytes);
  }
}

function packagesFor(imported: Set<string>, sources: string[]): Set<string> {
  const packages = new Set<string>();
  const add = (names: Iterable<string>, from: string): void => {
    for (const name of names) {
      const manifest = findUpward(from, join('node_modules', name, 'package.json'));
      const folder = manifest && dirname(realpathSync(manifest));
      // A package of the workspace is source, and may be where the leak comes from.
      if (folder?.includes(`${sep}node_modules${sep}`)) packages.add(folder);
    }
  };
  for (const source of sources) {
    const folder = packageAround(source);
    add([...imported, ...(folder ? dependenciesOf(folder) : [])], source);
  }
  for (const folder of packages) add(dependenciesOf(folder), folder);
  return packages;
}

function dependenciesOf(folder: string): string[] {
  return Object.keys(manifestIn(folder).dependencies ?? {});
}

function codeFilesIn(folder: string): { path: string; size: number }[] {
  return [...treeAt(folder, (each) => basename(each) !== 'node_modules')]
    .filter(([path, stats]) => stats.isFile() && /\.(?:[cm]?js|css|vue|svelte)$/.test(path))
    .map(([path, { size }]) => ({ path, size }));
}
