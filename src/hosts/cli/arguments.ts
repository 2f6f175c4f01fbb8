import { parseArgs } from 'node:util';
import { didYouMean } from '../../compiler/core/suggest';
import { UsageError } from '../../project/files/errors';
import { type Command, commandOf, type Token, topicOf } from './command';

export interface Call {
  command: Command;
  paths: string[];
  symbols: Record<string, unknown>;
  config?: string;
  'no-config'?: boolean;
  build?: string;
  redact?: boolean;
  watch?: boolean;
  filename?: string;
  output?: string;
  'out-file'?: string;
  'out-dir'?: string;
  'in-place'?: boolean;
  'source-map'?: boolean;
  configurations?: string;
  json?: boolean;
  format?: string;
  'min-verified'?: string;
  src: string[];
  out: string[];
  /** For `run`, the command and its arguments. */
  words: string[];
  /** No `--` stood before them. */
  isBare?: boolean;
  'dry-run'?: boolean;
  types?: boolean;
  project?: string;
  help?: boolean;
  version?: boolean;
}

interface Flag {
  type: 'string' | 'boolean';
  short?: string;
  /** Default: all. */
  commands?: Command[];
}

const FLAGS: Record<string, Flag> = {
  define: { type: 'string', short: 'D' },
  macro: { type: 'string', short: 'm' },
  config: { type: 'string' },
  'no-config': { type: 'boolean' },
  build: { type: 'string' },
  redact: { type: 'boolean', commands: ['build'] },
  watch: { type: 'boolean', short: 'w', commands: ['build', 'run'] },
  out: { type: 'string', commands: ['run'] },
  filename: { type: 'string', commands: ['build', 'check', 'symbols', 'audit', 'retire'] },
  output: { type: 'string', commands: ['build'] },
  'out-file': { type: 'string', short: 'o', commands: ['build'] },
  'out-dir': { type: 'string', commands: ['build'] },
  'in-place': { type: 'boolean', commands: ['build'] },
  'source-map': { type: 'boolean', commands: ['build'] },
  configurations: { type: 'string', commands: ['check'] },
  json: { type: 'boolean', commands: ['check', 'symbols', 'audit'] },
  format: { type: 'string', commands: ['check', 'audit'] },
  types: { type: 'boolean', commands: ['check'] },
  project: { type: 'string', short: 'p', commands: ['check'] },
  'min-verified': { type: 'string', commands: ['audit'] },
  src: { type: 'string', commands: ['audit'] },
  undefine: { type: 'string', short: 'U', commands: ['retire'] },
  'dry-run': { type: 'boolean', commands: ['retire', 'init'] },
  stdio: { type: 'boolean', commands: ['lsp'] },
  // Some editors add this by themselves.
  clientProcessId: { type: 'string', commands: ['lsp'] },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
};

function takes(command: Command, flag: string): boolean {
  return !Object.hasOwn(FLAGS, flag) || FLAGS[flag]!.commands?.includes(command) !== false;
}

/** `onCommand` is told the command as soon as it is known, for the advice behind a fault in the rest of the call. */
export function parseCall(argv: string[], onCommand: (command: Command) => void): Call {
  const { tokens, positionals } = parseArgs({ args: argv, options: FLAGS, strict: false, tokens: true });
  const command = commandOf(tokens, takes);
  if (command === 'help')
    return { command: topicOf(positionals[1]), help: true, paths: [], symbols: {}, src: [], out: [], words: [] };
  onCommand(command);
  const start = command === 'run' ? startOfBareCommand(tokens, argv) : undefined;
  if (start !== undefined) return { ...parseCall(argv.toSpliced(start, 0, '--'), onCommand), isBare: true };
  const values: Record<string, string | boolean> = {};
  const definitions: [string, unknown][] = [];

  const paths: string[] = [];
  const src: string[] = [];
  const out: string[] = [];
  const words: string[] = [];
  let list = paths;

  for (const token of tokens) {
    if (token.kind === 'positional') list.push(token.value);
    if (token.kind === 'option-terminator' && command === 'run') list = words;
    if (token.kind !== 'option') continue;
    // `--src` takes all paths up to the next flag.
    list = token.name === 'src' ? src : paths;
    const { name, rawName, value, inlineValue } = token;
    const flag = Object.hasOwn(FLAGS, name) ? FLAGS[name] : undefined;
    if (!flag)
      throw new UsageError(
        `There is no option \`${rawName}\`.${didYouMean(
          rawName,
          Object.keys(FLAGS)
            .filter((known) => takes(command, known))
            .map((known) => `--${known}`),
        )}`,
      );
    if (!takes(command, name))
      throw new UsageError(
        `\`${rawName}\` does not go with ${command === 'build' ? 'a build' : `\`hashif ${command}\``}.`,
      );
    if (flag.type === 'boolean' && value !== undefined) throw new UsageError(`\`${rawName}\` takes no value.`);
    if (flag.type === 'string' && (!value || (!inlineValue && value.startsWith('-'))))
      throw new UsageError(`\`${rawName}\` needs a value.`);
    if (name === 'define' || name === 'macro') definitions.push(definitionOf(value!));
    else if (name === 'undefine') definitions.push([value!, undefined]);
    else if (name === 'src') src.push(value!);
    else if (name === 'out') out.push(value!);
    else values[name] = value ?? true;
  }
  return {
    ...values,
    command,
    paths: paths.slice(command === 'build' ? 0 : 1),
    src,
    out,
    words,
    symbols: Object.fromEntries(definitions),
  };
}

/**
 * Yarn 1 and PowerShell take a `--` away. Without one, the command of `run` begins at the first word that is no flag. That is
 * refused if a flag of ours follows, since it could be meant for either of us.
 */
function startOfBareCommand(tokens: Token[], argv: string[]): number | undefined {
  const end = tokens.findIndex(({ kind }) => kind === 'option-terminator');
  const before = end < 0 ? tokens : tokens.slice(0, end);
  const first = before.filter(({ kind }) => kind === 'positional')[1];
  const flags = before
    .filter((token) => token.kind === 'option')
    .filter(({ index }) => index > (first?.index ?? Infinity));
  const isFollowedByDashes = first === before.at(-1) && end >= 0 && end < tokens.length - 1;
  if (!first || isFollowedByDashes || flags.some(({ name }) => name === 'help')) return undefined;
  const ours = flags.find(({ name }) => Object.hasOwn(FLAGS, name) && takes('run', name));
  if (!ours) return first.index;
  throw new UsageError(
    `\`${ours.rawName}\` could be meant for hashif or for \`${argv[first.index]}\`. Write hashif's flags first, and then \`--\` and the command. ` +
      "Yarn 1 takes one `--` away, so write two. In PowerShell, write `'--'`.",
  );
}

function definitionOf(text: string): [string, unknown] {
  const [, name, value] = /^([^=\s]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (name === undefined) throw new UsageError(`\`${text}\` is not of the form NAME or NAME=value.`);
  if (process.platform === 'win32' && (name.startsWith("'") || /^'.*'$/.test(value ?? '')))
    throw new UsageError(`cmd does not take the single quotes away from \`${text}\`. Write double quotes.`);
  if (value === undefined) return [name, true];
  try {
    return [name, JSON.parse(value)];
  } catch {
    return [name, value];
  }
}
