import type { File } from '@babel/types';
import type { Comment } from '../1-scan/language';
import type { Plan } from '../3-plan/types';
import { Code } from '../4-resolve/code';
import { resolveNodes } from '../4-resolve/nodes';
import { prune } from '../5-visitor/prune';
import { mayMissNames, missingNames } from '../6-verify/missing-names';
import type { Note } from '../core/diagnostics';
import type { ParseScript } from '../javascript/parse';

/** The one way from a plan to a pruned tree. Throws a `Bailout` where only editing the text can honour the plan. */
export function applyToTree(planned: Plan, tree: File, comments: Comment[], parse: ParseScript): Note[] {
  const { expanded, disabled } = planned;
  const notes = [...planned.notes];
  let code = new Code(expanded.text, { start: 0, end: expanded.text.length }, comments, planned.drops);
  if (disabled.length > 0) code = code.withTargets(resolveNodes(disabled, tree.program, expanded, code, notes));
  const removed = prune(tree, code);
  if (!mayMissNames(tree, removed, code)) return notes;
  return [...notes, ...missingNames(tree, expanded, expanded, code.drops, parse)];
}
