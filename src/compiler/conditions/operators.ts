import type { BinaryExpression } from '@babel/types';
import { bitsOf, type Budget } from './budget';
import { versionOrder } from './versions';

// The operands are whatever the user wrote, and behave as in JavaScript. `number` only quiets the compiler.
type Operator = (a: number, b: number) => unknown;

const BINARY: Partial<Record<BinaryExpression['operator'], Operator>> = {
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  in: (a, b) => Object.hasOwn(Object(b) as object, a),
};

export function isOperator(operator: BinaryExpression['operator']): boolean {
  return operator in BINARY;
}

export function operate(operator: BinaryExpression['operator'], a: unknown, b: unknown, budget: Budget): unknown {
  budget.spend(budget.sizeOf(a) + budget.sizeOf(b));
  if (typeof a === 'bigint' && operator === '**') budget.allowBits((bitsOf(a) * Number(b)) / 4);
  if (typeof a === 'bigint' && (operator === '<<' || operator === '>>')) budget.allowBits(Math.abs(Number(b)));
  const order = isComparison(operator) ? versionOrder(a, b, { isExact: operator.length === 3 }) : undefined;
  if (order !== undefined) return BINARY[operator]!(order, 0);
  return budget.built(BINARY[operator]!(a as number, b as number));
}

export function isComparison(operator: string): boolean {
  return /^(?:[=!]==?|[<>]=?)$/.test(operator);
}

/** A setting that arrived as a string is `true` or `false` beside such a literal. */
export function asBoolean(value: unknown): unknown {
  return typeof value === 'string' && /^(?:true|false) *$/i.test(value) ? /^t/i.test(value) : value;
}
