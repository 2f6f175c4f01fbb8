import { createTwoFilesPatch } from 'diff';
import { type Build, isCovered } from '../../project/config/build';
import { encode } from '../../project/files/encoding';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import { slashed } from '../../project/files/paths';
import type { Reporter } from '../../project/files/reporter';
import { writeIfChanged } from '../../project/files/write';
import { retireSymbols } from './retire';

export interface Retirement {
  /** The symbols to take out, with the values that they have for good. */
  symbols: Record<string, unknown>;
  /** Print a diff, and change no file. */
  isDryRun: boolean;
  /** Takes the diffs, and the result for a text that is no file. */
  print(bytes: Buffer): void;
}

/** Rewrites the sources without some symbols. A file that is refused stays as it is, and the others go ahead. */
export function retireInProject(
  sources: Input[],
  { symbols, isDryRun, print }: Retirement,
  { project, context }: Build,
  reporter: Reporter,
): { files: number; changed: number; succeeded: boolean } {
  const inputs = sources.filter((input) => isCovered(input, project));
  let changed = 0;
  const succeeded = eachInput(inputs, reporter, (input) => {
    const decoded = decodeInput(input, input.read(), context.settings);
    if (!decoded) return;
    const { source, encoding } = decoded;
    const { text } = retireSymbols(source, symbols, context);
    if (text !== source.text) changed++;
    if (isDryRun) print(encode(diffOf(input.path, source.text, text), encoding === 'latin1' ? encoding : 'utf8'));
    else if (input.relative === undefined) print(encode(text, encoding));
    else writeIfChanged(input.path, encode(text, encoding));
  });
  return { files: inputs.length, changed, succeeded };
}

/** In the form that `git apply` takes, which has no rule of `=` above each file. */
function diffOf(path: string, before: string, after: string): string {
  if (before === after) return '';
  const name = slashed(path);
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 3 });
  return patch.replace(/^=+\n/, '');
}
