import { lineEnd } from '../../compiler/core/lines';
import { type Range, rangeAt } from '../../compiler/core/ranges';
import { matchAt } from '../../compiler/core/search';
import type { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';

/** The lines that TypeScript steps over on its way from a suppression to its code. */
const SKIPPED_LINES = /(?:\s+|\/\/.*|\{?\/\*.*?\*\/\}?)*/y;

/** A `@ts-expect-error` above dead code would slide onto the next live line, and hide a real error there. */
export function withoutSlidingComments(result: Source, file: Source, dead: readonly Range[]): Source {
  const sliding = Array.from(result.text.matchAll(/@ts-(?:expect-error|ignore)/g)).filter(({ index }) => {
    const { source, offset } = result.origin(index);
    const end = lineEnd(source.text, offset);
    return source === file && rangeAt(dead, end + matchAt(SKIPPED_LINES, file.text, end)![0].length);
  });
  const edits = sliding.map(({ index }) => ({ start: index, end: index + 1 }));
  return splice(result, edits);
}
