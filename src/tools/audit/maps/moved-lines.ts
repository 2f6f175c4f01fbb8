import { diffArrays } from 'diff';
import type { Module } from '../../../project/graph/modules';
import { Lines } from './lines';
import type { Mapping } from './mappings';

/** With fewer of its lines from the file, a text is another file's. */
const LEAST_ALIKE = 0.5;
/** The comparison takes time as the square of this. */
const MOST_CHANGED_LINES = 10_000;

/**
 * For a map of a text that a tool has rewritten before the bundler saw it, so that its lines have moved. Such a map cannot
 * show that anything is absent. But built code may come from a line that the file has only in losing text, and that is a leak.
 */
export function offsetsByMovedLines(
  mappings: Mapping[],
  content: string,
  { file, live }: Module,
): number[] | undefined {
  const [text, own] = [new Lines(content), new Lines(file.text)];
  const [given, known] = [filledLinesOf(text), filledLinesOf(own)];
  const changes = diffArrays(
    given.map(({ code }) => code),
    known.map(({ code }) => code),
    { maxEditLength: MOST_CHANGED_LINES },
  );
  const lineInFile = new Map<number, number>();
  let [inGiven, inKnown] = [0, 0];
  for (const { added, removed, count } of changes ?? []) {
    for (let step = 0; step < count && !added && !removed; step++)
      lineInFile.set(given[inGiven + step]!.line, known[inKnown + step]!.line);
    if (!added) inGiven += count;
    if (!removed) inKnown += count;
  }
  if (lineInFile.size === 0 || lineInFile.size < given.length * LEAST_ALIKE) return undefined;

  const liveLines = new Set(filledLinesOf(new Lines(live.text)).map(({ code }) => code));
  return [...new Set(mappings.map(({ line }) => line))].flatMap((line) => {
    const match = lineInFile.get(line);
    const isTelling = match !== undefined && !liveLines.has(own.at(match).trim());
    // A line with a directive in it has live code too.
    return isTelling && !/\/\*|<!--/.test(own.at(match)) ? (own.tokenAt(match, 0) as number) : [];
  });
}

function filledLinesOf(lines: Lines): { line: number; code: string }[] {
  return Array.from({ length: lines.count }, (_, line) => ({ line, code: lines.at(line).trim() })).filter(({ code }) =>
    /[^\s/]/.test(code),
  );
}
