import { listSymbols, type SymbolEntry } from '../../tools/symbols/usage';
import type { Call } from './arguments';
import { sourcesOf } from './inputs';
import type { Setup } from './setup';
import { plural, terminal } from './terminal';

/** `hashif symbols` */
export async function symbols(call: Call, setup: Setup): Promise<boolean> {
  const { entries, succeeded } = listSymbols(await sourcesOf(call), setup, terminal);
  process.stdout.write(
    call.json ? `${JSON.stringify(entries, null, 2)}\n` : entries.map(describe).join('') || 'No symbols.\n',
  );
  return succeeded;
}

function describe({ name, lines, uses }: SymbolEntry): string {
  const places = uses.map(({ filename, line }) => `  ${filename}:${line}\n`);
  return `${name}: ${plural(uses.length, 'use')}, guards ${plural(lines, 'line')}\n${places.join('')}`;
}
