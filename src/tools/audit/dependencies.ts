import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { up } from 'empathic/find';
import { parseJson } from '../../compiler/core/json';
import { lazy } from '../../compiler/core/lazy';
import { unescaped, WordSearch } from './search';

/** The installed packages that the sources import or depend on, however indirectly. They are read only when asked about. */
export class Dependencies {
  private readonly files = lazy(() =>
    [...packagesFor(this.imported, this.sources)].flatMap((each) => [...codeFilesIn(each)]),
  );
  private readonly sizes = lazy(() => this.files().map((path) => statSync(path).size));

  constructor(
    private readonly imported: Set<string>,
    private readonly sources: string[],
  ) {}

  /** Those of some texts that occur in one of them. */
  having(texts: string[]): Set<string> {
    const search = new WordSearch(texts);
    const found = new Set<string>();
    for (const file of this.files()) {
      for (const text of search.find(unescaped(readFileSync(file, 'latin1')), { whole: true })) found.add(text);
      if (found.size === texts.length) break;
    }
    return found;
  }

  /** Whether one of them has a file with just these bytes. */
  hasFile(bytes: string): boolean {
    const sizes = this.sizes();
    return this.files().some((path, index) => sizes[index] === bytes.length && readFileSync(path, 'latin1') === bytes);
  }
}

function packagesFor(imported: Set<string>, sources: string[]): Set<string> {
  const packages = new Set<string>();
  const add = (names: Iterable<string>, from: string): void => {
    for (const name of names) {
      const manifest = up(join('node_modules', name, 'package.json'), { cwd: from });
      const folder = manifest && dirname(realpathSync(manifest));
      // A package of the workspace is source, and may be where the leak comes from.
      if (folder?.includes(`${sep}node_modules${sep}`)) packages.add(folder);
    }
  };
  for (const source of sources.map((path) => resolve(path))) {
    const manifest = up('package.json', { cwd: source });
    add([...imported, ...(manifest ? dependenciesOf(manifest) : [])], source);
  }
  for (const folder of packages) add(dependenciesOf(join(folder, 'package.json')), folder);
  return packages;
}

function dependenciesOf(manifest: string): string[] {
  const { data } = parseJson(existsSync(manifest) ? readFileSync(manifest, 'utf8') : '');
  return Object.keys((data as { dependencies?: object } | undefined)?.dependencies ?? {});
}

function* codeFilesIn(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== 'node_modules') yield* codeFilesIn(join(folder, entry.name));
    if (entry.isFile() && /\.(?:[cm]?js|css|vue|svelte)$/.test(entry.name)) yield join(folder, entry.name);
  }
}
