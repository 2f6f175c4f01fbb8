import { UsageError } from '../../project/files/errors';
import { ignoredIn } from '../../project/files/ignored';
import { retireInProject } from '../../tools/retire/retire-project';
import type { Call } from './arguments';
import { inputsOf } from './inputs';
import { buildsOf, type Setup } from './setup';
import { plural, printLine, printResult, terminal } from './terminal';

/** `hashif retire` */
export async function retire(call: Call, setup: Setup): Promise<boolean> {
  const { symbols, 'dry-run': isDryRun = false } = call;
  if (Object.keys(symbols).length === 0)
    throw new UsageError('Name the symbols to retire, as in `-D NAME`, `-D NAME=false` or `-U NAME`.');
  const inputs = await inputsOf(call, { skippedIn: ignoredIn });
  const isPiped = inputs.some(({ relative }) => relative === undefined);
  if (isPiped && inputs[0]!.read().length === 0) throw new UsageError('Name a file or a folder, or pipe text in.');

  const retirement = { symbols, isDryRun, print: printResult };
  const { files, changed, succeeded } = retireInProject(inputs, retirement, buildsOf(call, setup), terminal);
  if (!isPiped) printLine(`${plural(changed, 'file')} of ${files} ${isDryRun ? 'would change' : 'changed'}.`);
  return succeeded;
}
