import { type Diagnostic, HashifError } from './diagnostics';
import { didYouMean } from './suggest';

/** Returns on, off, or source text to put in the directive's place. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- users know the types of their own symbols
export type DirectiveFunction = (text: string, symbols: Record<string, any>) => boolean | string;

export interface Options {
  /** Names that conditions see. */
  symbols?: Record<string, unknown>;
  /** One-line directives such as `debug`: on keeps their code, off removes it. */
  directives?: Record<string, boolean | DirectiveFunction | undefined>;
  /** Makes errors of unknown symbols and of all warnings. */
  strict?: boolean;
  /** Environment variables that become symbols: names, patterns such as `VITE_*`, or `true` for all. */
  env?: boolean | string[];
  /** What a directive starts with. Default: `['#', '#!']`. */
  prefixes?: string[];
  /** For `[TAG/]` and `[TAG]`…`[/TAG]`: `false` removes, `true` keeps, a string replaces. */
  tags?: Record<string, boolean | string>;
  /** One more prefix of hidden code, such as `'// # '`. */
  uncomment?: string;
  /** Lets plugins process files under `node_modules`: all, or those of the named packages. */
  nodeModules?: boolean | string[];
  /** Reports each decision as an `info` diagnostic. */
  verbose?: boolean;
  /** Receives each warning and info. Default: print to stderr. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** Options that have been checked and given their defaults. */
export interface Settings extends Required<Omit<Options, 'directives' | 'tags' | 'uncomment' | 'onDiagnostic'>> {
  /** By name in lower case. */
  directives: ReadonlyMap<string, boolean | DirectiveFunction>;
  tags: ReadonlyMap<string, boolean | string>;
  uncomment: string | undefined;
  onDiagnostic: Options['onDiagnostic'];
}

/** What an option must be, in words, and the test for it. */
export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    Object.prototype.toString.call(value) === '[object Object]' ||
    (value as Record<symbol, unknown>)?.[Symbol.toStringTag] === 'Module'
  );
}

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const isList = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
const recordOf = (value: unknown, types: string[]): boolean =>
  isRecord(value) && Object.values(value).every((entry) => types.includes(typeof entry));

export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
export const TEXT: Rule = ['a string that is not empty', isText];
const SWITCH_OR_LIST: Rule = ['true, false or a list of names', (value) => typeof value === 'boolean' || isList(value)];

const RULES: Record<keyof Options, Rule> = {
  symbols: ['an object of names and values', isRecord],
  directives: [
    'an object whose values are true, false or functions',
    (value) => recordOf(value, ['boolean', 'function', 'undefined']),
  ],
  strict: BOOLEAN,
  env: SWITCH_OR_LIST,
  prefixes: ['a list of one or more strings, such as ["#"]', (value) => isList(value) && value.length > 0],
  tags: ['an object whose values are true, false or strings', (value) => recordOf(value, ['boolean', 'string'])],
  uncomment: TEXT,
  nodeModules: SWITCH_OR_LIST,
  verbose: BOOLEAN,
  onDiagnostic: ['a function', (value) => typeof value === 'function'],
};

/** Checks the common options, and those that a host adds with `hostRules`. */
export function resolveOptions(options: Options = {}, hostRules: Record<string, Rule> = {}): Settings {
  validate(options, { ...RULES, ...hostRules });
  const directives = Object.entries(options.directives ?? {});
  return {
    symbols: options.symbols ?? {},
    directives: new Map(directives.map(([name, value]) => [name.toLowerCase(), value ?? false])),
    strict: options.strict ?? false,
    env: options.env ?? [],
    prefixes: options.prefixes ?? ['#', '#!'],
    tags: new Map(Object.entries(options.tags ?? {})),
    uncomment: options.uncomment,
    nodeModules: options.nodeModules ?? false,
    verbose: options.verbose ?? false,
    onDiagnostic: options.onDiagnostic,
  };
}

function validate(options: unknown, rules: Record<string, Rule>): void {
  if (!isRecord(options)) throw new HashifError('invalid-option', 'The options of hashif must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const names = Object.keys(rules);
      const advice =
        didYouMean(name, names) || ` The options are ${names.join(', ')}; names for conditions go in \`symbols\`.`;
      throw new HashifError('invalid-option', `hashif has no option \`${name}\`.${advice}`);
    }
    const [expected, accepts] = rules[name]!;
    if (value !== undefined && !accepts(value)) {
      throw new HashifError('invalid-option', `The hashif option \`${name}\` must be ${expected}.`);
    }
  }
}
