import type { Drop } from '../3-plan/types';
import type { Note } from '../core/diagnostics';
import { beginsLine, endsLine, isSpace, lineEnd, lineStart, skipBlanks } from '../core/lines';
import { covering, inOrder, rangeAt, subtract } from '../core/ranges';
import type { Source } from '../core/source';

export function nothingToRemove(off: Drop, source: Source): Note {
  const message = `\`${off.directive.label}\` has nothing to remove. Put it on the line above the code that it guards.`;
  return { severity: 'warning', code: 'nothing-to-remove', message, source, offset: off.start };
}

/** Adds the targets of one-line directives to the other drops, and leaves out those that lie within a target. */
export function withTargets(drops: readonly Drop[], targets: readonly Drop[]): Drop[] {
  return [...drops.filter((drop) => !covering(targets, drop)), ...targets].sort(inOrder);
}

/** Outside JavaScript a one-line directive takes one line: its own if it shares that, else the next that has text. */
export function resolveLines(disabled: readonly Drop[], source: Source, drops: readonly Drop[], notes: Note[]): Drop[] {
  const { text } = source;
  const targets: Drop[] = [];
  let lastEnd = -1;
  for (const off of disabled) {
    if (off.start < lastEnd) continue;
    let offset = off.start;
    if (beginsLine(text, off.start) && endsLine(text, off.end)) {
      const loser = rangeAt(drops, skipSpace(text, off.end, drops, 'directive'));
      if (loser?.directive.spelling.role === 'open' && !loser.winner) continue;
      offset = skipSpace(text, off.end, drops);
    }
    if (offset >= text.length) notes.push(nothingToRemove(off, source));
    if (offset >= text.length || offset < lastEnd) continue;
    const line = { start: lineStart(text, offset), end: (lastEnd = lineEnd(text, offset)) };
    for (const part of subtract(line, drops)) {
      if (skipBlanks(text, part.start) < part.end) targets.push({ ...part, kind: 'target', directive: off.directive });
    }
  }
  return withTargets(drops, targets);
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
