import { shown } from '../../compiler/1-scan/token';
import { type Branch, type Directive, isBlock, type Item } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Note } from '../../compiler/core/diagnostics';
import { didYouMean } from '../../compiler/core/suggest';
import type { Survey } from './conditions';
import type { Exploration } from './explore';
import { mentionsIn } from './mentions';
import type { Roster } from './roster';

/** The branches that no values of the symbols can make win. Of nested ones, the outermost is reported. */
export function hopelessBranches(
  { source, items }: Unit,
  { winners, coverage, trials }: Exploration,
  inexact: ReadonlySet<Directive>,
): Note[] {
  if (coverage !== 'all' || trials.some(({ fault }) => fault)) return [];
  const notes: Note[] = [];
  const search = (within: readonly Item[]): void => {
    // What follows an `#ignore` is out of reach by design, and a loop's values are not known.
    for (const { branches } of within.filter(isBlock)) {
      if (branches[0].head.spelling.family !== 'if') continue;
      if (!branches.some(({ head }) => winners.has(head)) && branches.at(-1)!.head.spelling.kind === 'else') continue;
      for (const branch of branches) {
        const { head } = branch;
        if (inexact.has(head) || isDeliberate(branch, 'true|1')) break;
        if (winners.has(head)) search(branch.items);
        else if (!isDeliberate(branch, 'false|0') && !isGuard(branch)) notes.push(hopeless(head));
      }
    }
  };
  const hopeless = (head: Directive): Note => {
    const message = `\`${shown(head)}\` can never be in a build: the conditions before and around it rule it out. Mend the condition, or remove the branch.`;
    return { severity: 'warning', code: 'never-wins', message, source, offset: head.start };
  };
  search(items);
  return notes;
}

/** `#if false` is how people switch code off. */
function isDeliberate({ head }: Branch, constants: string): boolean {
  return head.spelling.kind !== 'else' && constants.split('|').includes(head.argument);
}

/** A branch that only raises an `#error` is meant never to win. */
function isGuard({ items }: Branch): boolean {
  return items.some((item) => !isBlock(item) && item.spelling.kind === 'error');
}

/** The symbols that no configuration defines, each at its first use. */
export function unknownSymbols({ asked, defined }: Survey, roster: Roster): Note[] {
  const reported = new Set<string>();
  return asked.flatMap(({ directive, source, condition }) =>
    mentionsIn(condition.node).flatMap((name): Note[] => {
      if (roster.known.has(name) || defined.has(name) || reported.has(name)) return [];
      reported.add(name);
      const candidates = [...roster.known, ...defined.keys()];
      const advice = didYouMean(name, candidates) || ' Add it to one, or remove the condition.';
      const message = `No configuration defines the symbol \`${name}\`.${advice}`;
      return [{ severity: 'warning', code: 'unknown-symbol', message, source, offset: directive.start }];
    }),
  );
}
