import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { UNNAMED } from '../../1-scan/languages';
import { sourceMapOf } from '../../5-text/source-map';
import { deliver } from '../../core/diagnostics';
import { firstBreak } from '../../core/lines';
import type { Source } from '../../core/source';
import { syntaxOf } from '../../javascript/parse';
import { preprocessSource } from '../../pipeline/preprocess';
import { encode } from '../node/encoding';
import { type Call, UsageError } from './arguments';
import type { Setup } from './config';
import { decodeInput, type Input, inputsOf, isFolder } from './inputs';
import { eachInput, printNote } from './terminal';
import { writeIfChanged } from './write';

/** `hashif [paths…]`. Nothing is written for a file that has a fault, and the other files go ahead. */
export async function build(call: Call, { context, output, sourceMap }: Setup): Promise<boolean> {
  assertOneDestination(call);
  if (context.pick !== undefined && output === 'toggle')
    throw new UsageError('`pick` throws the rest of a file away, so it cannot be toggled.');
  const inputs = await inputsOf(call);
  const targets = targetsOf(inputs, call);

  return eachInput(inputs, (input) => {
    const target = targets.get(input);
    let bytes = input.read();
    const decoded = decodeInput(input, bytes);
    if (decoded) {
      const { result, notes } = preprocessSource(decoded.source, output, context);
      const { strict, onDiagnostic } = context.settings;
      deliver(notes, { strict, onDiagnostic: onDiagnostic ?? ((): void => undefined) });
      if (!onDiagnostic) for (const note of notes) printNote(note, process.stderr);
      const link = sourceMap ? writeMap(result, decoded.source, target) : '';
      bytes = encode(result.text + link, decoded.encoding);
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
    statSync(path, { throwIfNoEntry: false })?.isFile() ? realpathSync(path) : resolve(path);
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

/** Writes the map beside the result. Returns the comment that links to it or, for stdout, holds it. */
function writeMap(result: Source, file: Source, target: string | undefined): string {
  const [opener, closer] =
    syntaxOf(file.filename) || file.filename === UNNAMED
      ? ['//', '']
      : /\.(?:css|scss|less)$/i.test(file.filename)
        ? ['/*', ' */']
        : [];
  if (opener === undefined && (result === file || target === undefined)) return '';
  const map = sourceMapOf(result, file);
  if (target !== undefined) {
    map.file = basename(target);
    map.sources = map.sources.map((source) => relative(dirname(target), source).replaceAll('\\', '/'));
    writeIfChanged(`${target}.map`, Buffer.from(map.toString()));
  }
  if (opener === undefined) return '';
  const url = target === undefined ? map.toUrl() : encodeURIComponent(`${basename(target)}.map`);
  const lineBreak = firstBreak(result.text, 0, result.text.length) ?? '\n';
  return `${/[\r\n]$/.test(result.text.slice(-1)) ? '' : lineBreak}${opener}# sourceMappingURL=${url}${closer}${lineBreak}`;
}
