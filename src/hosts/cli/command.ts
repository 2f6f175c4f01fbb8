import { existsSync } from 'node:fs';
import type { parseArgs } from 'node:util';
import { didYouMean } from '../../compiler/core/suggest';
import { UsageError } from '../../project/files/errors';
import { isFile } from '../../project/files/stats';

// The first word of a call is a command or a path. Some commands came later than paths, so where a file or a folder has
// the name of one of those, a call that makes sense for the path still means the path.

export const NAMED_COMMANDS = ['init', 'run', 'check', 'audit', 'retire', 'symbols', 'lsp'] as const;

/** `build` is the call without a command, which applies the directives to files. */
export type Command = (typeof NAMED_COMMANDS)[number] | 'build';

export type Token = NonNullable<ReturnType<typeof parseArgs>['tokens']>[number];

/** Whether a command takes a flag. */
type Takes = (command: Command, flag: string) => boolean;

export function commandOf(tokens: Token[], takes: Takes): Command | 'help' {
  const words = tokens.filter((token) => token.kind === 'positional');
  const flags = tokens.flatMap((token) => (token.kind === 'option' ? token.name : []));
  const [first] = words;
  if (!first) return 'build';
  if (first.value === 'run')
    return isRunCommand(
      tokens,
      first,
      flags.every((flag) => takes('run', flag)),
    )
      ? 'run'
      : 'build';

  const command = [...NAMED_COMMANDS, 'help' as const].find((name) => name === first.value);
  if (command === undefined) return assertNoSlip(first.value);
  const hasTarget = flags.includes('out-dir') || flags.includes('in-place');
  const isCallOnPaths =
    flags.every((flag) => takes('build', flag) && flag !== 'help') &&
    (hasTarget ? words.every(({ value }) => existsSync(value)) : words.length === 1 && isFile(first.value));
  return ['init', 'lsp', 'help'].includes(command) && isCallOnPaths ? 'build' : command;
}

/** Where something is named `run`, the word means the command only with `--` and a command behind it. */
function isRunCommand(tokens: Token[], word: Token, hasItsFlags: boolean): boolean {
  const terminator = tokens.find(({ kind }) => kind === 'option-terminator');
  if (terminator && terminator.index < word.index) return false;
  const asksForHelp = tokens.some((token) => token.kind === 'option' && token.name === 'help');
  return !existsSync('run') || asksForHelp || (terminator !== undefined && terminator !== tokens.at(-1) && hasItsFlags);
}

/** A plain word that is no file was most likely meant as a command. */
function assertNoSlip(word: string): 'build' {
  if (!/^[a-z]+$/i.test(word) || existsSync(word)) return 'build';
  throw new UsageError(`There is no command, file or folder \`${word}\`.${adviceOn(word)}`);
}

/** The command that `hashif help WORD` asks about. */
export function topicOf(word: string | undefined): Command {
  const topic = word === undefined || word === 'help' ? 'build' : NAMED_COMMANDS.find((name) => name === word);
  if (topic) return topic;
  throw new UsageError(`There is no command \`${word}\`.${adviceOn(word!)}`);
}

function adviceOn(word: string): string {
  if (word === 'build') return ' To build one edition of a project, write `hashif run --build NAME -- npm run build`.';
  return didYouMean(word, [...NAMED_COMMANDS, 'help']) || ` The commands are ${NAMED_COMMANDS.join(', ')} and help.`;
}
