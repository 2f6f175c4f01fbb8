import type { Cause } from './cause';
import type { Explorer, Trial } from './explore';

/**
 * The cause of a fault that has shown in a trial. Where only a sample has been tried, that would suggest false causes, so
 * values are changed, half of them at a time, to see which of them matter. `persistsIn` gives no answer for a trial that
 * an `#error` or another fault has stopped.
 */
export function causeByExperiment(
  { assignments, configuration }: Trial,
  explorer: Explorer,
  persistsIn: (trial: Trial) => boolean | undefined,
): Cause {
  let values = assignments[0]!;
  const unanswered: Cause = [];
  const otherThan = (key: string, value: unknown): unknown =>
    explorer.domainOf(key).find((other) => !Object.is(other, value));

  const search = (suspects: Cause): Cause => {
    const changed = new Map(values);
    for (const [key, value] of suspects) changed.set(key, otherThan(key, value));
    const persists = persistsIn(explorer.attempt(changed, configuration));
    // Values that do not matter stay changed, or two that each suffice would both seem not to.
    if (persists) values = changed;
    if (persists === undefined && suspects.length === 1) unanswered.push(suspects[0]!);
    if (persists || suspects.length <= 1) return persists === false ? suspects : [];
    const middle = Math.floor(suspects.length / 2);
    return [...search(suspects.slice(0, middle)), ...search(suspects.slice(middle))];
  };
  const cause = search([...values].filter(([key]) => explorer.domainOf(key).length > 1));
  // The values that have been changed since may have moved an `#error` out of the way.
  return cause.length > 0 ? cause : unanswered.splice(0).flatMap((suspect) => search([suspect]));
}
