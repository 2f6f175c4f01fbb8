import type { Settings } from '../core/options';
import { escapeRegExp, oneOf } from '../core/search';
import type { Markers } from './markers';
import { DIALECTS, JSCC_NAME, LOOSE_PREFIX, SPELLINGS, WIDE_HASH } from './spellings';

/** No letter or digit follows. An underscore may, so that `#debug_start` is found and can be reported. */
const END_OF_NAME = String.raw`(?![^\W_])`;

/**
 * The pattern of the lexer's `hint`, the quick search that spares most files a scan. It must match at every directive,
 * and at the mistakes that deserve a warning even in a file that has none. Any other match costs only time.
 */
export function hintPattern(settings: Settings, markers: Markers | undefined): string {
  const { prefixes, directives, tags } = settings;
  const builtIn = oneOf([...SPELLINGS.keys(), ...dialectNamesOf(prefixes)]);
  // These also count behind blanks, as in `# endif`. `# if` would match much prose, and its block has a closer anyway.
  const spaced = [String.raw`end[ \t]?if`, 'endexclude', ...Array.from(directives.keys(), escapeRegExp)].join('|');

  const patterns = [String.raw`${oneOf(prefixes)}(?:${builtIn}|[ \t]*(?:${spaced}))${END_OF_NAME}`];
  if (prefixes.includes('#')) patterns.push(`${WIDE_HASH}[ \\t]*(?:else|${spaced})${END_OF_NAME}`);
  if (usesJsccNames(settings)) patterns.push(String.raw`\$_\w`);
  // Any name at all, as in `#!trace`, but not the `#!/bin/sh` of a script.
  if (prefixes.includes(LOOSE_PREFIX)) patterns.push(`${LOOSE_PREFIX}[a-z]`);
  // The start of `[DEBUG]`, `[/DEBUG]` and `[DEBUG/]`.
  if (tags.size > 0) patterns.push(String.raw`\[[\s/]*${oneOf(tags.keys())}`);
  if (markers) patterns.push(markers.pattern);
  return patterns.join('|');
}

/** The names that only some prefixes have, such as `extend` under `@`. */
function dialectNamesOf(prefixes: readonly string[]): string[] {
  return prefixes.flatMap((prefix) => [...(DIALECTS.get(prefix.toLowerCase())?.keys() ?? [])]);
}

/** What a directive can begin with: a prefix, the bracket of a tag, or the words of a marker. */
export function startsOf(settings: Settings, markers: Markers | undefined): string[] {
  const { prefixes, tags } = settings;
  const starts = [...prefixes];
  if (tags.size > 0) starts.push('[');
  for (const [words] of markers?.spellings ?? []) starts.push(words);
  return starts;
}

/** What else the hint can begin with. Few texts have these, so they must not slow the search of the others down. */
export function rareStartsOf(settings: Settings): string[] {
  return usesJsccNames(settings) ? [WIDE_HASH, '$_'] : [WIDE_HASH];
}

/** A project with a symbol such as `_DEBUG` may come from jscc, and have its `$_NAME` in any file. */
export function usesJsccNames({ symbols }: Settings): boolean {
  for (const name in symbols) if (name[0] === '_' && JSCC_NAME.test(name)) return true;
  return false;
}
