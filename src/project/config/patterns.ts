import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { slashed } from '../files/paths';
import type { Patterns, PluginOptions } from './options';

/** Makes the globs of `include` and `exclude` absolute, unless they start with `**`. */
export function anchored(patterns: Patterns | undefined, folder: string): Patterns | undefined {
  if (patterns === undefined) return undefined;
  return [patterns].flat().map((pattern) => {
    if (typeof pattern !== 'string') return pattern;
    const [, not, up, glob] = /^(!(?!\()|)((?:\.\.?(?:\/|$))*)(.*?)\/?$/s.exec(pattern)!;
    if (!up && (glob!.startsWith('**') || isAbsolute(glob!)))
      return not + (process.platform === 'win32' ? slashed(glob!) : glob!);
    const base = slashed(resolve(folder, up!)).replace(/[()[\]{}*?!+@]/g, '\\$&');
    return not + (glob ? `${base.replace(/\/$/, '')}/${glob}` : base);
  });
}

export function filterOf({ include, exclude }: PluginOptions): (path: string) => boolean {
  const [includes, excludes] = [matcherOf(include), matcherOf(exclude)];
  if (include !== undefined) assertMatchable(include);
  return (path) => (includes?.(path) ?? true) && !excludes?.(path);
}

function matcherOf(patterns: Patterns | undefined): ((path: string) => boolean) | undefined {
  if (patterns === undefined) return undefined;
  const picomatch = require('picomatch') as typeof import('picomatch');
  const isNegative = (pattern: string | RegExp): pattern is `!${string}` =>
    typeof pattern === 'string' && pattern.startsWith('!');
  // A pattern that names a folder names all that is in it.
  const testOf = (pattern: string | RegExp): ((path: string) => boolean) =>
    typeof pattern === 'string'
      ? picomatch(/\*[^/]*$/.test(pattern) ? pattern : [pattern, `${pattern}/**`], { dot: true })
      : (path) => path.search(pattern) >= 0;
  const all = [patterns].flat();
  const wanted = all.filter((pattern) => !isNegative(pattern)).map(testOf);
  const unwanted = all.filter(isNegative).map((pattern) => testOf(pattern.slice(1)));
  return (path) => {
    const matches = (test: (path: string) => boolean): boolean => test(slashed(path));
    return (wanted.some(matches) || (wanted.length === 0 && unwanted.length > 0)) && !unwanted.some(matches);
  };
}

/** With an `include` that can match no file, every branch would ship. */
function assertMatchable(include: Patterns): void {
  const picomatch = require('picomatch') as typeof import('picomatch');
  const bases = [include]
    .flat()
    .map((pattern) =>
      typeof pattern === 'string' && !/^(?:!|\*\*)/.test(pattern)
        ? picomatch.scan(pattern, { unescape: true }).base
        : '/',
    );
  if (bases.length === 0 || bases.some((base) => existsSync(base.replaceAll('\\', '') || '/'))) return;
  throw new HashifError(
    'invalid-option',
    `The hashif option \`include\` can match no file, since there is no ${bases.join(' and no ')}. Correct the pattern.`,
  );
}

/** The file is the project's own, or belongs to a package that `nodeModules` names. */
export function isInScope(filename: string, nodeModules: boolean | string[]): boolean {
  const inPackage = `/${slashed(filename)}`.split('/node_modules/').slice(1).at(-1);
  if (inPackage === undefined) return true;
  return typeof nodeModules === 'boolean' ? nodeModules : nodeModules.some((name) => inPackage.startsWith(`${name}/`));
}
