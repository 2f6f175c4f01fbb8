import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Context } from '../../compiler/3-plan/types';
import { HashifError } from '../../compiler/core/diagnostics';
import { standsAlone } from '../../compiler/core/lines';
import { type Range, subtract, union } from '../../compiler/core/ranges';
import { lineOf, type Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { survey } from '../check/conditions';
import { mentionsIn } from '../check/mentions';

export interface Usage {
  /** The lines of the directives that read the symbol. */
  lines: number[];
  /** How many lines stay or go on its account. */
  guards: number;
}

/** How a file uses each symbol. A symbol guards the branch that asks for it, and the later ones of that block. */
export function usageOf(file: Source, context: Context): Map<string, Usage> {
  const unit = parseFile(file, context);
  if (!unit) return new Map();
  const { source, items, directives } = unit;
  const { asked, faults } = survey(unit, context, { followsIncludes: false });
  if (faults[0]) throw new HashifError(faults[0].code, faults[0].message, faults[0]);

  const blockEnds = new Map<Directive, Directive>();
  for (const { branches } of blocksIn(items)) {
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
