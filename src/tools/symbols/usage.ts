import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Context } from '../../compiler/3-plan/types';
import { HashifError } from '../../compiler/core/diagnostics';
import { standsAlone } from '../../compiler/core/lines';
import { type Range, subtract, union } from '../../compiler/core/ranges';
import { lineOf, type Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { type Build, isCovered } from '../../project/config/build';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
import { survey } from '../check/conditions';
import { mentionsIn } from '../check/mentions';

export interface SymbolEntry {
  name: string;
  /** How many lines it guards. */
  lines: number;
  uses: { filename: string; line: number }[];
}

/** The symbols that the sources use, in the order of their names. */
export function listSymbols(
  sources: Input[],
  { project, context }: Build,
  reporter: Reporter,
): { entries: SymbolEntry[]; succeeded: boolean } {
  const entries = new Map<string, SymbolEntry>();
  const inputs = sources.filter((input) => isCovered(input, project));
  const succeeded = eachInput(inputs, reporter, (input) => {
    const decoded = decodeInput(input, input.read(), context.settings);
    for (const [name, { lines, guards }] of decoded ? usageOf(decoded.source, context) : []) {
      const entry = entries.get(name) ?? { name, lines: 0, uses: [] };
      entry.lines += guards;
      for (const line of lines) entry.uses.push({ filename: input.path, line });
      entries.set(name, entry);
    }
  });
  return { entries: [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1)), succeeded };
}

interface Usage {
  /** The lines of the directives that read the symbol. */
  lines: number[];
  /** How many lines stay or go on its account. */
  guards: number;
}

/** How a file uses each symbol. A symbol guards the branch that asks for it, and the later ones of that block. */
function usageOf(file: Source, context: Context): Map<string, Usage> {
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
