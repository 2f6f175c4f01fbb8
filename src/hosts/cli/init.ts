import { relative } from 'node:path';
import { UsageError } from '../../project/files/errors';
import { type Initiation, initiationOf } from '../../tools/init/init';
import type { Call } from './arguments';
import type { Setup } from './setup';

const DEBUG = "directives: { debug: process.env.NODE_ENV === 'development' },";

/** `hashif init` */
export async function init(call: Call, { project }: Setup): Promise<boolean> {
  const isDryRun = call['dry-run'] === true;
  if (
    call.build !== undefined ||
    Object.keys(call.symbols).length > 0 ||
    call.config !== undefined ||
    call['no-config']
  )
    throw new UsageError('`hashif init` takes only the names of builds and `--dry-run`, as in `hashif init free pro`.');
  const initiation = initiationOf(process.cwd(), call.paths, project.config);
  if (!isDryRun) initiation.carryOut();

  const existing = project.config && `Kept ${relative('.', project.config.path)}, which was there already.`;
  const paragraphs = [existing, ...changesOf(initiation, isDryRun), ...(isDryRun ? [] : nextStepsOf(initiation))];
  const gaps = initiation.gaps.map((gap) => `Still to do: ${gap}`);
  process.stdout.write(`${[...paragraphs, ...gaps].filter(Boolean).join('\n\n')}\n`);
  return true;
}

function changesOf(
  { configuration, scripts, keptScripts }: Initiation,
  isDryRun: boolean,
): (string | undefined | false)[] {
  const added = Array.from(scripts, ([name, script]) => `${JSON.stringify(name)}: ${JSON.stringify(script)}`);
  return [
    configuration &&
      (isDryRun
        ? `Would write ${configuration.name}:\n${indented(configuration.text.trimEnd().split('\n'))}`
        : `Wrote ${configuration.name}.`),
    added.length > 0 && `${isDryRun ? 'Would add' : 'Added'} to the scripts in package.json:\n${indented(added)}`,
    keptScripts.length > 0 && `Kept the scripts that were there already: ${keptScripts.join(', ')}.`,
  ];
}

function nextStepsOf({ example: { command, symbol }, pluginLines, linterLine, throughRun }: Initiation): string[] {
  const gate = symbol === undefined ? '`// #if SYMBOL`' : `\`// #if ${symbol}\``;
  const commands = indented(throughRun.length > 0 ? throughRun : ['hashif run --watch -- COMMAND']);
  return [
    `Put the code of one build between ${gate} and \`// #endif\`, and build it with \`${command}\`. ` +
      `Ship only what these scripts make: a plain build reads all branches.`,
    `Code under \`// #debug\` ships until you turn it off. To keep it only in development, add this to the configuration:\n${indented([DEBUG])}`,
    pluginLines.length > 0
      ? `Your dev server and your tests read all branches too, until they get the plugin:\n${indented(pluginLines.join('\n').split('\n'))}\nOr leave them as they are, and start them through hashif:\n${commands}`
      : `Start a dev server or tests in the same way:\n${commands}`,
    ...(linterLine ? [`So that ESLint sees each build:\n${indented([linterLine])}`] : []),
  ];
}

function indented(lines: string[]): string {
  return lines.map((line) => line && `  ${line}`).join('\n');
}
