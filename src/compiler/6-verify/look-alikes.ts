import type { Lexer } from '../1-scan/lexer';
import { SPELLINGS } from '../1-scan/spellings';
import { Finder } from '../core/finder';
import type { Settings } from '../core/options';
import type { Range } from '../core/ranges';
import { oneOf } from '../core/search';

/** Text that reads like a directive, whether or not it stands in a comment. */
export class LookAlike implements Range {
  constructor(
    private readonly text: string,
    readonly start: number,
    readonly end: number,
    /** `single` stands for a name or a tag that is off, and `value` for an `#echo`. */
    readonly role: 'open' | 'branch' | 'close' | 'single' | 'value',
    readonly family: string,
    /** Blanks stand where a directive has none. */
    readonly isSpaced: boolean,
  ) {}

  /** Where its comment seems to begin; its own start if no opener stands before it. */
  get opener(): number {
    const { text, start } = this;
    const lead = /[^\r\n]*$/.exec(text.slice(Math.max(0, start - 80), start))![0];
    return start - (OPENER.exec(lead)?.[0].length ?? 0);
  }
}

/** What starts a comment in some language. Some are told from operators and quotes by starting their line. */
const OPENER =
  /(?:\{?\/\*+!?|(?<!:)\/\/+[!-]?|<!-*|\{\{!-*|<%(?:#|--)|[{<]#|\([*]|\{-|@\*|(?<![^\s>])#+(?=[ \t])|(?<=\s)--|(?<=^[ \t]*)(?:--+|;+|%+|::|!|'(?= )|rem(?= )))[ \t\xa0]*$/i;

const patterns = new WeakMap<Lexer, Finder>();

function patternFor(lexer: Lexer, { directives, tags }: Settings): Finder {
  const isOff = ([, setting]: [string, unknown]): boolean => setting !== true;
  const [names, offTags] = [directives, tags].map((settings) =>
    oneOf([...settings].filter(isOff).map(([name]) => name)),
  );
  const words = String.raw`if(?:n?def)?|el(?:se[ \t]?)?if(?:n?def)?|else|end[ \t]?if|(?:end)?exclude|echo`;
  return new Finder(
    String.raw`${oneOf(lexer.prefixes)}([ \t]*)(?:(${words})(?!\w|-\w)|${names}(?:[-_](?:start|begin|end)\b|(?![\w-])))|\[[ \t]*(/?)[ \t]*(${offTags})[ \t]*(/?)[ \t]*\]|(${lexer.markers?.pattern ?? '(?!)'})`,
    lexer.starts,
  );
}

/** Finds the look-alikes of a text by their looks alone, the real directives among them. */
export function lookAlikesIn(text: string, lexer: Lexer, settings: Settings): LookAlike[] {
  const found: LookAlike[] = [];
  if (!patterns.has(lexer)) patterns.set(lexer, patternFor(lexer, settings));
  const pattern = patterns.get(lexer)!;
  for (let end = 0, match; (match = pattern.find(text, end));) {
    const { 0: written, 1: blanks, 2: word, 3: closes, 4: tag, 5: isLine, 6: marker, index: start } = match;
    end = start + written.length;
    if (tag !== undefined && !settings.tags.has(tag)) continue;
    const name = word?.toLowerCase().replace(/\s/, '');
    const spelling =
      name === undefined
        ? marker === undefined
          ? undefined
          : lexer.markers!.spellings.find(([words]) => words.toLowerCase() === marker.toLowerCase())?.[1]
        : (SPELLINGS.get(name) ?? SPELLINGS.get('elif')!);
    const role = spelling
      ? (spelling.role ?? 'value')
      : tag === undefined || isLine
        ? 'single'
        : closes
          ? 'close'
          : 'open';
    const family = spelling?.partners?.close ?? spelling?.family ?? tag ?? '';
    found.push(
      new LookAlike(
        text,
        start,
        end,
        role,
        family,
        Boolean(blanks) || (name === 'endif' && word!.length > name.length),
      ),
    );
  }
  return found;
}
