// tsserver wants each answer at once, and a language server gives its answers later. So that the rules exist only once,
// they are generators that yield each question's answer, or the promise of it. Each host runs them in its own way.

/** A computation that asks TypeScript on its way to a result. Call one from another with `yield*`. */
export type Steps<T> = Generator<unknown, T, unknown>;

/** What `await` is to an async function. */
export function* answerOf<T>(answer: T | Promise<T>): Steps<T> {
  return (yield answer) as T;
}

/** For steps whose answers are all there at once. */
export function runNow<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

export async function runLater<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value);
  return step.value;
}
