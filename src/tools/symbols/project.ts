import { type Build, isCovered } from '../../project/config/build';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
import { usageOf } from './usage';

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
