import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { deliver } from '../../compiler/core/diagnostics';
import { preprocessSource } from '../../compiler/pipeline/preprocess';
import { isCovered } from '../config/build';
import { encode } from '../files/encoding';
import { decodeInput, eachInput, type Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import { writeIfChanged } from '../files/write';
import type { Job } from './job';
import { withSourceMap } from './maps';
import { targetsOf } from './targets';
import { withContractImports } from './templates';

/** Nothing is written for a file that has a fault, and the other files go ahead. Returns whether none had. */
export function buildFiles(inputs: Input[], job: Job, reporter: Reporter): boolean {
  const targets = targetsOf(inputs, job);
  const written = new Set<string>();
  return eachInput([...targets.keys()], reporter, (input) =>
    buildFile(input, targets.get(input), job, written, reporter),
  );
}

/** Writes the result for one file. `written` gathers the files that this run has written. */
export function buildFile(
  input: Input,
  target: string | undefined,
  { build: { project, context }, output, sourceMap, destination }: Job,
  written: Set<string>,
  reporter: Reporter,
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
    if (destination.kind === 'folder' && output !== 'toggle')
      preprocessed.result = withContractImports(preprocessed.result);
    const { onDiagnostic } = context.settings;
    deliver(preprocessed.notes, onDiagnostic ?? ((): void => undefined));
    if (!onDiagnostic) for (const note of preprocessed.notes) reporter.note(note);
    const { text, map } = sourceMap
      ? withSourceMap(preprocessed, decoded.source, target)
      : { text: preprocessed.result.text, map: '' };
    if (map) write(`${target}.map`, Buffer.from(map));
    bytes = encode(text, decoded.encoding);
  }
  if (destination.kind === 'stream') destination.print(bytes);
  else write(target!, bytes, input.relative === undefined ? undefined : statSync(input.path).mode);
}
