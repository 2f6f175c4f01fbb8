import { constants } from 'node:os';
import { explain, FileError, isSystemError, UsageError } from '../../project/files/errors';
import type { Exit } from '../../tools/run/command';
import { runInCopy, type RunResult } from '../../tools/run/run';
import type { Call } from './arguments';
import { reporterFor, say, tell } from './run-messages';
import { assertNoBuildAmong, loadSetup, type Setup } from './setup';

/** `hashif run`. Returns the command's exit code, or ends the process by the signal that has ended the command. */
export async function run(call: Call, setup: Setup): Promise<number> {
  const { paths, words: command, out: outputs } = call;
  assertNoBuildAmong(call.isBare && call.build === undefined ? command.slice(0, 1) : paths, setup);
  if (paths.length > 0 || command.length === 0 || command[0] === '') {
    const example = paths.length > 0 ? [...paths, ...command].join(' ') : 'npm run build';
    throw new UsageError(`Write the command behind \`--\`, as in \`hashif run -- ${example}\`.`);
  }
  const asked = { build: setup.name, defined: Object.keys(call.symbols), namesOutputs: outputs.length > 0 };
  // A change of the configuration's default must not switch the build under a running command.
  const reload = call.watch ? () => loadSetup({ ...call, build: setup.name }) : undefined;
  let result: RunResult | undefined;
  try {
    result = await runInCopy({ command, outputs, reload }, setup, reporterFor(asked));
  } catch (error) {
    if (!(error instanceof FileError || isSystemError(error))) throw error;
    say(explain(error));
    return 1;
  }

  if (!result) {
    say(
      'The command was not started. Mend the faults above or, if a file is not meant for hashif, name it in `exclude`.',
    );
    return 1;
  }
  tell(result, asked);
  const hasFailed = result.isMixed || (asked.namesOutputs && result.unwritten.length > 0);
  return hasFailed ? 1 : exitCodeOf(result.exit, command[0]!);
}

/** The codes for a command that cannot start are those of a shell. */
function exitCodeOf({ code, signal, error }: Exit, name: string): number {
  if (error?.code === 'ENOENT') {
    say(
      `There is no command \`${name}\`, on the PATH or in node_modules/.bin. For a variable, a pipe or \`&&\`, write \`-- sh -c '…'\`.`,
    );
    return 127;
  }
  if (error) {
    say(`\`${name}\` cannot be started: ${error.code === 'EACCES' ? 'it is not executable' : error.message}.`);
    return 126;
  }
  if (!signal) return code!;
  process.kill(process.pid, signal);
  // We are still here after a signal that Node ignores, such as SIGPIPE.
  return 128 + constants.signals[signal];
}
