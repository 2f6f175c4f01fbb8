import type { Cause } from './cause';
import type { Assignment, Explorer, Trial } from './explore';

// Where only a sample has been tried, it would suggest false causes. So values are changed to see which of them matter.
// Each experiment costs a pass over the whole file, so those of different faults share a pass wherever they can.

/** Whether a fault is still there. A trial that an `#error` or another fault has stopped gives no answer. */
type Answer = boolean | undefined;

/** The search for the cause of one fault. `Result` is what the caller makes of a trial. */
export interface Inquiry<Result> {
  /** The variables that may be the cause, if it need not be any. */
  suspects: ReadonlySet<string> | undefined;
  persistsIn(result: Result): Answer;
}

/** A search that is under way. */
interface Search<Result> {
  inquiry: Inquiry<Result>;
  steps: Generator<Assignment, Cause, Answer>;
  /** The values of all its suspects in the experiment that it waits for. */
  wanted: Assignment;
}

/** The causes of faults that all showed in one trial. */
export function causesByExperiment<Result>(
  inquiries: readonly Inquiry<Result>[],
  { assignments, configuration }: Trial,
  explorer: Explorer,
  examine: (trial: Trial) => Result,
): Map<Inquiry<Result>, Cause> {
  const start = assignments[0]!;
  const variables = [...start.keys()].filter((key) => explorer.domainOf(key).length > 1);
  const order = new Map(variables.map((key, index) => [key, index]));
  const inOrder = (keys: ReadonlySet<string>): string[] =>
    [...keys].filter((key) => order.has(key)).sort((a, b) => order.get(a)! - order.get(b)!);

  const causes = new Map<Inquiry<Result>, Cause>();
  let waiting: Search<Result>[] = [];
  const advance = ({ inquiry, steps }: Omit<Search<Result>, 'wanted'>, answer?: Answer): void => {
    const step = steps.next(answer);
    if (step.done) causes.set(inquiry, step.value);
    else waiting.push({ inquiry, steps, wanted: step.value });
  };
  const run = (searches: Search<Result>[]): void => {
    const values = new Map([...start, ...searches.flatMap(({ wanted }) => [...wanted])]);
    const result = examine(explorer.attempt(values, configuration));
    const unanswered: Search<Result>[] = [];
    for (const search of searches) {
      const answer = search.inquiry.persistsIn(result);
      if (answer === undefined && searches.length > 1) unanswered.push(search);
      else advance(search, answer);
    }
    // The values that another search wanted may be what has stopped the trial.
    for (const half of halvesOf(unanswered)) if (half.length > 0) run(half);
  };

  for (const inquiry of inquiries) {
    const keys = inquiry.suspects ? inOrder(inquiry.suspects) : variables;
    const suspects: Cause = keys.map((key) => [key, start.get(key)]);
    advance({ inquiry, steps: bisection(suspects, explorer) });
  }
  while (waiting.length > 0) {
    const round = batchesOf(waiting);
    waiting = [];
    for (const batch of round) run(batch);
  }
  return causes;
}

/** Changes the suspects, half of them at a time. It yields the values to try, and is told whether the fault persists. */
function* bisection(all: Cause, explorer: Explorer): Generator<Assignment, Cause, Answer> {
  let values = new Map(all);
  const unanswered: Cause = [];
  const otherThan = (key: string, value: unknown): unknown =>
    explorer.domainOf(key).find((other) => !Object.is(other, value));

  function* search(suspects: Cause): Generator<Assignment, Cause, Answer> {
    const changed = new Map(values);
    for (const [key, value] of suspects) changed.set(key, otherThan(key, value));
    const persists = yield changed;
    // Values that do not matter stay changed, or two that each suffice would both seem not to.
    if (persists) values = changed;
    if (persists === undefined && suspects.length === 1) unanswered.push(suspects[0]!);
    if (persists || suspects.length <= 1) return persists === false ? suspects : [];
    const [first, second] = halvesOf(suspects);
    return [...(yield* search(first)), ...(yield* search(second))];
  }
  const cause = yield* search(all);
  if (cause.length > 0) return cause;
  // The values that have been changed since may have moved an `#error` out of the way.
  for (const suspect of unanswered.splice(0)) cause.push(...(yield* search([suspect])));
  return cause;
}

/** Sorts searches into groups in which no two want different values of one variable. */
function batchesOf<Result>(searches: readonly Search<Result>[]): Search<Result>[][] {
  const batches: { values: Map<string, unknown>; members: Search<Result>[] }[] = [];
  for (const search of searches) {
    const wanted = [...search.wanted];
    const agreesWith = (values: Assignment): boolean =>
      wanted.every(([key, value]) => !values.has(key) || Object.is(values.get(key), value));
    let batch = batches.find(({ values }) => agreesWith(values));
    if (!batch) batches.push((batch = { values: new Map(), members: [] }));
    for (const [key, value] of wanted) batch.values.set(key, value);
    batch.members.push(search);
  }
  return batches.map(({ members }) => members);
}

function halvesOf<T>(items: readonly T[]): [T[], T[]] {
  const middle = Math.floor(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}
