import { blocksIn, type Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Drop } from '../../compiler/3-plan/types';
import { wordsIn } from '../../compiler/6-verify/used-names';
import { type Range, touches } from '../../compiler/core/ranges';
import { walk } from '../../compiler/javascript/tree';
import type { Asked, Survey } from './conditions';
import { switchKey } from './explore';
import { keyOf } from './variables';

/** The directives whose effect reaches beyond the block that they stand in. */
const FAR_REACHING = /^(?:define|undef|ignore|error|include|include-static|for|foreach|echo|exec)$/;

/** A stretch of the file, and the variables that decide what is left of it. */
interface Guard extends Range {
  keys: string[];
}

/**
 * For each name of the program, the variables that can add or remove a mention of it. No other variable can be the cause
 * of a fault that is about this name. `targets` is the code that one-line directives remove.
 */
export function influencesOn(
  names: ReadonlySet<string>,
  { source, items, directives }: Unit,
  { asked }: Survey,
  targets: Iterable<Drop>,
): Map<string, Set<string>> {
  const read = new Map(asked.map((each) => [each.directive, variablesIn(each)]));
  const keysOf = (directive: Directive): string[] => read.get(directive) ?? [switchKey(directive)];
  const guards: Guard[] = [
    ...blocksIn(items).map(({ branches }) => ({
      start: branches[0].head.start,
      end: branches.at(-1)!.tail.end,
      keys: branches.flatMap(({ head }) => keysOf(head)),
    })),
    ...Array.from(targets, ({ start, end, directive }) => ({ start, end, keys: keysOf(directive) })),
  ];

  const farReaching = directives.filter(({ spelling }) => FAR_REACHING.test(spelling.kind));
  const everywhere = [
    ...farReaching.flatMap(keysOf),
    ...guards.filter((guard) => touches(farReaching, guard)).flatMap(({ keys }) => keys),
    ...asked.filter((each) => each.source !== source).flatMap(variablesIn),
    // Where text is added, the offsets of the targets are not those of the file.
    ...(farReaching.length > 0 ? directives.filter(({ spelling }) => spelling.kind === 'one-line').map(switchKey) : []),
  ];
  const influences = new Map(Array.from(names, (name) => [name, new Set(everywhere)]));
  for (const { start, end, keys } of guards) {
    for (const word of new Set(wordsIn(source.text.slice(start, end))))
      for (const key of keys) influences.get(word)?.add(key);
  }
  return influences;
}

/** Each part of a condition may be a variable, but for the operators that only join tests. */
function variablesIn({ condition }: Asked): string[] {
  const keys: string[] = [];
  walk(condition.node, (node) => {
    if (node.type !== 'LogicalExpression' || node.operator === '??') keys.push(keyOf(node, condition));
  });
  return keys;
}
