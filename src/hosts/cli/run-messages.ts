import { basename, dirname, join, relative } from 'node:path';
import { DAYS_KEPT } from '../../project/copy/housekeeping';
import { slashed } from '../../project/files/paths';
import type { RunReporter, RunResult } from '../../tools/run/run';
import { plural, printLine, terminal } from './terminal';

const QUIET_START_MS = 1000;
const MOST_NAMED = 5;

export const say = (text: string): void => printLine(`hashif: ${text}`);

/** How a call has asked for a run. */
export interface Asked {
  build: string | undefined;
  /** The symbols of `-D`. */
  defined: string[];
  /** It has `--out`. */
  namesOutputs: boolean;
}

/** `-D` can make quite another edition of a build, so that is said. The values may be secrets. */
function editionOf({ build, defined }: Asked): string {
  const name = build === undefined ? 'this build' : `the build \`${build}\``;
  return defined.length === 0 ? name : `${name} with ${defined.map((symbol) => `-D ${symbol}`).join(' ')}`;
}

export function reporterFor(asked: Asked): RunReporter {
  let isStarted = false;
  return {
    ...terminal,
    // Once the command has the terminal, a line of progress would wipe out one of its own.
    progress: (text) =>
      !isStarted && performance.now() > QUIET_START_MS && terminal.progress(text && `hashif: Copying, ${text}`),
    starting(copy) {
      isStarted = true;
      say(`Running ${editionOf(asked)} in ${copy}`);
    },
    updated({ count, hasChanged, succeeded }) {
      if (!succeeded) say('A file with a fault keeps its last good copy.');
      else if (hasChanged) say(`${plural(count, 'file')} brought up to date.`);
    },
    failed: say,
    saved(files, folder) {
      say(
        `The old output has files that no run has delivered, or that have been edited since: ${listOf(files)}. ` +
          `In case they are your own, they are kept for ${DAYS_KEPT} days, and are saved in ${folder}`,
      );
    },
    wrotePackages({ rewritten, outside, generated }) {
      if (outside.length > 0)
        say(
          `${listOf(outside)} changed while the command ran. That package is linked in from outside the project, so all builds share it, and it may now hold this build's code.`,
        );
      if (rewritten.length > 0)
        say(
          `${listOf(rewritten)} changed while the command ran. Installed files are hard links, so the project's changed too, and may now hold this build's code. ` +
            'Install the package again. From now on each copy gets a file of its own there.',
        );
      if (generated.length > 0)
        say(
          `The command wrote ${listOf(generated)} among the packages of the copy. That stays for the later commands of this build, and does not reach the project.`,
        );
    },
  };
}

export function tell(result: RunResult, asked: Asked): void {
  const { exit, delivered, displaced, unwritten, heldBack, isMixed, changedSources, left, leftBehind } = result;
  if (changedSources.length > 0)
    say(`The command changed ${listOf(changedSources)} in the copy. Changes to sources are not kept.`);
  if (isMixed)
    say('The configuration changed while the command ran, so its outputs were not brought back. Run it again.');
  if (heldBack.length > 0) say(`The command failed, so ${listOf(heldBack)} in the project stays as it was.`);
  for (const { path, namedBy } of leftBehind.slice(0, MOST_NAMED))
    say(
      `${namedBy === undefined ? 'The command' : nameOf(namedBy)} refers to ${nameOf(path)}, which git ignores, so the copy lacks it. ` +
        'If the command needs it, let the command make it. If it is the same in every build, name it in the option `carry`.',
    );

  if (delivered.length > 0) say(`Replaced ${listOf(delivered)} with ${editionOf(asked)}.`);
  if (displaced.length > 0) say(aboutDisplaced(displaced, asked));
  const hasLeftOthers = exit.code === 0 && delivered.length === 0 && left.length > 0;
  // `outputs` also holds for tests and linters. That one was not written is news only if this command was meant to write it.
  for (const { path, isInProject, isUsuallyWritten } of unwritten) {
    const remark = isInProject ? ' The one in the project is as it was, and may be of another build.' : '';
    if (asked.namesOutputs || isUsuallyWritten) say(`The command did not write ${nameOf(path)}.${remark}`);
  }
  if (hasLeftOthers)
    say(
      `The command left ${listOf(left)} in the copy. Nothing has reached the project. To bring a path back, name it with \`--out\` or in \`outputs\`.`,
    );
}

function aboutDisplaced(folders: string[], { build = '' }: Asked): string {
  const [folder] = folders as [string];
  const outputOf = (name: string): string => slashed(nameOf(join(dirname(folder), name)));
  return (
    `An output is replaced whole, so ${listOf(folders)} ${folders.length === 1 ? 'is' : 'are'} gone. To keep several builds, give each its own output: ` +
    `\`builds: { ${[basename(folder), build].map((name) => `${name}: { outputs: ['${outputOf(name)}'] }`).join(', ')} }\`, or \`--out ${outputOf(build)}\`.`
  );
}

function nameOf(path: string): string {
  return relative('.', path);
}

function listOf(paths: string[]): string {
  const names = paths.slice(0, MOST_NAMED).map(nameOf);
  return names.join(', ') + (paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '');
}
