import { types } from 'node:util';
import { type Budget, SLOT } from './budget';
import { allowMatch } from './regexp-cost';

export type Callable = (...values: unknown[]) => unknown;

/** Settings arrive as strings, and debug code must not ship because "false" or "0" is not empty. */
export function isTrue(value: unknown): boolean {
  // cmd's `set PRO=false && build` leaves a blank behind the value.
  return typeof value === 'string' ? !/^(?:false *|0 *|)$/i.test(value) : Boolean(value);
}

function pick(owner: object, names: string): Record<string, unknown> {
  return Object.fromEntries(names.split(' ').map((name) => [name, (owner as Record<string, unknown>)[name]]));
}

/** The pure part of JavaScript's global scope. The namespaces are copies, which lead nowhere else. */
export const GLOBALS: ReadonlyMap<string, unknown> = new Map(
  Object.entries({
    ...pick(
      globalThis,
      'undefined NaN Infinity parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent',
    ),
    Boolean: isTrue,
    String: (value: unknown = '') => String(value),
    BigInt: (value: string) => BigInt(String(value).length > 20_000 ? NaN : value),
    Number: Object.assign(
      (value: unknown) => Number(value),
      pick(
        Number,
        'isInteger isSafeInteger isFinite isNaN parseInt parseFloat MAX_SAFE_INTEGER MIN_SAFE_INTEGER EPSILON',
      ),
    ),
    Math: pick(
      Math,
      Object.getOwnPropertyNames(Math)
        .filter((name) => name !== 'random')
        .join(' '),
    ),
    JSON: pick(JSON, 'stringify parse'),
    Object: pick(Object, 'keys values entries fromEntries hasOwn is'),
    Array: pick(Array, 'isArray of'),
  }),
);

/** `range(from, to)`. It is no global, so that a symbol of that name which is not set stays undefined. */
export function rangeOf(values: unknown[], budget: Budget): number[] {
  const [from, to] = values.map((value) => (value === '' || value === null ? NaN : Number(value))) as [number, number];
  if (values.length !== 2 || Number.isNaN(from - to))
    throw new TypeError('`range` needs two numbers, as in `range(0, 3)`');
  const length = Math.max(0, Math.ceil(to - from));
  budget.allow(length * SLOT);
  return Array.from({ length }, (_, index) => from + index);
}

const words = (names: string): ReadonlySet<string> => new Set(names.split(/\s+/));

const METHODS: [applies: (value: unknown) => boolean, names: ReadonlySet<string>][] = [
  [
    (value) => typeof value === 'string',
    words(`at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare match normalize
      padEnd padStart repeat replace replaceAll search slice split startsWith substr substring toLowerCase toUpperCase
      toLocaleLowerCase toLocaleUpperCase toString trim trimEnd trimStart valueOf`),
  ],
  [
    (value) => ['number', 'bigint', 'boolean'].includes(typeof value),
    words('toExponential toFixed toPrecision toString valueOf'),
  ],
  [
    Array.isArray,
    words(`at concat every filter find findIndex findLast findLastIndex flat flatMap includes indexOf join lastIndexOf
      map reduce reduceRight slice some toReversed toSorted toSpliced toString with`),
  ],
  [types.isRegExp, words('test exec')],
  [(value) => types.isSet(value) || types.isMap(value), words('has get')],
  [(value) => typeof value === 'object', words('hasOwnProperty')],
];

const PREDICATES = words('every filter find findIndex findLast findLastIndex some');
const MATCHERS = words('match search replace replaceAll split');

export function isPureMethod(receiver: unknown, name: string): boolean {
  return METHODS.some(([applies, names]) => names.has(name) && applies(receiver));
}

/** Calls a method that `isPureMethod` allows, unless its result or its work would be too much. */
export function callMethod(receiver: unknown, name: string, values: unknown[], budget: Budget): unknown {
  const [first, ...rest] = values;
  budget.spend(budget.sizeOf(receiver));
  if (typeof receiver === 'string') allowStringMethod(receiver, name, values, budget);
  if (name === 'join') budget.allow((receiver as unknown[]).length * String(first ?? ',').length);

  if (types.isRegExp(receiver)) {
    allowMatch(receiver.source, String(first).length, budget);
    // A copy, since a match moves the `lastIndex` of a global pattern.
    receiver = new RegExp(receiver);
  } else if (PREDICATES.has(name) && typeof first === 'function') {
    values = [(...item: unknown[]) => isTrue((first as Callable)(...item)), ...rest];
  }
  return (receiver as Record<string, Callable>)[name]!(...values);
}

function allowStringMethod(text: string, name: string, [first, second]: unknown[], budget: Budget): void {
  if (name === 'repeat') budget.allow(text.length * Number(first));
  if (name === 'padStart' || name === 'padEnd') budget.allow(Number(first));
  if (!MATCHERS.has(name)) return;
  const isPattern = types.isRegExp(first);
  if (isPattern || name === 'match' || name === 'search')
    allowMatch(isPattern ? first.source : String(first), text.length, budget);
  if (name === 'split' || name === 'match') budget.allow(text.length * SLOT);
  if (name.startsWith('replace') && typeof second !== 'function') {
    const replacement = String(second);
    const matches = name === 'replaceAll' || (isPattern && first.global) ? text.length + 1 : 1;
    budget.allow(matches * (replacement.length + (replacement.match(/\$[`']/g)?.length ?? 0) * text.length));
    budget.allow((replacement.match(/\$[&\d<]/g)?.length ?? 0) * text.length);
  }
}
