import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { up } from 'empathic/find';
import { parseJson } from '../../compiler/core/json';
import { unescaped, WordSearch } from './search';

/** The texts that occur in an installed package which the sources import or depend on, however indirectly. */
export function inDependencies(texts: string[], imported: Iterable<string>, sources: string[]): Set<string> {
  const search = new WordSearch(texts);
  const found = new Set<string>();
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
  for (const folder of packages) {
    add(dependenciesOf(join(folder, 'package.json')), folder);
    for (const file of codeFilesIn(folder)) {
      for (const text of search.find(unescaped(readFileSync(file, 'latin1')), { whole: true })) found.add(text);
      if (found.size === texts.length) return found;
    }
  }
  return found;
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
