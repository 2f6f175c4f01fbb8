import type { Assignment, Explorer } from './explore';
import { OTHER } from './variables';

const MOST_CANDIDATES = 24;

/** Values that together bring a fault on. */
export type Cause = [key: string, value: unknown][];

/** The smallest cause, where every choice of branches has been tried. */
export function smallestCause(failing: readonly Assignment[], passing: readonly Assignment[]): Cause {
  const candidates = failing.slice(0, MOST_CANDIDATES).map((assignment) => reduce(assignment, passing));
  return candidates.sort((a, b) => a.length - b.length)[0] ?? [];
}

/** The end of a sentence: "when DESKTOP is false". */
export function describeCause(cause: Cause, explorer: Explorer): string {
  return `when ${cause.map(([key, value]) => describe(key, value, explorer.domainOf(key))).join(' and ')}`;
}

/** Leaves out each value without which the rest still fit no configuration that passes. */
function reduce(assignment: Assignment, passing: readonly Assignment[]): Cause {
  const entries = [...assignment];
  const excludes = (other: Assignment, [key, value]: [string, unknown]): boolean =>
    other.has(key) && !Object.is(other.get(key), value);
  const reasons = passing.map((other) => entries.filter((entry) => excludes(other, entry)).length);
  return entries.filter((entry) => {
    const excluded = passing.flatMap((other, index) => (excludes(other, entry) ? [index] : []));
    if (excluded.some((index) => reasons[index] === 1)) return true;
    for (const index of excluded) reasons[index]!--;
    return false;
  });
}

function describe(key: string, value: unknown, domain: readonly unknown[]): string {
  if (key.startsWith('#')) return `${key} is ${value ? 'on' : 'off'}`;
  const name = /^[\p{ID_Continue}$.-]+$/u.test(key) ? key : `\`${key}\``;
  if (value === undefined) return `${name} is not defined`;
  if (value !== OTHER)
    return `${name} is ${typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : String(value)}`;
  const named = domain
    .filter((other) => typeof other === 'string' && other !== OTHER)
    .map((other) => JSON.stringify(other));
  return named.length === 0
    ? `${name} is a string`
    : `${name} is ${named.length > 1 ? 'none of' : 'not'} ${named.join(', ')}`;
}
