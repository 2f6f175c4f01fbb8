import type { File } from '@babel/types';
import type { Script } from '../1-scan/language';
import { codeOf, liveScript, type TextEdits } from '../5-text/edits';
import { canPrune } from '../5-visitor/prune';
import { isWhole, mayStillClash } from '../5-visitor/redeclarations';
import type { Range } from '../core/ranges';
import { parseSource } from '../javascript/parse';
import { rebase } from '../javascript/relocate';
import { type Names, namesOf } from '../javascript/scopes';
import type { AllBranches } from './all-branches';

/** One script as a build has it: what is left of `tree` outside `removed`. All offsets count in the expanded text. */
export interface BuiltScript {
  script: Script;
  tree: File;
  names: Names;
  removed: readonly Range[];
}

/**
 * Where the visitor could prune the tree of all branches, that tree and its index serve every build. Only other builds
 * are parsed, which throws if they have a syntax error.
 */
export function builtScript(script: Script, edits: TextEdits, allBranches: AllBranches): BuiltScript {
  const code = codeOf(script, edits);
  const { tree } = allBranches;
  if (tree && isWhole(tree) && !mayStillClash(tree, code.text, code.comments, code.drops) && canPrune(tree, code))
    return { script, tree, names: allBranches.names!, removed: code.drops };

  const source = liveScript(script, edits);
  const own = parseSource(source, script.parse!);
  rebase(own, source, edits.expanded);
  return { script, tree: own, names: namesOf(own.program), removed: [] };
}
