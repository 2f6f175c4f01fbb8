import type { Note } from '../diagnostics';
import { beginsLine, endsLine, isSpace, lineEnd, lineStart, skipBlanks } from '../source/lines';
import { covering, inOrder, rangeAt, subtract } from '../source/ranges';
import type { Source } from '../source/source';
import type { Drop } from './plan';

export function nothingToRemove(mark: Drop, source: Source): Note {
  const message = `\`${mark.directive.label}\` has nothing to remove. Put it on the line above the code that it guards.`;
  return { severity: 'warning', code: 'nothing-to-remove', message, source, offset: mark.start };
}

/** Adds what one-line directives took to the other drops, which it swallows where it holds them. */
export function withTaken(drops: readonly Drop[], taken: readonly Drop[]): Drop[] {
  return [...drops.filter((drop) => !covering(taken, drop)), ...taken].sort(inOrder);
}

/** Outside JavaScript a one-line directive takes one line: its own if it shares that, else the next that has text. */
export function takeLines(marks: readonly Drop[], source: Source, drops: readonly Drop[], notes: Note[]): Drop[] {
  const { text } = source;
  const taken: Drop[] = [];
  let lastEnd = -1;
  for (const mark of marks) {
    if (mark.start < lastEnd) continue;
    let offset = mark.start;
    if (beginsLine(text, mark.start) && endsLine(text, mark.end)) {
      const loser = rangeAt(drops, skipSpace(text, mark.end, drops, 'directive'));
      if (loser?.directive.spelling.role === 'open' && !loser.winner) continue;
      offset = skipSpace(text, mark.end, drops);
    }
    if (offset >= text.length) notes.push(nothingToRemove(mark, source));
    if (offset >= text.length || offset < lastEnd) continue;
    const line = { start: lineStart(text, offset), end: (lastEnd = lineEnd(text, offset)) };
    for (const part of subtract(line, drops)) {
      if (skipBlanks(text, part.start) < part.end) taken.push({ ...part, kind: 'taken', directive: mark.directive });
    }
  }
  return withTaken(drops, taken);
}

/** Skips white space and drops: all, or those of one kind. */
function skipSpace(text: string, offset: number, drops: readonly Drop[], kind?: Drop['kind']): number {
  for (;;) {
    while (isSpace(text.charCodeAt(offset))) offset++;
    const drop = rangeAt(drops, offset);
    if (!drop || (kind && drop.kind !== kind)) return offset;
    offset = drop.end;
  }
}
