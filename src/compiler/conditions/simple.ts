import type { Expression } from '@babel/types';
import { matchAt } from '../core/search';

const TOKEN =
  / *([A-Za-z_$][\w$]*|'[ -&(-[\]-~]*'|"[ !#-[\]-~]*"|(?:0|[1-9]\d{0,8})(?![\w.])|&&|\|\||[=!]==?|[<>]=?|[!()]|$)/y;

/** From the loosest to the tightest. */
const OPERATORS = [['||'], ['&&'], ['==', '!=', '===', '!=='], ['<', '>', '<=', '>=']];

const KEYWORDS = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends finally for function
  if import in instanceof new null return super switch this throw try typeof var void while with yield`.split(/\s+/),
);

const LONGEST = 200;

/**
 * Parses the usual condition, of names, plain literals, comparisons and logic, to the tree that Babel's parser gives.
 * Nothing for any other. It is there so that most builds need not load that parser.
 */
export function parseSimple(text: string): Expression | undefined {
  let token: string | undefined;
  let [start, end, lastEnd] = [0, 0, 0];
  const advance = (): void => {
    lastEnd = end;
    const match = matchAt(TOKEN, text, end);
    token = match?.[1];
    end += match?.[0].length ?? 0;
    start = end - (token?.length ?? 0);
  };
  const nodeFrom = (from: number, type: string, fields: object): Expression =>
    ({ type, start: from, end: lastEnd, ...fields }) as Expression;

  const operand = (): Expression | undefined => {
    const [word, from] = [token ?? '', start];
    advance();
    if (word === '!') {
      const argument = operand();
      return argument && nodeFrom(from, 'UnaryExpression', { operator: word, prefix: true, argument });
    }
    if (word === '(') {
      const inner = binary(0);
      if (!inner || token !== ')') return undefined;
      advance();
      return Object.assign(inner, { extra: { parenthesized: true, parenStart: from } });
    }
    if (word === 'true' || word === 'false') return nodeFrom(from, 'BooleanLiteral', { value: word === 'true' });
    if (/^['"]/.test(word)) return nodeFrom(from, 'StringLiteral', { value: word.slice(1, -1) });
    if (/^\d/.test(word)) return nodeFrom(from, 'NumericLiteral', { value: Number(word) });
    return /^[\w$]/.test(word) && !KEYWORDS.has(word) ? nodeFrom(from, 'Identifier', { name: word }) : undefined;
  };

  const binary = (level: number): Expression | undefined => {
    if (level === OPERATORS.length) return operand();
    const from = start;
    let left = binary(level + 1);
    while (left && OPERATORS[level]!.includes(token!)) {
      const operator = token;
      advance();
      const right = binary(level + 1);
      left = right && nodeFrom(from, level < 2 ? 'LogicalExpression' : 'BinaryExpression', { left, operator, right });
    }
    return left;
  };

  if (text.length > LONGEST) return undefined;
  advance();
  const node = binary(0);
  return token === '' ? node : undefined;
}
