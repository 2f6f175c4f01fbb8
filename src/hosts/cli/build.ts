import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { deliver } from '../../core/diagnostics';
import { preprocessSource } from '../../pipeline/preprocess';
import { encode } from '../node/encoding';
import { type Call, UsageError } from './arguments';
import type { Setup } from './config';
import { decodeInput, type Input, inputsOf, isFolder } from './inputs';
import { withSourceMap } from './maps';
import { eachInput, printNote } from './terminal';
import { writeIfChanged } from './write';

/** `hashif [paths…]`. Nothing is written for a file that has a fault, and the other files go ahead. */
export async function build(call: Call, { context, output, sourceMap }: Setup): Promise<boolean> {
  assertOneDestination(call);
  if (context.pick !== undefined && output === 'toggle')
    throw new UsageError('`pick` throws the rest of a file away, so it cannot be toggled.');
  const inputs = (await inputsOf(call)).sort(
    (a, b) => Number(a.path.endsWith('.map')) - Number(b.path.endsWith('.map')),
  );
  const targets = targetsOf(inputs, call);
  const maps = new Set<string>();

  return eachInput(inputs, (input) => {
    const target = targets.get(input);
    // A new map has taken this one in.
    if (target !== undefined && maps.has(resolve(target))) return;
    let bytes = input.read();
    const decoded = decodeInput(input, bytes, context.settings);
    if (decoded) {
      const { result, notes } = preprocessSource(decoded.source, output, context);
      const { onDiagnostic } = context.settings;
      deliver(notes, onDiagnostic ?? ((): void => undefined));
      if (!onDiagnostic) for (const note of notes) printNote(note, process.stderr);
      const { text, map } = sourceMap ? withSourceMap(result, decoded.source, target) : { text: result.text, map: '' };
      if (map) writeIfChanged(`${target}.map`, Buffer.from(map));
      if (map) maps.add(resolve(`${target}.map`));
      bytes = encode(text, decoded.encoding);
    }
    if (target === undefined) process.stdout.write(bytes);
    else writeIfChanged(target, bytes, input.relative === undefined ? undefined : statSync(input.path).mode);
  });
}

function assertOneDestination(call: Call): void {
  const { paths, 'out-file': outFile, 'out-dir': outDir, 'in-place': inPlace } = call;
  const readsStdin = paths.length === 0 || paths[0] === '-';
  if ([outFile, outDir, inPlace].filter(Boolean).length > 1)
    throw new UsageError('Choose one of `-o`, `--out-dir` and `--in-place`.');
  if (readsStdin && (outDir ?? inPlace))
    throw new UsageError(`\`${inPlace ? '--in-place' : '--out-dir'}\` needs a file or a folder to work on.`);
  if (!(outDir ?? inPlace) && (paths.length > 1 || paths.some(isFolder)))
    throw new UsageError('Several files need `--out-dir` or `--in-place`.');
  if (outDir !== undefined && existsSync(outDir) && !isFolder(outDir))
    throw new UsageError(`\`--out-dir\` needs a folder, but ${outDir} is a file. For one file, use \`-o\`.`);
  if (inPlace && call['source-map'])
    throw new UsageError('`--source-map` does not go with `--in-place`, which leaves no source to map to.');
}

/** Where each result goes; stdout has no entry. */
function targetsOf(
  inputs: readonly Input[],
  { 'out-file': outFile, 'out-dir': outDir, 'in-place': inPlace }: Call,
): Map<Input, string> {
  if (inPlace) return new Map(inputs.map((input) => [input, input.path]));
  const targets = new Map<Input, string>();
  const identity = (path: string): string =>
    existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);
  const sources = new Set(inputs.filter((input) => input.relative !== undefined).map(({ path }) => identity(path)));
  const writers = new Map<string, Input>();
  for (const input of inputs) {
    const target = outDir === undefined ? outFile : join(outDir, input.relative!);
    if (target === undefined) continue;
    const other = writers.get(target);
    if (other)
      throw new UsageError(
        `${other.path} and ${input.path} would both be written to ${target}. Name the folder that holds both.`,
      );
    if (sources.has(identity(target)))
      throw new UsageError(`The result would overwrite the source ${target}. Use \`--in-place\` for that.`);
    writers.set(target, input);
    targets.set(input, target);
  }
  return targets;
}
