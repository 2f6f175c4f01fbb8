import type { File } from '@babel/types';
import { type Comment, type Scan, scanText } from '../1-scan/language';
import type { Unit } from '../2-parse/unit';
import type { Context, Drop, Plan } from '../3-plan/types';
import { lostAnnotations } from '../4-resolve/annotations';
import { movedBindings } from '../4-resolve/bindings';
import { Code } from '../4-resolve/code';
import { gapsOf } from '../4-resolve/gaps';
import { resolveNodes } from '../4-resolve/nodes';
import { prune } from '../5-visitor/prune';
import { AllBranches } from '../6-verify/all-branches';
import { leftoversOf } from '../6-verify/leftovers';
import { missingNames } from '../6-verify/missing-names';
import type { Note } from '../core/diagnostics';
import type { Edit } from '../core/splicer';
import { mayDeclareOutwards } from '../javascript/declarations';
import type { ParseScript } from '../javascript/parse';

/** A file as a parser has given it to us. */
export interface Parsed {
  tree: File;
  comments: Comment[];
  parse: ParseScript;
}

export interface AppliedToTree {
  drops: readonly Drop[];
  repairs: readonly Edit[];
  notes: Note[];
}

/** The one way from a plan to a pruned tree. Throws a `Bailout` where only editing the text can honour the plan. */
export function applyToTree(
  planned: Plan,
  { language }: Unit,
  context: Context,
  { tree, comments, parse }: Parsed,
): AppliedToTree {
  const { expanded, disabled } = planned;
  const ofBlocks = new Code(expanded.text, { start: 0, end: expanded.text.length }, comments, planned.drops);
  const resolved = resolveNodes(disabled, tree.program, expanded, ofBlocks);
  const ofAll = ofBlocks.withTargets(resolved.targets);
  const code = ofAll.withTargets(lostAnnotations(gapsOf(ofAll), ofAll));
  const { drops } = code;
  const { repairs, removed, parents, commit } = prune(tree, code);

  // These look at the removed nodes too, so they come before the commit.
  const root = tree.program;
  const moved = parents.some(({ type }) => type === 'ArrayPattern') ? movedBindings(root, drops, code, expanded) : [];
  const missing = removed.some(mayDeclareOutwards)
    ? missingNames({ root, source: expanded }, new AllBranches(code.range, expanded, parse, tree), drops)
    : [];
  commit();

  const scan = (): Scan => scanText(expanded.text, language, context.lexer);
  const leftovers = leftoversOf({ expanded, language, comments, drops, scan }, context);
  return { drops, repairs, notes: [...planned.notes, ...resolved.notes, ...moved, ...leftovers, ...missing] };
}
