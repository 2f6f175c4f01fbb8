import { isBreak, isSpace } from '../core/lines';

// What the characters before a place in JavaScript say about it, without a parser.

const BEFORE_OPERAND = /^(?:await|case|default|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;
const LONGEST_KEYWORD = 10;
const LOOK_BACK = 400;
const [OPEN, CLOSE] = [40, 41];
const HIDES = Array.from({ length: 128 }, (_, code) => `'"\`/`.includes(String.fromCharCode(code)));

export function isWordCode(code: number): boolean {
  const lower = code | 32;
  return (
    (lower >= 97 && lower <= 122) ||
    (code >= 48 && code <= 57) ||
    code === 36 ||
    code === 95 ||
    (code > 127 && !isSpace(code))
  );
}

/** The word that ends at `last`, if it could be a keyword: not a property name, and not too long. */
export function keywordEndingAt(text: string, last: number): string {
  let start = last + 1;
  while (isWordCode(text.charCodeAt(start - 1))) if (last + 1 - --start > LONGEST_KEYWORD) return '';
  const isProperty = text[start - 1] === '#' || (text[start - 1] === '.' && text[start - 2] !== '.');
  return isProperty ? '' : text.slice(start, last + 1);
}

export function lastVisible(text: string, before: number): number {
  let index = before - 1;
  while (index >= 0 && isSpace(text.charCodeAt(index))) index--;
  return index;
}

/** Whether the `(` at `open` follows `if`, `for`, `while` or `with`, so that a statement follows its `)`. */
export function opensHeader(text: string, open: number): boolean {
  const last = lastVisible(text, open);
  const word = keywordEndingAt(text, last);
  if (word === 'await') return keywordEndingAt(text, lastVisible(text, last + 1 - word.length)) === 'for';
  return word === 'if' || word === 'for' || word === 'while' || word === 'with';
}

/** The `(` that pairs with the `)` at `close`, if it is near, and nothing between them could hide a bracket. */
export function nearbyOpener(text: string, close: number): number | undefined {
  let depth = 0;
  for (let index = close; index >= Math.max(0, close - LOOK_BACK); index--) {
    const code = text.charCodeAt(index);
    if (code === CLOSE) depth++;
    else if (code === OPEN && --depth === 0) return text[lastVisible(text, index)] === '/' ? undefined : index;
    else if (HIDES[code] || isBreak(code)) return undefined;
  }
  return undefined;
}

/** Whether an operand comes next, after the token that ends at `last`; `undefined` where only a parser can tell. */
export function expectsOperand(text: string, last: number): boolean | undefined {
  const character = text[last];
  if (character === undefined) return true;
  if (isWordCode(text.charCodeAt(last))) return BEFORE_OPERAND.test(keywordEndingAt(text, last));
  switch (character) {
    case ')': {
      const open = nearbyOpener(text, last);
      return open === undefined ? undefined : opensHeader(text, open);
    }
    case '}':
      return undefined;
    case '>':
      return text[last - 1] === '=' ? true : undefined;
    case '+':
    case '-':
      return text[last - 1] !== character;
    case '!':
      // TypeScript's `value!`
      return !/[\w$)\]]/.test(text[last - 1] ?? '') || BEFORE_OPERAND.test(keywordEndingAt(text, last - 1));
    default:
      return !`]'"\``.includes(character);
  }
}
