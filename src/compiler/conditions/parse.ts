import type { Expression, Identifier } from '@babel/types';
import type { DiagnosticCode } from '../core/codes';
import { messageOf } from '../core/diagnostics';
import { babelParser, lazy } from '../core/lazy';
import { LIMITS } from '../core/limits';
import { detached } from '../core/search';
import { parseSimple } from './simple';

/** A fault in a condition. The planner knows the directive, and gives it a place. */
export class ConditionFault extends Error {
  constructor(
    readonly code: DiagnosticCode,
    message: string,
  ) {
    super(message);
  }
}

export interface Condition {
  /** The text that the offsets of `node` count in. */
  text: string;
  node: Expression;
}

/** A letter that stands in for the dashes of a name such as APP-PLUS while JavaScript's parser reads it. */
const DASH = '\u1428';

const WORD = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const TOKEN = lazy(
  () =>
    new RegExp(
      [
        String.raw`'(?:\\.|[^'\\])*'?|"(?:\\.|[^"\\])*"?|\x60(?:\\.|[^\x60\\])*\x60?|\/\/.*|\/\*.*?(?:\*\/|$)`,
        String.raw`(?<=(?:^|[-+*%&|^!=<>?:,([{])\s{0,9})\/(?:\\.|\[(?:\\.|[^\]\\])*\]?|[^\/\\[])+\/?`,
        String.raw`[-+*\/%&|^!=<>?]*=[=>]*|\.\s*${WORD}|(?<=[\p{ID_Continue}$\])])(?:\.\d+(?![\w]))+|v?\d+(?:\.\d+){2,}(?:[-+][\w.-]+){0,2}(?![\w.])|\d[\w.]*`,
        String.raw`(?<name>${WORD}(?:-[\p{ID_Continue}$]+)*)`,
      ].join('|'),
      'gsu',
    ),
);

const MOST_CACHED = 2000;
const cache = new Map<string, Condition>();

/** Parses a condition. `isName` decides whether dashed words, given with their parts, are one name or a subtraction. */
export function parseCondition(written: string, isName: (dashed: string, parts: string[]) => boolean): Condition {
  if (written.length > LIMITS.condition.most)
    throw new ConditionFault('limit', `This is past ${LIMITS.condition.phrase}.`);
  const key = written.includes('-') ? toJavaScript(written, isName) : written;
  let condition = cache.get(key);
  if (!condition) {
    const own = detached(key);
    const text = toJavaScript(own, () => false);
    condition = { text, node: parse(text) };
    if (cache.size === MOST_CACHED) cache.clear();
    cache.set(own, condition);
  }
  return condition;
}

/** A text that is too long counts as an expression, so that it meets the limit's error and is not taken for prose. */
export function isExpression(text: string): boolean {
  try {
    parseCondition(text, () => true);
    return true;
  } catch (error) {
    return error instanceof ConditionFault && error.code === 'limit';
  }
}

export function nameOf(identifier: Identifier): string {
  return withDashes(identifier.name);
}

export function withDashes(text: string): string {
  return text.includes(DASH) ? text.replaceAll(DASH, '-') : text;
}

function toJavaScript(text: string, isName: (dashed: string, parts: string[]) => boolean): string {
  if (!/[-.]|(?<![=!<>])=(?!=)/.test(text)) return text;
  const tokens = /=>|function/.test(text) ? Array.from(text.matchAll(TOKEN()), ([token]) => token) : [];
  return text.replace(TOKEN(), (token: string, name: string | undefined) => {
    if (token === '=') return '==';
    if (/^v?\d+(?:\.\d+){2,}(?:[-+][\w.-]+){0,2}$/.test(token)) return `'${token}'`;
    if (/^\.\d/.test(token)) return token.replace(/\.(\d+)/g, '[$1]');
    if (!name?.includes('-')) return token;
    const parts = name.split('-');
    // In `x => x-1`, x is a parameter.
    return !parts.some((part) => tokens.includes(part)) && isName(name, parts) ? parts.join(DASH) : token;
  });
}

/** Among names that are asked for, `|` and `&` can only mean "or" and "and". */
export function withLogicalOperators(text: string): string {
  return text.replace(/'[^']*'|"[^"]*"|[|&]+/g, (token) => (token.length === 1 ? token + token : token));
}

function parse(text: string): Expression {
  try {
    return parseSimple(text) ?? babelParser().parseExpression(text, { attachComment: false });
  } catch (error) {
    if (/\bimport\.meta\b/.test(text)) {
      const advice = 'Pass the value in `symbols`, or let the variable in with `env`, and write its bare name.';
      throw new ConditionFault('bad-condition', `A condition is decided before \`import.meta\` exists. ${advice}`);
    }
    // Taro writes its platforms like this. Longer lists of words are sentences.
    if (/^[\w$\u0080-\uffff-]+(?:\s+[\w$\u0080-\uffff-]+){1,5}$/.test(text)) {
      const joined = withDashes(text).split(/\s+/).join(' || ');
      throw new ConditionFault(
        'bad-condition',
        `The condition does not parse: it is a row of names. For any one of them, write \`${joined}\`.`,
      );
    }
    const cause =
      error instanceof RangeError ? 'it nests too deeply' : messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
    const reason = cause.includes('parseExpression()') ? 'more text follows a complete expression' : cause;
    throw new ConditionFault(
      'bad-condition',
      `The condition does not parse: ${reason}. Write one JavaScript expression.`,
    );
  }
}
