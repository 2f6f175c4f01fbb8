import { existsSync } from 'node:fs';
import { isAbsolute, normalize, resolve } from 'node:path';
import { HashifError } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { globForPath, globOf, pathOfGlob } from '../files/globs';
import { byAnyName, identityOf } from '../files/identity';
import { slashed } from '../files/paths';
import type { Patterns, PluginOptions } from './options';

type Pattern = string | RegExp;
type PathTest = (path: string) => boolean;

/** Loaded on demand, since most projects set neither `include` nor `exclude`. */
const picomatch = lazy(() => require('picomatch') as typeof import('picomatch'));

/** The `!` of `!src/legacy`. The one in `!(a|b).js` is part of the glob. */
const NEGATION = /^!(?!\()/;
/** The steps that lead away from a folder, such as the `../../` of `../../shared/*.js`. It may match nothing. */
const LEADING_DOT_SEGMENTS = /^(?:\.\.?(?:\/|$))*/;
const TRAILING_SLASH = /\/$/;
/** Matches `src/*.js` and `src/**`, but not `src`. */
const STAR_IN_LAST_SEGMENT = /\*[^/]*$/;

/** Makes the globs of `include` and `exclude` absolute, unless they start with `**`. */
export function anchored(patterns: Patterns | undefined, folder: string): Patterns | undefined {
  if (patterns === undefined) return undefined;
  return listOf(patterns).map((written) => {
    if (typeof written !== 'string') return written;
    const pattern = globOf(written);
    return NEGATION.test(pattern) ? `!${anchoredGlob(pattern.slice(1), folder)}` : anchoredGlob(pattern, folder);
  });
}

/** In the folder `/repo/app`, `../shared/*.js` becomes `/repo/shared/*.js`. */
function anchoredGlob(glob: string, folder: string): string {
  const dotSegments = LEADING_DOT_SEGMENTS.exec(glob)![0];
  const rest = glob.slice(dotSegments.length).replace(TRAILING_SLASH, '');
  const needsNoFolder = dotSegments === '' && (rest.startsWith('**') || isAbsolute(rest));
  return needsNoFolder ? rest : globForPath(resolve(folder, dotSegments), rest);
}

/** A test for the files that `include` lets in and `exclude` does not keep out. `folder` is the project's. */
export function filterOf({ include, exclude }: PluginOptions, folder: string): PathTest {
  const isIncluded = matcherOf(include) ?? (() => true);
  const isExcluded = matcherOf(exclude && listOf(exclude).map((pattern) => below(folder, pattern))) ?? (() => false);
  if (include !== undefined) assertMatchable(include);
  return (path) => isIncluded(path) && !isExcluded(path);
}

/** To exclude all in folders called `test` is not to exclude a whole project that is kept in `/home/me/test`. */
function below(folder: string, pattern: Pattern): Pattern {
  if (typeof pattern !== 'string' || !pattern.startsWith('**')) return pattern;
  const matches = testOf(pattern);
  const excludesAll = matches(`${slashed(folder)}/a.js`) && !matches('/a.js');
  return excludesAll ? anchoredGlob(`./${pattern}`, folder) : pattern;
}

/**
 * A test for the paths that match one of the plain patterns and none of those that start with `!`. A list that has only
 * the second kind, such as `['!/repo/vendor']`, matches every other path. An empty list matches nothing.
 */
export function matcherOf(patterns: Patterns | undefined): PathTest | undefined {
  if (patterns === undefined) return undefined;
  const all = listOf(patterns);
  const wanted = all.filter((pattern) => !isNegative(pattern)).map(testOf);
  const unwanted = all.filter(isNegative).map((pattern) => testOf(pattern.slice(1)));
  const hasOnlyNegatives = wanted.length === 0 && unwanted.length > 0;
  return (path) => (hasOnlyNegatives || wanted.some((test) => test(path))) && !unwanted.some((test) => test(path));
}

function testOf(pattern: Pattern): PathTest {
  // Unlike `test`, `search` keeps no position between calls if the user's expression has the flag `g`.
  // It may be written for `/`, or be made from a path of Windows.
  if (typeof pattern !== 'string')
    return (path) => [slashed(path), normalize(path)].some((each) => each.search(pattern) >= 0);
  const floats = pattern.startsWith('**');
  // A glob such as `src` may name a folder, and then it stands for everything in that folder.
  const globs = (floats ? [pattern] : readingsOf(pattern)).flatMap((glob) =>
    STAR_IN_LAST_SEGMENT.test(glob) ? glob : [glob, `${glob}/**`],
  );
  const matches = picomatch()(globs, { dot: true, windows: false });
  return floats ? (path) => matches(slashed(path)) : (path) => byAnyName(path, (name) => matches(slashed(name)));
}

/** As much of an absolute glob as is on disk is also read as a plain path, brackets and all, and as where that really is. */
function readingsOf(glob: string): string[] {
  const { path, rest } = plainStartOf(glob);
  const withRest = (start: string): string => globForPath(start, rest.join('/'));
  return path === '' ? [glob] : [...new Set([glob, withRest(path), withRest(identityOf(path))])];
}

function plainStartOf(glob: string): { path: string; rest: string[] } {
  const segments = glob.split('/');
  const pathOf = (count: number): string => pathOfGlob(segments.slice(0, count).join('/'));
  let count = 1;
  while (count < segments.length && existsSync(pathOf(count + 1))) count++;
  return { path: pathOf(count), rest: segments.slice(count) };
}

/** With an `include` that can match no file, nothing would be processed and every branch would ship. */
function assertMatchable(include: Patterns): void {
  const bases = listOf(include).map(baseOf);
  if (bases.length === 0 || bases.some((base) => existsSync(base || '/'))) return;
  throw new HashifError(
    'invalid-option',
    `The hashif option \`include\` can match no file, since there is no ${bases.join(' and no ')}. Correct the pattern.`,
  );
}

/** The path that every match starts with: `/repo/src` for `/repo/src/*.js`, and `/` if a match may be anywhere. */
export function baseOf(pattern: Pattern): string {
  if (typeof pattern !== 'string' || pattern.startsWith('!') || pattern.startsWith('**')) return '/';
  const { path, rest } = plainStartOf(pattern);
  return [path, picomatch().scan(rest.join('/'), { unescape: true }).base].join('/').replace(/(?<=.)\/$/, '');
}

function listOf(patterns: Patterns): Pattern[] {
  return [patterns].flat();
}

function isNegative(pattern: Pattern): pattern is `!${string}` {
  return typeof pattern === 'string' && pattern.startsWith('!');
}

/** Whether the file is the project's own, or belongs to a package that the option `nodeModules` lets in. */
export function isInScope(filename: string, nodeModules: boolean | string[]): boolean {
  const parts = `/${slashed(filename)}`.split('/node_modules/');
  if (parts.length === 1) return true;
  if (typeof nodeModules === 'boolean') return nodeModules;
  // Packages nest, and a file belongs to the innermost: `node_modules/a/node_modules/b/index.js` is part of `b`.
  const pathInPackages = parts.at(-1)!;
  return nodeModules.some((name) => pathInPackages.startsWith(`${name}/`));
}
