import type { Budget } from './budget';
import { ConditionFault } from './parse';

const MOST_STEPS = 1e9;
const PART = /\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:[:=!]|<[=!]?))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]/gs;

/**
 * Refuses a match that might backtrack for minutes, since a running one cannot be stopped.
 * The estimate is an upper bound from the pattern's shape and the subject's length.
 */
export function allowMatch(pattern: string, length: number, budget: Budget): void {
  /** For each open group, the ways in which its parts can match at one place. */
  const ways = [{ sum: 0, product: 1, loops: 0 }];
  let loops = pattern.startsWith('^') ? 0 : 1;
  let lastGroup = 1;
  for (const [part] of pattern.matchAll(PART)) {
    const group = ways.at(-1)!;
    const repeated = lastGroup;
    lastGroup = 1;
    if (part.startsWith('(')) {
      ways.push({ sum: 0, product: 1, loops: 0 });
    } else if (part === '|') {
      group.sum += group.product;
      group.product = 1;
    } else if (part === ')' && ways.length > 1) {
      const outer = ways.at(-2)!;
      outer.product *= ways.pop()!.sum + group.product;
      outer.loops += group.loops;
      lastGroup = group.sum + group.product + group.loops;
    } else if (part.startsWith('?')) {
      group.product *= 2;
    } else if (/^[*+]|^\{\d/.test(part)) {
      const most = Number(/(\d+)\}/.exec(part)?.[1] ?? length);
      group.product *= repeated ** Math.min(most, length);
      if (/^\{\d+\}/.test(part)) continue;
      group.loops++;
      loops++;
    }
  }
  // The ways to share the subject out among the loops.
  let steps = ways[0]!.sum + ways[0]!.product;
  for (let loop = 1; loop <= loops; loop++) steps *= (length + loop) / loop;
  if (steps > MOST_STEPS) {
    throw new ConditionFault(
      'limit',
      `On ${length} characters, /${pattern}/ could backtrack past the work limit. Use fewer or no nested repetitions, or a function in \`symbols\`.`,
    );
  }
  budget.charge(steps / 4);
}
