import type { Block } from '../directives/blocks';
import { FORMS } from '../directives/spellings';
import { isRecord } from '../options';
import { asText } from './echo';
import type { Planner } from './planner';

/** `#for N of E` defines N for each run of its body; `foreach $N in E` also replaces `$N` in the text. */
export function loop({ branches: [branch] }: Block, planner: Planner): void {
  const { head, tail } = branch;
  const replaces = head.spelling.kind === 'foreach';
  const [, name, expression] = FORMS[replaces ? 'foreach' : 'for'].exec(head.argument)! as unknown as [
    string,
    string,
    string,
  ];
  const { value } = planner.context.observer?.standIn(head) ?? { value: planner.ask(head, 'value', expression) };
  const items = itemsOf(value);
  if (!items)
    return planner.fail(
      'bad-value',
      `\`${head.label}\` needs a list, but \`${expression}\` is ${value === null ? 'null' : typeof value}.`,
      head,
    );
  planner.explain(head, `runs ${items.length} times`);
  if (items.length === 0) {
    planner.lose(branch);
    planner.skip(tail);
    return;
  }

  const { repeats, symbols, replacements } = planner;
  const size = tail.end - head.start;
  planner.repeats *= items.length;
  planner.allow(planner.repeats * size, head);
  const restorers = [saved(symbols.defined, name), saved(replacements, name)];
  for (const item of items) {
    symbols.defined.set(name, item);
    if (replaces) {
      replacements.set(name, asText(item));
      planner.allowEncoding(head, replacements.get(name)!);
    }
    planner.makeRoom(head, { start: head.start, end: head.start }, size);
    planner.enter(branch);
    planner.skip(tail);
  }
  for (const restore of restorers) restore();
  planner.repeats = repeats;
}

function saved<T>(map: Map<string, T>, key: string): () => void {
  const value = map.get(key) as T;
  return map.has(key) ? () => map.set(key, value) : () => map.delete(key);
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
