import { forms } from '../1-scan/spellings';
import type { Block } from '../2-parse/blocks';
import { isRecord } from '../core/options';
import type { Planner } from './planner';

/** `#for N of E` defines N for each run of its body; `foreach $N in E` also replaces `$N` in the text. */
export function loop({ branches: [branch] }: Block, planner: Planner): void {
  const { head, tail } = branch;
  const placeholder = head.spelling.kind === 'foreach';
  const [, name, expression] = forms()[placeholder ? 'foreach' : 'for'].exec(head.argument)!;
  const { value } = planner.context.observer?.standIn(head) ?? { value: planner.ask(head, 'value', expression) };
  const items = itemsOf(value);
  if (!items) {
    const type = value === null ? 'null' : typeof value;
    return planner.fail('bad-value', `\`${head.label}\` needs a list, but \`${expression}\` is ${type}.`, head);
  }
  planner.explain(head, `runs ${items.length} times`);
  if (items.length > 0) return planner.repeat(branch, name!, items, { placeholder });
  planner.lose(branch);
  planner.skip(tail);
}

/** A list may arrive as a string, from the environment or the command line: as JSON, or with commas. */
function itemsOf(value: unknown): unknown[] | undefined {
  if (isRecord(value)) return Object.values(value);
  if (typeof value === 'object' && value !== null && Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  if (typeof value !== 'string') return undefined;
  try {
    if (/^[[{]/.test(value)) return itemsOf(JSON.parse(value));
  } catch {
    return value
      .slice(1, -1)
      .split(',')
      .map((item) => item.trim().replace(/^(['"])(.*)\1$/, '$2'));
  }
  return value === '' ? [] : value.split(',');
}
