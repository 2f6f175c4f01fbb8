import type { Range } from './ranges';

export const BOM = '\uFEFF';
const LINE_END = /[\r\n]/g;

export function isBreak(code: number): boolean {
  return code === 10 || code === 13;
}

/** White space that does not end a line. */
export function isBlank(code: number): boolean {
  return code === 32 || code === 9 || code === 0xa0 || code === 11 || code === 12;
}

export function isSpace(code: number): boolean {
  return code < 128 ? code === 32 || (code >= 9 && code <= 13) : /\s/.test(String.fromCharCode(code));
}

/** Where the content begins: a byte-order mark belongs to no line. */
export function contentStart(text: string): number {
  return text.startsWith(BOM) ? 1 : 0;
}

export function lineStart(text: string, offset: number): number {
  const first = contentStart(text);
  while (offset > first && !isBreak(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

export function lineEnd(text: string, offset: number): number {
  LINE_END.lastIndex = offset;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : text.length;
}

/** Steps over the line break at `offset`, if there is one. */
export function pastBreak(text: string, offset: number): number {
  if (!isBreak(text.charCodeAt(offset))) return offset;
  return offset + (text.startsWith('\r\n', offset) ? 2 : 1);
}

export function skipBlanks(text: string, offset: number): number {
  while (isBlank(text.charCodeAt(offset))) offset++;
  return offset;
}

export function skipBlanksBack(text: string, offset: number): number {
  while (isBlank(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

export function beginsLine(text: string, offset: number): boolean {
  const start = skipBlanksBack(text, offset);
  return isBreak(text.charCodeAt(start - 1)) || start <= contentStart(text);
}

export function endsLine(text: string, offset: number): boolean {
  const end = skipBlanks(text, offset);
  return end >= text.length || isBreak(text.charCodeAt(end));
}

export function standsAlone(text: string, { start, end }: Range): boolean {
  return beginsLine(text, start) && endsLine(text, end);
}

export function firstBreak(text: string, start: number, end: number): string | undefined {
  return /\r\n?|\n/.exec(text.slice(start, end))?.[0];
}

/** Cuts a range at its line breaks, which belong to no part. */
export function splitLines(text: string, { start, end }: Range): Range[] {
  const lines: Range[] = [];
  let from = start;
  for (const match of text.slice(start, end).matchAll(/\r\n?|\n/g)) {
    lines.push({ start: from, end: start + match.index });
    from = start + match.index + match[0].length;
  }
  lines.push({ start: from, end });
  return lines;
}

export function trim(text: string, { start, end }: Range): Range {
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return { start, end };
}

/** As many spaces as a range has characters, with its line breaks. */
export function spacesFor(text: string, { start, end }: Range): string {
  return text.slice(start, end).replace(/[^\r\n\u2028\u2029]+/g, ({ length }) => ' '.repeat(length));
}
