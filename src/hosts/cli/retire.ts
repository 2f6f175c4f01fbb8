import { createTwoFilesPatch } from 'diff';
import { encode } from '../../project/files/encoding';
import { ignoredIn } from '../../project/files/git';
import { writeIfChanged } from '../../project/files/write';
import { retireSymbols } from '../../tools/retire/retire';
import { type Call, UsageError } from './arguments';
import { decodeInput, inputsOf, isCovered } from './inputs';
import type { Setup } from './setup';
import { eachInput, plural } from './terminal';

/** `hashif retire`. A file that is refused stays as it is, and the others go ahead. */
export async function retire(call: Call, { context, project }: Setup): Promise<boolean> {
  if (Object.keys(call.symbols).length === 0)
    throw new UsageError('Name the symbols to retire, as in `-D NAME`, `-D NAME=false` or `-U NAME`.');
  const inputs = (await inputsOf(call, ignoredIn)).filter((input) => isCovered(input, project));
  const isPiped = inputs.some(({ relative }) => relative === undefined);
  if (isPiped && inputs[0]!.read().length === 0) throw new UsageError('Name a file or a folder, or pipe text in.');
  let changed = 0;
  const succeeded = eachInput(inputs, (input) => {
    const decoded = decodeInput(input, input.read(), context.settings);
    if (!decoded) return;
    const { source, encoding } = decoded;
    const { text } = retireSymbols(source, call.symbols, context);
    if (text !== source.text) changed++;
    const name = input.path.replaceAll('\\', '/');
    const diff = (): string =>
      createTwoFilesPatch(`a/${name}`, `b/${name}`, source.text, text, undefined, undefined, { context: 3 }).replace(
        /^=+\n/,
        '',
      );
    if (call['dry-run'])
      process.stdout.write(text === source.text ? '' : encode(diff(), encoding === 'latin1' ? encoding : 'utf8'));
    else if (isPiped) process.stdout.write(encode(text, encoding));
    else writeIfChanged(input.path, encode(text, encoding));
  });
  if (!isPiped)
    process.stderr.write(
      `${plural(changed, 'file')} of ${inputs.length} ${call['dry-run'] ? 'would change' : 'changed'}.\n`,
    );
  return succeeded;
}
