import { lineEnd, lineStart, pastBreak, trim } from '../../compiler/core/lines';
import { covering, inOrder, type Range } from '../../compiler/core/ranges';
import { Source } from '../../compiler/core/source';
import { splice } from '../../compiler/core/splicer';
import type { Served, Variant } from './variant';

/** One replacement in a file. The whole text of a new file is one at its start. */
export interface Change extends Range {
  path: string;
  text: string;
}

/** The changes to offer, or why there are none. */
export type Verdict = { changes: Change[] } | { reason: string };

/** The text of a file after those of the changes that are for it. */
export function changed(text: string, path: string, changes: readonly Change[]): string {
  return splice(new Source(text, path), changes.filter((change) => change.path === path).sort(inOrder)).text;
}

/**
 * To TypeScript, the directives and what they remove are white space, so an insertion may land on either side of them or
 * within them. It can be left as near as possible to its place, or be moved on to the next code.
 */
export type Lean = 'stay' | 'forward';

/** Changes of a variant's text as changes of the files. Nothing if one would replace text that the variant does not see. */
export function placed(changes: readonly Change[], variant: Variant, lean: Lean = 'stay'): Change[] | undefined {
  const all = changes.map((change) => {
    const view = variant.viewAt(change.path);
    if (!view) return change;
    const range =
      change.start === change.end ? placeOfInsertion(change.start, view, lean) : placeOfReplacement(change, view);
    return range && { ...change, ...range };
  });
  return all.includes(undefined) ? undefined : (all as Change[]);
}

function placeOfInsertion(offset: number, { text, own, file }: Served, lean: Lean): Range | undefined {
  if (offset > file.text.length) return undefined;
  const isOwn = (at: number): boolean => own.some(({ start, end }) => start <= at && at <= end);
  const nextCode = trim(text, { start: offset, end: file.text.length }).start;
  const before = own.findLast(({ end }) => end <= offset)?.end ?? 0;
  const start = lean === 'forward' ? Math.max(offset, lineStart(file.text, nextCode)) : isOwn(offset) ? offset : before;
  const crossed = text.slice(Math.min(start, offset), Math.max(start, offset));
  return crossed.trim() === '' && (start === 0 || start === file.text.length || isOwn(start))
    ? { start, end: start }
    : undefined;
}

/** TypeScript takes the white space around a statement along, and that may be a directive. */
function placeOfReplacement({ start, end }: Range, { text, own }: Served): Range | undefined {
  const code = trim(text, { start, end });
  const lines = {
    start: Math.max(start, lineStart(text, code.start)),
    end: Math.min(end, pastBreak(text, lineEnd(text, code.end))),
  };
  return [{ start, end }, lines, code].find((range) => covering(own, range));
}

/** The changes of several variants together, each once. Nothing if two differ about one place. */
export function merged(lists: readonly Change[][]): Change[] | undefined {
  const all: Change[] = [];
  for (const list of lists) {
    const earlier = [...all];
    for (const change of list) {
      const rivals = earlier.filter((other) => other.path === change.path && collide(other, change));
      if (rivals.length === 0) all.push(change);
      else if (!rivals.some((other) => isSame(other, change))) return undefined;
    }
  }
  return all;
}

function collide(a: Range, b: Range): boolean {
  return (a.start < b.end && b.start < a.end) || inOrder(a, b) === 0;
}

function isSame(a: Change, b: Change): boolean {
  return inOrder(a, b) === 0 && squeezed(a.text) === squeezed(b.text);
}

/** For comparing two texts in which the same code may stand on other lines. */
export function squeezed(text: string): string {
  return text.replace(/\s+/g, '');
}
