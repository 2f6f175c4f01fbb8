import { blank } from '../../../compiler/5-text/outputs';
import { type Range, rangeAt, union } from '../../../compiler/core/ranges';
import type { Source } from '../../../compiler/core/source';
import type { Module } from '../../../project/graph/modules';
import { Lines } from './lines';
import { isWithinWord, type Mappings } from './mappings';

// A map's lines and columns count in whatever text the bundler was given. That may be the file as it is on disk, or the
// file with some text blanked, as in a copy of `hashif run`. A reading takes one such text for it.

/** Where a map leads in a file, under one reading. */
export interface Trace {
  /** The offsets in the file that built code comes from. */
  offsets: number[];
  /** The lines on which the reading cannot say. */
  unclear: Range[];
}

interface Reading {
  text: Lines;
  /** Nothing for text that a directive has added. */
  inFile(offset: number, line: number): number | undefined;
  unclear: Range[];
}

/** More mappings than this share, in the middle of a word or past the end of a line, show another text. */
const MOST_ASTRAY = 0.1;

/**
 * The readings that fit a map's part for one file. `versions` are that file as each build has it whose copy the map may
 * have been made in, and `content` is the text that the map says it was made from.
 */
export function tracesOf(
  mappings: Mappings,
  content: string | undefined,
  module: Module,
  versions: Module[],
  isFromCopy: boolean,
): Trace[] {
  const raw = exactReading(module.file, module.file);
  const blanked = (): Reading[] =>
    versions.flatMap(({ applied, file }) => (applied ? exactReading(blank(applied.edits), file) : []));
  let readings: Reading[];
  if (content === undefined) {
    readings = isFromCopy && versions.some(({ applied }) => applied) ? blanked() : [raw, ...blanked()];
  } else {
    const given = new Lines(content);
    const exact = hasSameLines(given, raw.text) ? raw : blanked().find(({ text }) => hasSameLines(given, text));
    readings = [exact ?? maskedReading(given, raw.text, directivesOf(module))].filter((each) => each !== undefined);
  }
  return readings.flatMap((reading) => follow(mappings, reading, module, { isGuess: content === undefined }) ?? []);
}

function exactReading(text: Source, file: Source): Reading {
  const inFile = (offset: number): number | undefined => {
    const origin = text.origin(offset);
    return origin.source === file && file.text[origin.offset] === text.text[offset] ? origin.offset : undefined;
  };
  return { text: new Lines(text.text), inFile, unclear: [] };
}

/** What other preprocessors leave of a line that they remove: nothing, or a row of slashes. */
const FILLER = /^[\s/]*$/;

/**
 * For a text in which each line is the file's own, or is that with parts blanked, as by `redact` or another preprocessor.
 * A line that has been rewritten is unclear. If many are, it is another text.
 */
function maskedReading(text: Lines, file: Lines, directives: Range[]): Reading | undefined {
  if (lineCountOf(text) > lineCountOf(file) || file.count > text.count + 1) return undefined;
  const rewritten = new Set<number>();
  let foreign = 0;
  for (let line = 0; line < file.count; line++) {
    const [given, own] = [text.at(line), file.at(line)];
    if (
      given === own ||
      FILLER.test(given) ||
      given.split('').every((each, column) => each === ' ' || each === own[column])
    )
      continue;
    rewritten.add(line);
    if (!directives.some(({ start, end }) => start <= file.endOf(line) && end >= file.startOf(line))) foreign++;
  }
  if (foreign > lineCountOf(file) * MOST_ASTRAY) return undefined;
  const inFile = (offset: number, line: number): number | undefined =>
    rewritten.has(line) || FILLER.test(text.at(line)) ? undefined : file.startOf(line) + offset - text.startOf(line);
  return {
    text,
    inFile,
    unclear: Array.from(rewritten, (line) => ({ start: file.startOf(line), end: file.endOf(line) })),
  };
}

/** Nothing if the reading does not fit. With `isGuess`, only the mappings themselves can show that. */
function follow(
  { lines, columns }: Mappings,
  reading: Reading,
  module: Module,
  { isGuess }: { isGuess: boolean },
): Trace | undefined {
  const { text, inFile, unclear } = reading;
  const directives = directivesOf(module);
  const offsets: number[] = [];
  let astray = 0;
  for (const [index, line] of lines.entries()) {
    // A bundler maps the code that it wraps a module in to the module's start, whatever stands there.
    if (line === 0 && columns[index] === 0) continue;
    const offset = text.tokenAt(line, columns[index]!);
    const isOnEmptyLine = typeof offset === 'string' && text.at(line).trim() === '';
    if (line > text.count || (isGuess && isOnEmptyLine && line < text.count - 1)) return undefined;
    if (offset === 'outside' || (offset !== 'end' && isWithinWord(text.text, offset))) astray++;
    const place = typeof offset === 'string' ? undefined : inFile(offset, line);
    if (place !== undefined && rangeAt(directives, place)) return undefined;
    if (place !== undefined) offsets.push(place);
  }
  return astray > lines.length * MOST_ASTRAY ? undefined : { offsets, unclear };
}

const directiveRanges = new WeakMap<Module, Range[]>();

/** The comments of the directives that come to nothing in the built code, as ranges of the file. */
function directivesOf(module: Module): Range[] {
  if (!directiveRanges.has(module)) {
    const { directives = [], source } = module.applied?.unit ?? {};
    const ranges = directives
      .filter(({ spelling }) => spelling.role !== undefined || spelling.kind === 'one-line')
      .map(({ comment }) => ({
        start: source!.origin(comment.start).offset,
        end: source!.origin(comment.end - 1).offset + 1,
      }));
    directiveRanges.set(module, union(ranges));
  }
  return directiveRanges.get(module)!;
}

function hasSameLines(a: Lines, b: Lines): boolean {
  const count = lineCountOf(a);
  return count === lineCountOf(b) && Array.from({ length: count }).every((_, line) => a.at(line) === b.at(line));
}

/** Without the empty lines at the end, and the link to an earlier map that a tool may have taken off. */
function lineCountOf(lines: Lines): number {
  let count = lines.count;
  while (count > 0 && /^\s*(?:$|\/[/*]# sourceMappingURL=)/.test(lines.at(count - 1))) count--;
  return count;
}
