import { usageOf } from '../../tools/symbols/usage';
import type { Call } from './arguments';
import { decodeInput, isCovered, sourcesOf } from './inputs';
import type { Setup } from './setup';
import { eachInput, plural } from './terminal';

interface Entry {
  name: string;
  /** How many lines it guards. */
  lines: number;
  uses: { filename: string; line: number }[];
}

/** `hashif symbols` */
export async function symbols(call: Call, { context, project }: Setup): Promise<boolean> {
  const entries = new Map<string, Entry>();
  const succeeded = eachInput(
    (await sourcesOf(call)).filter((input) => isCovered(input, project)),
    (input) => {
      const decoded = decodeInput(input, input.read(), context.settings);
      for (const [name, { lines, guards }] of decoded ? usageOf(decoded.source, context) : []) {
        const entry = entries.get(name) ?? { name, lines: 0, uses: [] };
        entry.lines += guards;
        for (const line of lines) entry.uses.push({ filename: input.path, line });
        entries.set(name, entry);
      }
    },
  );
  const sorted = [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  process.stdout.write(
    call.json ? `${JSON.stringify(sorted, null, 2)}\n` : sorted.map(describe).join('') || 'No symbols.\n',
  );
  return succeeded;
}

function describe({ name, lines, uses }: Entry): string {
  const places = uses.map(({ filename, line }) => `  ${filename}:${line}\n`);
  return `${name}: ${plural(uses.length, 'use')}, guards ${plural(lines, 'line')}\n${places.join('')}`;
}
