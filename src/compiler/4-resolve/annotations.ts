import type { Drop } from '../3-plan/types';
import { overlapping, touches } from '../core/ranges';
import type { Code } from './code';
import type { Gap } from './gaps';

/** A comment that tells a tool about the node behind it: `@__PURE__` and its kin, or a hint for a coverage report. */
const ANNOTATION = /[@#]__[A-Z_]+__|\b(?:istanbul|[cv]8|node:coverage)\s+ignore\s+(?:next|if|else)\b/;

/**
 * The annotations that stand in front of removed code. They go with it, or they would speak of the next node, and a
 * minifier would delete `save()` here:
 *
 *     // @__PURE__
 *     trace(); // #debug
 *     save();
 */
export function lostAnnotations(gaps: readonly Gap[], code: Code): Drop[] {
  const annotations: Drop[] = [];
  for (const { drops, before, lost } of gaps) {
    if (!lost) continue;
    for (const { start, end } of overlapping(code.comments, { start: before + 1, end: lost.end })) {
      if (touches(drops, { start, end }) || !ANNOTATION.test(code.text.slice(start, end))) continue;
      const owner = drops.find((drop) => drop.start >= end && code.holdsCode(drop));
      // Where another branch takes the place of the code, the annotation is meant for that as well.
      if (owner && !code.isReplaced(owner))
        annotations.push({ start, end, kind: 'directive', directive: owner.directive });
    }
  }
  return annotations;
}
