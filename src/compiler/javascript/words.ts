import type { Range } from '../core/ranges';
import { isWordCode } from './lookbehind';

// Names as a search of the text finds them, be it in code, a string or a comment.

const WORD = /[\p{ID_Continue}$]+/gu;

export function wordsIn(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** The words of a range, each with its offset. */
export function wordsWithin(text: string, { start, end }: Range): { name: string; offset: number }[] {
  return Array.from(text.slice(start, end).matchAll(WORD), ({ 0: name, index }) => ({ name, offset: start + index }));
}

/** Where a name occurs as a whole word. */
export function mentionsOf(name: string, text: string, range: Range = { start: 0, end: text.length }): Range[] {
  const found: Range[] = [];
  let start = text.indexOf(name, range.start);
  for (; start >= 0 && start < range.end; start = text.indexOf(name, start + 1)) {
    const end = start + name.length;
    if (!isWordCode(text.charCodeAt(start - 1)) && !isWordCode(text.charCodeAt(end))) found.push({ start, end });
  }
  return found;
}
