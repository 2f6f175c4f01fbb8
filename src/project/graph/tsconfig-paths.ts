import { dirname, join, resolve } from 'node:path';
import { parseJson } from '../../compiler/core/json';
import { BOM } from '../../compiler/core/lines';
import { isRecord } from '../../compiler/core/options';
import { findUpward } from '../files/paths';
import { sourceOnDisk } from '../files/read';
import { entryAt } from '../files/stats';

// oxc-resolver gives up on a tsconfig that it cannot read whole: one in UTF-16, which `tsc` reads, or one that extends a file
// which a framework has yet to write. Its `paths` still hold, so we read those ourselves.

interface Tsconfig {
  extends?: string | string[];
  references?: { path: string }[];
  compilerOptions?: { baseUrl?: string; paths?: Record<string, string[]> };
}

type Alias = [pattern: string, target: string];

export class TsconfigPaths {
  private readonly byFolder = new Map<string, Alias[]>();

  /** The absolute paths that a specifier may stand for, in a file of this folder. */
  of(specifier: string, folder: string): string[] {
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, aliasesAt(folder));
    return this.byFolder.get(folder)!.flatMap(([pattern, target]) => {
      const star = matchOf(pattern, specifier);
      return star === undefined ? [] : target.replace('*', () => star);
    });
  }
}

/** Those of the nearest tsconfig.json, and of the files that it extends or refers to. */
function aliasesAt(start: string): Alias[] {
  const files = new Set([findUpward(start, 'tsconfig.json') ?? []].flat());
  const aliases: Alias[] = [];
  for (const file of files) {
    const { data } = parseJson(sourceOnDisk(file)?.text.replace(BOM, '') ?? '');
    const { extends: bases = [], references = [], compilerOptions } = (isRecord(data) ? data : {}) as Tsconfig;
    const folder = resolve(dirname(file), String(compilerOptions?.baseUrl ?? ''));
    for (const [pattern, targets] of Object.entries(compilerOptions?.paths ?? {}))
      for (const target of [targets].flat()) aliases.push([pattern, resolve(folder, String(target))]);
    if (compilerOptions?.baseUrl !== undefined) aliases.push(['*', join(folder, '*')]);
    for (const name of [...[bases].flat(), ...[references].flat().map((each) => each?.path)]) {
      const path = resolve(dirname(file), String(name));
      files.add(entryAt(path)?.isDirectory() ? join(path, 'tsconfig.json') : path.replace(/(?<!\.json)$/, '.json'));
    }
  }
  return aliases;
}

/** What the `*` of a pattern stands for in a specifier. Nothing if they do not match. */
function matchOf(pattern: string, specifier: string): string | undefined {
  const [before = '', after] = pattern.split('*');
  if (after === undefined) return pattern === specifier ? '' : undefined;
  const fits = specifier.startsWith(before) && specifier.slice(before.length).endsWith(after);
  return fits ? specifier.slice(before.length, specifier.length - after.length) : undefined;
}
