import { isBreak } from './lines';

/** Where a sticky or global pattern's match from `offset` ends; `fallback` if there is none. */
export function matchEnd(pattern: RegExp, text: string, offset: number, fallback = offset): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : fallback;
}

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The offset after the next `closer`, or the end of the text. */
export function past(text: string, closer: string, offset: number): number {
  const index = text.indexOf(closer, offset);
  return index < 0 ? text.length : index + closer.length;
}

/** The offset of the quote that closes a string with backslash escapes, or of the end of its reach if none does. */
export function closingQuote(text: string, start: number, reach: 'line' | 'text' = 'line'): number {
  const quote = text.charCodeAt(start);
  for (let index = start + 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === quote || (isBreak(code) && reach === 'line')) return index;
    if (code === 92) index += text.startsWith('\r\n', index + 1) ? 2 : 1;
  }
  return text.length;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** A pattern for any of these words. Of none, it matches nothing. */
export function oneOf(words: Iterable<string>): string {
  return `(?:${Array.from(words, escapeRegExp).join('|') || '(?!)'})`;
}

/** A copy for a cache, since a slice would keep the whole file that it was cut from alive. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

export function firstDifference(text: string, other: string): number {
  let offset = 0;
  while (offset < text.length && text[offset] === other[offset]) offset++;
  return offset;
}
