import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { deliver } from '../../compiler/core/diagnostics';
import { preprocessSource } from '../../compiler/pipeline/preprocess';
import { encode } from '../../project/files/encoding';
import { isFolder } from '../../project/files/stats';
import { writeIfChanged } from '../../project/files/write';
import { withSourceMap } from '../../project/mirror/maps';
import { contractPathOf, withContractImports } from '../../project/mirror/templates';
import { type Call, UsageError } from './arguments';
import { decodeInput, type Input, inputsOf, isCovered } from './inputs';
import type { Setup } from './setup';
import { eachInput, printNote } from './terminal';

/** `hashif [paths…]`. Nothing is written for a file that has a fault, and the other files go ahead. */
export async function build(call: Call, setup: Setup): Promise<boolean> {
  assertOneDestination(call);
  if (setup.context.pick !== undefined && setup.output === 'toggle')
    throw new UsageError('`pick` throws the rest of a file away, so it cannot be toggled.');
  const targets = await targetsOf(call, setup);
  const written = new Set<string>();
  return eachInput([...targets.keys()], (input) => buildFile(input, targets.get(input), setup, written));
}

/** Writes the result for one file. `written` gathers the files that this run has written. */
export function buildFile(
  input: Input,
  target: string | undefined,
  { project, context, output, sourceMap, isMirror }: Setup,
  written: Set<string>,
): void {
  // A new map has taken this one in.
  if (target !== undefined && written.has(resolve(target))) return;
  const write = (path: string, bytes: Buffer, mode?: number): void => {
    writeIfChanged(path, bytes, mode);
    written.add(resolve(path));
  };
  let bytes = input.read();
  const decoded = isCovered(input, project) && decodeInput(input, bytes, context.settings);
  if (decoded) {
    const preprocessed = preprocessSource(decoded.source, output, context);
    if (isMirror && output !== 'toggle') preprocessed.result = withContractImports(preprocessed.result);
    const { onDiagnostic } = context.settings;
    deliver(preprocessed.notes, onDiagnostic ?? ((): void => undefined));
    if (!onDiagnostic) for (const note of preprocessed.notes) printNote(note, process.stderr);
    const { text, map } = sourceMap
      ? withSourceMap(preprocessed, decoded.source, target)
      : { text: preprocessed.result.text, map: '' };
    if (map) write(`${target}.map`, Buffer.from(map));
    bytes = encode(text, decoded.encoding);
  }
  if (target === undefined) process.stdout.write(bytes);
  else write(target, bytes, input.relative === undefined ? undefined : statSync(input.path).mode);
}

export function assertOneDestination(call: Call): void {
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

/** The inputs, each with where its result goes; stdout has no path. Source maps come last, after their files. */
export async function targetsOf(call: Call, { project, output }: Setup): Promise<Map<Input, string | undefined>> {
  const { 'out-file': outFile, 'out-dir': outDir, 'in-place': inPlace } = call;
  const inputs = (await inputsOf(call, () => new Set(outDir === undefined ? [] : [resolve(outDir)]))).sort(
    (a, b) => Number(a.path.endsWith('.map')) - Number(b.path.endsWith('.map')),
  );
  const targets = new Map(inputs.map((input) => [input, inPlace ? input.path : undefined]));
  if (inPlace) return targets;
  const identity = (path: string): string =>
    existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);
  const sources = new Set(inputs.filter((input) => input.relative !== undefined).map(({ path }) => identity(path)));
  const writers = new Map<string, Input>();
  for (const input of inputs) {
    const target =
      outDir === undefined
        ? outFile
        : join(
            outDir,
            output !== 'toggle' && isCovered(input, project) ? contractPathOf(input.relative!) : input.relative!,
          );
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
