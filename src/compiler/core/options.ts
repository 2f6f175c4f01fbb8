import { CODES } from './codes';
import { type Diagnostic, HashifError } from './diagnostics';
import { didYouMean } from './suggest';

/** Returns on, off, or source text to put in the directive's place. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- users know the types of their own symbols
export type DirectiveFunction = (text: string, symbols: Record<string, any>) => boolean | string;

/** A block between two comments that begin with a user's own words. */
export interface Marker {
  start: string;
  end: string;
  /** When the block stays: a condition, or a function of the text behind `start` and the symbols. */
  when: string | boolean | ((...values: Parameters<DirectiveFunction>) => unknown);
}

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
  /** Blocks that are fenced with other words than `#if` and `#endif`. */
  markers?: Marker[];
  /** One more prefix of hidden code, such as `'// # '`. */
  uncomment?: string;
  /** Lets plugins process files under `node_modules`: all, or those of the named packages. */
  nodeModules?: boolean | string[];
  /** Reports each decision as an `info` diagnostic. */
  verbose?: boolean;
  /** Diagnostic code → its severity, or `off`. */
  rules?: Record<string, 'off' | 'warning' | 'error'>;
  /** Extension → the known extension to read it as: `{ '.tpl': '.html' }`. */
  languages?: Record<string, string>;
  /** Also applies conditionals that stand alone on their lines inside a template literal. */
  templates?: boolean;
  /** Blanks the text that a build removes in the `sourcesContent` of source maps. */
  redact?: boolean;
  /** Receives each warning and info. Default: print to stderr. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** Options that have been checked and given their defaults. */
export interface Settings extends Required<
  Omit<Options, 'directives' | 'tags' | 'rules' | 'uncomment' | 'onDiagnostic'>
> {
  /** By name in lower case. */
  directives: ReadonlyMap<string, boolean | DirectiveFunction>;
  tags: ReadonlyMap<string, boolean | string>;
  rules: ReadonlyMap<string, 'off' | 'warning' | 'error'>;
  uncomment: string | undefined;
  onDiagnostic: Options['onDiagnostic'];
  /** Only where the configuration has `builds`. */
  allBuilds?: AllBuilds;
}

/** What the builds of a configuration have in common. */
export interface AllBuilds {
  anyDefines(symbol: string): boolean;
  /** The symbols that no build defines, and that the user has been warned of. */
  reportedSymbols: Set<string>;
}

/** What an option must be, in words, and the test for it. */
export type Validator = readonly [expected: string, accepts: (value: unknown) => boolean];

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

export const BOOLEAN: Validator = ['true or false', (value) => typeof value === 'boolean'];
export const TEXT: Validator = ['a string that is not empty', isText];
const SWITCH_OR_LIST: Validator = [
  'true, false or a list of names',
  (value) => typeof value === 'boolean' || isList(value),
];

function isMarker(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const { start, end, when, ...others } = value;
  const areWords = [start, end].every((words) => typeof words === 'string' && /[^\s/*:!-]/.test(words));
  const decides = isText(when) || typeof when === 'boolean' || typeof when === 'function';
  return areWords && start !== end && decides && Object.keys(others).length === 0;
}

const LEVELS = ['off', 'warning', 'error'];

const OPTIONS: Record<keyof Options, Validator> = {
  symbols: ['an object of names and values', isRecord],
  directives: [
    'an object whose values are true, false or functions',
    (value) => recordOf(value, ['boolean', 'function', 'undefined']),
  ],
  strict: BOOLEAN,
  env: SWITCH_OR_LIST,
  prefixes: ['a list of one or more strings, such as ["#"]', (value) => isList(value) && value.length > 0],
  tags: ['an object whose values are true, false or strings', (value) => recordOf(value, ['boolean', 'string'])],
  markers: [
    'a list of `{ start, end, when }`: two different words, and a condition or a function',
    (value) => Array.isArray(value) && value.every(isMarker),
  ],
  uncomment: TEXT,
  nodeModules: SWITCH_OR_LIST,
  verbose: BOOLEAN,
  rules: [
    'an object whose values are "off", "warning" or "error"',
    (value) => recordOf(value, ['string']) && Object.values(value as object).every((level) => LEVELS.includes(level)),
  ],
  languages: ['an object of extensions, such as { ".tpl": ".html" }', (value) => recordOf(value, ['string'])],
  templates: BOOLEAN,
  redact: BOOLEAN,
  onDiagnostic: ['a function', (value) => typeof value === 'function'],
};

/** Leaves out the options that only some hosts take. */
export function commonOptionsOf(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(OPTIONS, name)));
}

/** Checks the common options, and those that a host adds with `hostOptions`. */
export function resolveOptions(options: Options = {}, hostOptions: Record<string, Validator> = {}): Settings {
  validate(options, hostOptions);
  for (const code of Object.keys(options.rules ?? {})) assertCode(code);
  return {
    symbols: options.symbols ?? {},
    directives: mapOf(options.directives, ([name, value]) => [name.toLowerCase(), value ?? false]),
    strict: options.strict ?? false,
    env: options.env ?? [],
    prefixes: options.prefixes ?? ['#', '#!'],
    tags: mapOf(options.tags, ([name, value]) => [name.trim(), value]),
    markers: options.markers ?? [],
    uncomment: options.uncomment,
    nodeModules: options.nodeModules ?? false,
    verbose: options.verbose ?? false,
    rules: mapOf(options.rules, (entry) => entry),
    languages: options.languages ?? {},
    templates: options.templates ?? false,
    redact: options.redact ?? false,
    onDiagnostic: options.onDiagnostic,
  };
}

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

function mapOf<T, U>(
  record: Record<string, T> | undefined,
  change: (entry: [string, T]) => [string, U],
): ReadonlyMap<string, U> {
  return record ? new Map(Object.entries(record).map(change)) : NONE;
}

function validate(options: unknown, hostOptions: Record<string, Validator>): void {
  if (!isRecord(options)) throw new HashifError('invalid-option', 'The options of hashif must be an object.');
  for (const name of Object.keys(options)) {
    const value = options[name];
    const known: Record<string, Validator> = Object.hasOwn(hostOptions, name) ? hostOptions : OPTIONS;
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys({ ...OPTIONS, ...hostOptions });
      const advice =
        didYouMean(name, names) || ` The options are ${names.join(', ')}; names for conditions go in \`symbols\`.`;
      throw new HashifError('invalid-option', `hashif has no option \`${name}\`.${advice}`);
    }
    const [expected, accepts] = known[name]!;
    if (value !== undefined && !accepts(value)) {
      throw new HashifError('invalid-option', `The hashif option \`${name}\` must be ${expected}.`);
    }
  }
}

function assertCode(code: string): void {
  const codes: readonly string[] = Object.values(CODES).flat();
  if (codes.includes(code) || /^TS\d+$/.test(code)) return;
  const advice = didYouMean(code, codes) || ' See docs/diagnostics.md for the codes.';
  throw new HashifError('invalid-option', `The hashif option \`rules\` names \`${code}\`, which is no code.${advice}`);
}
