import { constants } from 'node:os';
import { relative } from 'node:path';
import { explain, FileError, isSystemError, UsageError } from '../../project/files/errors';
import { entryAt } from '../../project/files/stats';
import type { Exit } from '../../tools/run/command';
import { runInCopy, type RunReporter, type RunResult } from '../../tools/run/run';
import type { Call } from './arguments';
import { assertNoBuildAmong, loadSetup, type Setup } from './setup';
import { plural, printLine, terminal } from './terminal';

const QUIET_START_MS = 1000;
const MOST_NAMED = 5;

const say = (text: string): void => printLine(`hashif: ${text}`);

/** `hashif run`. Returns the command's exit code, or ends the process by the signal that has ended the command. */
export async function run(call: Call, setup: Setup): Promise<number> {
  const { paths, words: command, out: outputs } = call;
  assertNoBuildAmong(paths, setup);
  if (paths.length > 0 || command.length === 0 || command[0] === '') {
    const example = paths.length > 0 ? [...paths, ...command].join(' ') : 'npm run build';
    throw new UsageError(`Write the command behind \`--\`, as in \`hashif run -- ${example}\`.`);
  }
  const edition = editionOf(setup.name, Object.keys(call.symbols));
  // A change of the configuration's default must not switch the build under a running command.
  const reload = call.watch ? () => loadSetup({ ...call, build: setup.name }) : undefined;
  let result: RunResult | undefined;
  try {
    result = await runInCopy({ command, outputs, reload }, setup, reporterFor(edition));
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
  tell(result, edition, outputs.length > 0);
  const hasFailed = result.isMixed || (outputs.length > 0 && result.missing.length > 0);
  return hasFailed ? 1 : exitCodeOf(result.exit, command[0]!);
}

/** `-D` can make quite another edition of a build, so that is said. The values may be secrets. */
function editionOf(build: string | undefined, defined: string[]): string {
  const name = build === undefined ? 'this build' : `the build \`${build}\``;
  return defined.length === 0 ? name : `${name} with ${defined.map((symbol) => `-D ${symbol}`).join(' ')}`;
}

function reporterFor(edition: string): RunReporter {
  let isStarted = false;
  return {
    ...terminal,
    // Once the command has the terminal, a line of progress would wipe out one of its own.
    progress: (text) =>
      !isStarted && performance.now() > QUIET_START_MS && terminal.progress(text && `hashif: Copying, ${text}`),
    starting(copy) {
      isStarted = true;
      say(`Running ${edition} in ${copy}`);
    },
    updated({ count, hasChanged, succeeded }) {
      if (!succeeded) say('A file with a fault keeps its last good copy.');
      else if (hasChanged) say(`${plural(count, 'file')} brought up to date.`);
    },
    failed: say,
  };
}

function tell(
  { exit, delivered, missing, rescued, heldBack, isMixed, changedSources, left }: RunResult,
  edition: string,
  isNamed: boolean,
): void {
  if (changedSources.length > 0)
    say(`The command changed ${listOf(changedSources)} in the copy. Changes to sources are not kept.`);
  if (isMixed)
    say('The configuration changed while the command ran, so its outputs were not brought back. Run it again.');
  if (heldBack.length > 0 && !exit.wasInterrupted)
    say(`The command failed, so ${listOf(heldBack)} in the project stays as it was.`);
  if (delivered.length > 0) say(`Replaced ${listOf(delivered)} with ${edition}.`);
  for (const folder of rescued)
    say(
      `The old output had files that the command did not write. In case they are your own, they are saved in ${folder}`,
    );
  // The option `outputs` also holds for commands that build nothing, such as a linter.
  const hasWrittenElsewhere = delivered.length === 0 && left.length + changedSources.length > 0;
  for (const path of missing.filter((each) => isNamed || hasWrittenElsewhere || entryAt(each))) {
    const remark = entryAt(path) ? ` The one in the project is as it was, and may be of another build.` : '';
    const advice =
      hasWrittenElsewhere && !isNamed ? ' If it was meant to, correct `outputs`: nothing has reached the project.' : '';
    say(`The command did not write ${listOf([path])}.${remark}${advice}`);
  }
  if (exit.code === 0 && delivered.length === 0 && left.length > 0)
    say(
      `The command left ${listOf(left)} in the copy. To bring a path back to the project, name it with \`--out\` or in \`outputs\`.`,
    );
}

function listOf(paths: string[]): string {
  const names = paths.slice(0, MOST_NAMED).map((path) => relative('.', path));
  return names.join(', ') + (paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '');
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
