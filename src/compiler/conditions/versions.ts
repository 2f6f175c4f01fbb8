// The order is that of Semantic Versioning. Its libraries take exactly three parts, and we take `1.20` and `1.2.3.4` too.

const DOTTED = /^(?<lead>v?)(?<release>\d+(?:\.\d+){0,20})(?:-(?<prerelease>[\w.-]+))?(?<build>\+[\w.-]+)?$/;
const NUMBER = /^\d+$/;

/** A string with three parts or more, such as `1.2.3`, `v18.2.0` or `9.0.0-rc.1`. */
export function isVersion(value: unknown): value is string {
  return typeof value === 'string' && (DOTTED.exec(value.trim())?.groups!.release!.split('.').length ?? 0) > 2;
}

/**
 * How a version compares with another dotted number. Nothing for any other pair. A `v` in front and a `+build` behind
 * have no part in the order, but with `isExact` they make a difference.
 */
export function versionOrder(a: unknown, b: unknown, { isExact }: { isExact: boolean }): number | undefined {
  if (!isVersion(a) && !isVersion(b)) return undefined;
  const [left, right] = [a, b].map((value) =>
    typeof value === 'string' || typeof value === 'number' ? DOTTED.exec(String(value).trim())?.groups : undefined,
  );
  if (!left || !right || (isExact && (left.lead !== right.lead || left.build !== right.build))) return undefined;
  return (
    orderOfParts(left.release!, right.release!, (x = '0', y = '0') => Number(x) - Number(y)) ||
    orderOfPrereleases(left.prerelease, right.prerelease)
  );
}

/** A prerelease comes before its release. Numbers come before words, and a shorter list before one that goes on. */
function orderOfPrereleases(a: string | undefined, b: string | undefined): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  return orderOfParts(a, b, (x, y) => {
    if (x === undefined || y === undefined) return x === undefined ? -1 : 1;
    if (NUMBER.test(x) !== NUMBER.test(y)) return NUMBER.test(x) ? -1 : 1;
    return NUMBER.test(x) ? Number(x) - Number(y) : Number(x > y) - Number(x < y);
  });
}

function orderOfParts(a: string, b: string, compare: (x: string | undefined, y: string | undefined) => number): number {
  const [left, right] = [a.split('.'), b.split('.')];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const order = compare(left[index], right[index]);
    if (order !== 0) return order;
  }
  return 0;
}
