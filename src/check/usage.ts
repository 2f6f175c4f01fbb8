import { HashifError } from '../core/diagnostics';
import { branchesIn, isBlock } from '../core/directives/blocks';
import type { Directive } from '../core/directives/directive';
import { outline } from '../core/directives/outline';
import type { Context } from '../core/plan/planner';
import { standsAlone } from '../core/source/lines';
import { type Range, subtract, union } from '../core/source/ranges';
import { lineOf, type Source } from '../core/source/source';
import { languageOf } from '../languages';
import { survey } from './conditions';
import { mentionsIn } from './mentions';

export interface Usage {
  /** The lines of the directives that read the symbol. */
  lines: number[];
  /** How many lines stay or go on its account. */
  guards: number;
}

/** How a file uses each symbol. A symbol guards the branch that asks for it, and the later ones of that block. */
export function usageOf(file: Source, context: Context): Map<string, Usage> {
  if (!context.reader.hint.test(file.text)) return new Map();
  const outlined = outline(file, languageOf(file), context);
  const { source, items, directives } = outlined;
  const {
    asked,
    faults: [fault],
  } = survey(outlined, context, false);
  if (fault) throw new HashifError(fault.code, fault.message, fault);

  const blockEnds = new Map<Directive, Directive>();
  for (const { branches } of [items, ...Array.from(branchesIn(items), (branch) => branch.items)]
    .flat()
    .filter(isBlock)) {
    for (const { head } of branches) blockEnds.set(head, branches.at(-1)!.tail);
  }
  const linesOf = ({ start, end }: Range): Range => ({ start: lineOf(source, start), end: lineOf(source, end) + 1 });
  const ownLines = directives.filter((directive) => standsAlone(source.text, directive)).map(linesOf);

  const found = new Map<string, { lines: number[]; guarded: Range[] }>();
  for (const { directive, condition } of asked) {
    const last = blockEnds.get(directive);
    for (const name of new Set(mentionsIn(condition.node))) {
      if (!found.has(name)) found.set(name, { lines: [], guarded: [] });
      found.get(name)!.lines.push(lineOf(source, directive.start));
      if (last) found.get(name)!.guarded.push(linesOf({ start: directive.start, end: last.end }));
    }
  }
  const count = (guarded: Range[]): number =>
    union(guarded)
      .flatMap((range) => subtract(range, ownLines))
      .reduce((sum, { start, end }) => sum + end - start, 0);
  return new Map(Array.from(found, ([name, { lines, guarded }]) => [name, { lines, guards: count(guarded) }]));
}
