import { covering, type Range } from '../../compiler/core/ranges';
import type { Variant } from '../editor/variant';
import { variablePlacesIn } from './declarations';
import { holds, type LintText } from './texts';

/** What a linter has found in one text, at its place in the file. */
export interface Problem extends Range {
  /** With its place, it tells one problem from another. */
  key: string;
  /**
   * A `fault` counts if any build has it. A claim that something is `needless` counts only if all builds with that code
   * make it, and so does a complaint about `layout`. A `fatal` problem has kept the text from being linted.
   */
  kind: 'fault' | 'needless' | 'layout' | 'fatal';
  /** It is about the variable that it marks, so it counts where that is declared, and not at some assignment. */
  isAboutVariable: boolean;
}

/** A problem of the file. */
export interface Shared<P extends Problem> {
  /** As the first text that has it says it. */
  problem: P;
  text: LintText;
  /** The offset that stands for it. */
  spot: number;
  /** The problem as each text has it. */
  found: Map<LintText, P>;
  /** The texts that have the code at its place. */
  holders: LintText[];
}

/** The problems of all texts of a file, each once. */
export function sharedProblems<P extends Problem>(problems: ReadonlyMap<LintText, P[]>): Shared<P>[] {
  const texts = [...problems.keys()];
  const shared = new Map<string, Shared<P>>();
  for (const [text, list] of problems) {
    const placeOfVariable = variablePlacesIn(text, texts);
    const seen = new Map<string, number>();
    for (const problem of list.filter((each) => isAboutTheFile(each, text))) {
      const place = problem.isAboutVariable ? placeOfVariable(problem) : spotOf(problem, text);
      // A rule may say the same thing twice at one place.
      const key = `${place} ${problem.key}`;
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const id = `${seen.get(key)} ${key}`;
      if (!shared.has(id))
        shared.set(id, {
          problem,
          text,
          spot: place,
          found: new Map(),
          holders: texts.filter((each) => holds(each, place)),
        });
      shared.get(id)!.found.set(text, problem);
    }
  }
  return [...shared.values()].filter(
    ({ problem: { kind }, found, holders }) =>
      kind === 'fault' || kind === 'fatal' || holders.every((text) => found.has(text)),
  );
}

/** A problem may begin in text that a directive has added. */
function spotOf({ start, end }: Range, text: LintText): number {
  return holds(text, start) || start === end ? start : end - 1;
}

/** Not about the comment that stands for removed text, nor about text that a directive has added. */
function isAboutTheFile(problem: Problem, text: LintText): boolean {
  const { kind, start, end } = problem;
  if (kind === 'fatal') return true;
  if (kind === 'layout' && start < end) return covering(text.view.own, problem) !== undefined;
  // What a rule says of the whole file has no range, and stands at its start.
  return end === 0 || holds(text, start) || (kind !== 'layout' && holds(text, end - 1));
}

/** Who has a problem, for the end of its message. Nothing if all builds do. */
export function whoHas(some: readonly Variant[], all: readonly Variant[]): string | undefined {
  if (some.length === all.length) return undefined;
  const names = some.flatMap(({ name }) => name ?? []);
  if (names.length === 0) return some[0]!.description;
  return names.length === all.filter(({ name }) => name !== undefined).length ? undefined : names.sort().join(', ');
}
