import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { deliver } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import type { Range } from '../../compiler/core/ranges';
import { withoutRepeats } from '../../compiler/core/rules';
import { keptOf } from '../../compiler/core/spans';
import type { Output } from '../../compiler/pipeline/preprocess';
import { type Build, isCovered } from '../config/build';
import { decode, encode } from '../files/encoding';
import { FileError } from '../files/errors';
import { includesUnder } from '../files/includes';
import { decodeInput, type Input } from '../files/input';
import type { Reporter } from '../files/reporter';
import { cloneFile, writeIfChanged } from '../files/write';
import { withContractImports } from './templates';

// A run in which no file has changed needs neither.
const pipeline = lazy(
  () => require('../../compiler/pipeline/preprocess') as typeof import('../../compiler/pipeline/preprocess'),
);
const maps = lazy(() => require('./maps') as typeof import('./maps'));

export type Destination =
  | { kind: 'stream'; print(bytes: Buffer): void }
  | { kind: 'file'; path: string }
  | { kind: 'folder'; path: string }
  | { kind: 'in-place' };

/** What to make of a project's files, and where to put the results. */
export interface Job {
  build: Build;
  output: Output;
  sourceMap: boolean;
  destination: Destination;
}

/** What a build makes of one file. */
export interface Result {
  /** Nothing for a large file that stays as it is, and has not been read. */
  bytes: Buffer | undefined;
  /** The permissions of the source. Stdin has none. */
  mode: number | undefined;
  /** Whether the bytes differ from those of the source. */
  isChanged?: boolean;
  /** The parts of the source that a changed file has. */
  kept?: Range[] | undefined;
  /** The source map to write beside it. */
  map?: string | undefined;
  /** A later run must make it again: it has warnings to repeat, or depends on more than files and options. */
  isVolatile?: boolean;
}

/** A file from this size on is looked into before it is read whole, since it is most likely a film or an archive. */
const LARGE = 8 * 2 ** 20;
/** JavaScript's strings end a little above this length. */
const LARGEST_TEXT = 500 * 2 ** 20;

/** Applies the directives of a file, if it is text and `include` and `exclude` leave it to us. */
export function resultOf(
  input: Input,
  target: string | undefined,
  job: Job,
  reporter: Reporter,
  onInclude?: (path: string) => void,
): Result {
  const { build, output, sourceMap, destination } = job;
  if (!isCovered(input, build.project)) return unchanged(input);
  const { size, mode } = statsOf(input);
  if (size >= LARGE && !knownLanguageOf(input.path, build.context.settings) && startsAsBinary(input.path))
    return unchanged(input);
  if (size >= LARGEST_TEXT) throw new FileError('It is too large to search for directives. Name it in `exclude`.');
  const bytes = input.read();
  const decoded = decodeInput(input, bytes, build.context.settings);
  if (!decoded) return { bytes, mode };

  const { source, encoding } = decoded;
  const load = includesUnder({ ...build.project.root, onInclude });
  const preprocessed = pipeline().preprocessSource(source, output, { ...build.context, load });
  if (destination.kind === 'folder' && output !== 'toggle')
    preprocessed.result = withContractImports(preprocessed.result);
  const { notes, volatile } = preprocessed;
  const { onDiagnostic } = build.context.settings;
  const news = withoutRepeats(notes, build.context.settings);
  deliver(news, onDiagnostic ?? ((): void => undefined));
  if (!onDiagnostic) for (const note of news) reporter.note(note);

  const { text, map } = sourceMap
    ? maps().withSourceMap(preprocessed, source, target)
    : { text: preprocessed.result.text };
  const isChanged = text !== source.text;
  return {
    bytes: isChanged ? encode(text, encoding) : bytes,
    mode,
    isChanged,
    kept: isChanged ? keptOf(source, preprocessed.result) : undefined,
    map,
    isVolatile: volatile || notes.length > 0,
  };
}

/** The result for a file that is only copied. */
export function unchanged(input: Input): Result {
  const { size, mode } = statsOf(input);
  return { bytes: size >= LARGE ? undefined : input.read(), mode };
}

/** The result for a file that is changed in another way than by its directives. */
export function rewritten(input: Input, bytes: Buffer): Result {
  return { bytes, mode: statsOf(input).mode, isChanged: true };
}

/** Writes a result with the permissions of its source. Returns whether anything in it is new. */
export function writeResult(
  input: Input,
  target: string,
  { bytes, mode, map }: Result,
  { kind }: Pick<Destination, 'kind'>,
): boolean {
  if (map) writeIfChanged(`${target}.map`, Buffer.from(map));
  if (!bytes && kind === 'in-place') return false;
  if (!bytes && kind === 'folder') {
    cloneFile(input.path, target);
    return true;
  }
  return writeIfChanged(target, bytes ?? input.read(), mode);
}

/** Nothing is known of stdin, or of what cannot be looked at: to read that gives the better error. */
function statsOf({ path, relative, stats }: Input): { size: number; mode?: number } {
  try {
    return relative === undefined ? { size: 0 } : (stats ?? statSync(path));
  } catch {
    return { size: 0 };
  }
}

/** Judges a file by its first bytes alone. */
function startsAsBinary(path: string): boolean {
  const head = Buffer.alloc(2 ** 16, ' ');
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return decode(head, path, { isText: false }) === undefined;
}
