import { buffer } from 'node:stream/consumers';
import { UNNAMED } from '../../compiler/1-scan/languages';
import { UsageError } from '../../project/files/errors';
import { ignoredIn } from '../../project/files/ignored';
import type { Input } from '../../project/files/input';
import { listFiles, type ListingOptions } from '../../project/files/listing';
import type { Call } from './arguments';
import { terminal } from './terminal';

/** The files that a call names, those in its folders, or else stdin. */
export async function inputsOf(
  { paths, filename }: Pick<Call, 'paths' | 'filename'>,
  options: ListingOptions = {},
): Promise<Input[]> {
  if (paths.length === 0 || (paths.length === 1 && paths[0] === '-')) {
    if (paths.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file or a folder, or pipe text in.');
    const bytes = await buffer(process.stdin);
    return [{ path: filename ?? UNNAMED, read: () => bytes }];
  }
  if (filename !== undefined)
    throw new UsageError('`--filename` names the text on stdin, so it does not go with a path.');
  return listFiles(paths, options, terminal);
}

/** The inputs of a command that looks at a project: without what git ignores, and with no path the working directory. */
export async function sourcesOf(call: Pick<Call, 'paths' | 'filename'>): Promise<Input[]> {
  const mayBePiped = call.paths.length === 0 && !call.filename;
  const inputs = mayBePiped && process.stdin.isTTY ? [] : await inputsOf(call, { skippedIn: ignoredIn });
  // In CI, stdin is there and empty. To check that would always pass.
  return mayBePiped && !inputs[0]?.read().length ? inputsOf({ paths: ['.'] }, { skippedIn: ignoredIn }) : inputs;
}
