import { Finder } from '../core/finder';
import type { Settings } from '../core/options';
import type { Range } from '../core/ranges';
import { escapeRegExp, oneOf } from '../core/search';
import { nearest } from '../core/suggest';
import type { Markers } from './markers';
import { DIALECTS, LOOSE_PREFIX, SPELLINGS, usesJsccNames, WIDE_HASH } from './spellings';
import type { Spelling } from './token';

// What only looks like a directive. `BodyReader` has the exact grammar, and needs a comment. This one takes any text, and
// the mistakes that people make. Both get their names from `SPELLINGS`.

/** Text that reads like a directive, such as `#if` or `[DEBUG]`, whether or not it stands in a comment. */
export interface LookAlike extends Range {
  /** What it would do as a directive. `single` is a one-line directive or tag that is off; `value` is `#echo`. */
  role: 'open' | 'branch' | 'close' | 'single' | 'value';
  /** Look-alikes of one family pair with each other. It is `if`, `exclude`, a tag's name or a marker's closing words. */
  family: string;
  /** It has blanks where a directive has none, as `# if` and `#end if` do. */
  isSpaced: boolean;
  isMarker: boolean;
}

/** The built-in names that do silent harm if they are not read, each in all the forms that people give it. */
const LOOSE_NAMES = new Map(
  [...SPELLINGS]
    .filter(([, { family, kind }]) => family === 'if' || family === 'exclude' || kind === 'echo')
    .flatMap(([name, spelling]) => formsOf(name).map((form) => [form, spelling] as const)),
);

/** `elifdef` is also written `elseifdef` and `else ifdef`. */
function formsOf(name: string): string[] {
  if (name.startsWith('elif')) return ['elif', 'elseif', 'else if'].map((start) => name.replace('elif', start));
  return name === 'endif' ? [name, 'end if'] : [name];
}

/** A pattern for the loose names that pass a test. The longest come first, so that `else if` is not taken for `else`. */
function looseNames(isWanted: (spelling: Spelling) => boolean): string {
  const names = [...LOOSE_NAMES].filter(([, spelling]) => isWanted(spelling)).map(([name]) => name);
  return oneOf(names.sort((a, b) => b.length - a.length)).replaceAll(' ', BLANK);
}

const BLANK = String.raw`[ \t]`;
const BLANKS = `${BLANK}*`;
/** A pattern that matches nothing. */
const NEVER = '(?!)';
/** No letter or digit follows. An underscore may, so that `#debug_start` is found and can be reported. */
const END_OF_WORD = String.raw`(?![^\W_])`;
/** Keeps out `#iframe` and `#if-branch`, but not the `#endif` of `<!-- #endif-->`. */
const END_OF_BUILT_IN = String.raw`(?!\w|-\w)`;
/** After a configured name such as `debug`, its end, or an attempt at a block such as `#debug-start`. */
const END_OF_CONFIGURED = String.raw`(?:[-_](?:start|begin|end)\b|(?![\w-]))`;

/**
 * The quick search that spares most files a scan. It must match at every directive, and at the mistakes that deserve a
 * warning even in a file that has none. Any other match costs only time.
 */
export function hintFor(settings: Settings, markers: Markers | undefined): Finder {
  const { prefixes, directives, tags } = settings;
  const ofDialects = prefixes.flatMap((prefix) => [...(DIALECTS.get(prefix.toLowerCase())?.keys() ?? [])]);
  const builtIn = oneOf([...SPELLINGS.keys(), ...ofDialects]);
  // These also count behind blanks, as in `# endif`. `# if` would match much prose, and its block has a closer anyway.
  const spaced = [looseNames(({ role }) => role === 'close'), ...Array.from(directives.keys(), escapeRegExp)].join('|');

  const patterns = [`${oneOf(prefixes)}(?:${builtIn}|${BLANKS}(?:${spaced}))${END_OF_WORD}`];
  const rareStarts = [WIDE_HASH];
  if (prefixes.includes('#')) patterns.push(`${WIDE_HASH}${BLANKS}(?:else|${spaced})${END_OF_WORD}`);
  if (usesJsccNames(settings)) {
    patterns.push(String.raw`\$_\w`);
    rareStarts.push('$_');
  }
  // Any name at all, as in `#!trace`, but not the `#!/bin/sh` of a script.
  if (prefixes.includes(LOOSE_PREFIX)) patterns.push(`${LOOSE_PREFIX}[a-z]`);
  // The start of `[DEBUG]`, `[/DEBUG]` and `[DEBUG/]`.
  if (tags.size > 0) patterns.push(String.raw`\[[\s/]*${oneOf(tags.keys())}`);
  if (markers) patterns.push(markers.pattern);
  return new Finder(patterns.join('|'), startsOf(settings, markers), rareStarts);
}

/** What a directive can begin with: a prefix, the bracket of a tag, or the words of a marker. */
function startsOf({ prefixes, tags }: Settings, markers: Markers | undefined): string[] {
  const starts = [...prefixes];
  if (tags.size > 0) starts.push('[');
  for (const [words] of markers?.spellings ?? []) starts.push(words);
  return starts;
}

/** Finds the look-alikes of a text by their looks alone, so the real directives are among them. */
export class LookAlikeSearch {
  private readonly finder: Finder;

  constructor(
    private readonly settings: Settings,
    private readonly markers: Markers | undefined,
  ) {
    const { prefixes, directives, tags } = settings;
    const prefix = oneOf(prefixes.includes('#') ? [...prefixes, WIDE_HASH] : prefixes);
    const builtIn = `(${looseNames(() => true)})${END_OF_BUILT_IN}`;
    const configured = oneOf(namesNotOn(directives)) + END_OF_CONFIGURED;
    const prefixed = `${prefix}(${BLANKS})(?:${builtIn}|${configured})`;
    const tag = ['\\[', '(/?)', `(${oneOf(namesNotOn(tags))})`, '(/?)', '\\]'].join(BLANKS);
    const marker = `(${markers?.pattern ?? NEVER})`;
    this.finder = new Finder(`${prefixed}|${tag}|${marker}`, startsOf(settings, markers), [WIDE_HASH]);
  }

  findAll(text: string): LookAlike[] {
    const found: LookAlike[] = [];
    for (const match of this.finder.findAll(text)) {
      // The groups have no names, since the pattern matches at every directive, and names measurably slow down small files.
      const { 1: blanks, 2: builtIn, 3: slashBefore, 4: tag, 5: slashAfter, 6: marker } = match;
      // The pattern ignores case, but the name of a tag must match exactly.
      if (tag !== undefined && !this.settings.tags.has(tag)) continue;
      const name = builtIn?.toLowerCase().replace('\t', ' ');
      const spelling = name === undefined ? this.spellingOfMarker(marker) : LOOSE_NAMES.get(name);
      let role: LookAlike['role'] = 'single';
      if (spelling) role = spelling.role ?? 'value';
      else if (tag !== undefined && !slashAfter) role = slashBefore ? 'close' : 'open';
      found.push({
        start: match.index,
        end: match.index + match[0].length,
        role,
        family: spelling?.partners?.close ?? spelling?.family ?? tag ?? '',
        // `#else if` does not count, since that is a spelling of `#elif`.
        isSpaced: Boolean(blanks) || name === 'end if',
        isMarker: marker !== undefined,
      });
    }
    return found;
  }

  private spellingOfMarker(written: string | undefined): Spelling | undefined {
    const [, spelling] =
      this.markers?.spellings.find(([words]) => words.toLowerCase() === written?.toLowerCase()) ?? [];
    return spelling;
  }
}

/** A directive or tag that is on keeps its code anyway, so it does no harm if it is not read. */
function namesNotOn(switches: ReadonlyMap<string, unknown>): string[] {
  return [...switches.keys()].filter((name) => switches.get(name) !== true);
}

/**
 * The names whose typos are reported, the likeliest first. Not all conditionals can be here: half of all two-letter words
 * are one edit away from `if`, and the selector `#inset` is from `ifset`.
 */
const OFTEN_MISTYPED = ['else', 'elif', 'endif', 'elseif', 'ifdef', 'ifndef'];

const HABITS = new Map([
  ['end', 'endif'],
  ['fi', 'endif'],
  ['iff', 'if'],
  ['endifdef', 'endif'],
]);

/** The conditional that the text after a prefix seems to aim at, though it is no directive. */
export function intendedConditional(text: string): { written: string; intended: string } | undefined {
  const [written, word] = /^ (else|endif)$/i.exec(text) ?? /^([a-z]{2,8})(?![\w-]|\/\W?\w+ )[^\s(]?/i.exec(text) ?? [];
  if (written === undefined || word === undefined) return undefined;
  const intended = HABITS.get(word.toLowerCase()) ?? nearest(word, OFTEN_MISTYPED, 1);
  return intended === undefined ? undefined : { written, intended };
}
