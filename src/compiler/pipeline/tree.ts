import type { File } from '@babel/types';
import { type Comment, type Scan, scanText } from '../1-scan/language';
import type { Unit } from '../2-parse/unit';
import type { Context, Drop, Plan } from '../3-plan/types';
import { Code } from '../4-resolve/code';
import { resolveNodes } from '../4-resolve/nodes';
import { prune } from '../5-visitor/prune';
import { leftoversOf } from '../6-verify/leftovers';
import { missingNames, suspectsOf } from '../6-verify/missing-names';
import type { Note } from '../core/diagnostics';
import type { ParseScript } from '../javascript/parse';

/** A file as a parser has given it to us. */
export interface Parsed {
  tree: File;
  comments: Comment[];
  parse: ParseScript;
}

/** The one way from a plan to a pruned tree. Throws a `Bailout` where only editing the text can honour the plan. */
export function applyToTree(
  planned: Plan,
  { language }: Unit,
  context: Context,
  { tree, comments, parse }: Parsed,
): { drops: readonly Drop[]; notes: Note[] } {
  const { expanded, disabled } = planned;
  const notes = [...planned.notes];
  let code = new Code(expanded.text, { start: 0, end: expanded.text.length }, comments, planned.drops);
  if (disabled.length > 0) code = code.withTargets(resolveNodes(disabled, tree.program, expanded, code, notes));
  const removed = prune(tree, code);
  const scan = (): Scan => scanText(expanded.text, language, context.lexer);
  const { drops } = code;
  const leftovers = leftoversOf({ expanded, language, comments, drops, scan }, context);
  const missing = missingNames(suspectsOf(tree, removed, code), tree, expanded, expanded, drops, parse);
  return { drops, notes: [...notes, ...leftovers, ...missing] };
}
