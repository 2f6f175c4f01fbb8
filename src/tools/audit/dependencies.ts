import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { lazy } from '../../compiler/core/lazy';
import { treeAt } from '../../project/files/listing';
import { findUpward, isInPackages } from '../../project/files/paths';
import { manifestIn, packageAround } from '../../project/files/manifests';
import type { Edge } from '../../project/graph/modules';
import { unescaped, WordSearch } from './search';

/** The installed packages that the sources import or depend on, however indirectly. They are read only when asked about. */
export class Dependencies {
  private readonly files = lazy(() => [...packagesFor(this.imported, this.sources)].flatMap(codeFilesIn));

  constructor(
    private readonly imported: Set<string>,
    private readonly sources: string[],
  ) {}

  /** Those of some texts that occur in one of them. With `whole`, a part of a longer word does not count. */
  having(texts: string[], options: { whole: boolean }): Set<string> {
    const search = new WordSearch(texts);
    const found = new Set<string>();
    for (const path of this.files()) {
      for (const text of search.find(unescaped(readFileSync(path, 'latin1')), options)) found.add(text);
      if (found.size === texts.length) break;
    }
    return found;
  }
}

function packagesFor(imported: Set<string>, sources: string[]): Set<string> {
  const packages = new Set<string>();
  const add = (names: Iterable<string>, from: string): void => {
    for (const name of names) {
      const manifest = findUpward(from, join('node_modules', name, 'package.json'));
      const folder = manifest && dirname(realpathSync(manifest));
      // A package of the workspace is source, and may be where the leak comes from.
      if (folder && isInPackages(folder)) packages.add(folder);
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

function codeFilesIn(folder: string): string[] {
  return [...treeAt(folder, (each) => basename(each) !== 'node_modules')]
    .filter(([path, stats]) => stats.isFile() && /\.(?:[cm]?js|css|vue|svelte)$/.test(path))
    .map(([path]) => path);
}

/** `@a/b` for `@a/b/c`, and `a` for `a/b`. */
export function packagesOf(imports: Edge[]): string[] {
  return imports
    .filter(({ kind, resolution }) => kind !== 'address' && typeof resolution === 'string')
    .flatMap(({ specifier }) => /^~?((?:@[\w.-]+\/)?\w[\w.-]*)(?:$|\/)/.exec(specifier)?.[1] ?? []);
}
