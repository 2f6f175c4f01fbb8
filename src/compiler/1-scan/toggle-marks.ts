import type { Range } from '../core/ranges';
import type { Edit } from '../core/splicer';
import type { Comment } from './language';

// The marks that the `toggle` output leaves in users' files. Every later release must go on reading them.

/** Hides a line. prepin writes it too, and people write it by chance, so it counts only where code can be hidden. */
export const LINE_MARK = '// # ';

/** Hides text wherever it stands. */
const HIDDEN = ' #- ';

/** Precedes a token that was added to keep the program whole. */
const ADDED = '/* #+ */';

/** The ways to comment text out: `[opener, closer]`. */
export const STYLES = {
  line: ['//', ''],
  hash: ['#', ''],
  block: ['/*', ' */'],
  jsx: ['{/*', ' */}'],
  markup: ['<!--', ' -->'],
} as const;

export type Style = keyof typeof STYLES;

export function isToggleMark(body: string): boolean {
  return /^ #[-+]?(?: |$)/.test(body) && !/^ # (?:else|endif)$/.test(body);
}

export function isLineMark(text: string, { start, end }: Range): boolean {
  return text.startsWith(LINE_MARK, start) || text.slice(start, end) === LINE_MARK.trimEnd();
}

/** A backslash goes between the characters that would end the comment, and into what would look like that. */
export function hide(text: string, style: Style): string {
  const [opener, closer] = STYLES[style];
  const escaped = !closer ? text : text.replace(style === 'markup' ? /-(?=\\*-)/g : /\*(?=\\*\/)/g, '$&\\');
  return opener + HIDDEN + escaped + closer;
}

export function markAdded(token: string): string {
  return ADDED + token;
}

/** The edits that take back what `hide` or `markAdded` did, if this comment is theirs. */
export function unmark(text: string, { start, end, bodyStart, bodyEnd }: Comment): Edit[] | undefined {
  if (text.startsWith(ADDED, start)) {
    const token = ['{}', ';'].find((candidate) => text.startsWith(candidate, end));
    return token === undefined ? undefined : [{ start, end: end + token.length }];
  }
  if (!`${text.slice(bodyStart, Math.min(bodyEnd, bodyStart + HIDDEN.length))} `.startsWith(HIDDEN)) return undefined;
  const from = Math.min(bodyEnd, bodyStart + HIDDEN.length);
  if (bodyEnd === end) return [{ start, end: from }];
  const to = Math.max(from, bodyEnd - 1);
  const escapes = text.slice(from, to).matchAll(text.startsWith('<', start) ? /-\\(?=\\*-)/g : /\*\\(?=\\*\/)/g);
  const backslashes = Array.from(escapes, ({ index }) => ({ start: from + index + 1, end: from + index + 2 }));
  return [{ start, end: from }, ...backslashes, { start: to, end }];
}
