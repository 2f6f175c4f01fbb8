import type { Node } from '@babel/types';
import type { Script } from '../1-scan/language';
import type { Source } from '../core/source';
import { slice } from '../core/splicer';
import { LENIENT, tryParse } from '../javascript/parse';
import { rebase } from '../javascript/relocate';

/** `check` asks about the same scripts in one build after another. */
const known = new WeakMap<Source, Map<number, Node | undefined>>();

/** The tree of a script as it stands, with its offsets in `expanded`. There is none if its branches do not parse together. */
export function allBranchesOf(script: Script, expanded: Source): Node | undefined {
  const trees = known.get(expanded) ?? new Map<number, Node | undefined>();
  known.set(expanded, trees);
  if (!trees.has(script.start)) {
    const source = slice(expanded, script);
    const tree = tryParse(source.text, script.parse!, LENIENT);
    if (tree && source !== expanded) rebase(tree, source, expanded);
    trees.set(script.start, tree?.program);
  }
  return trees.get(script.start);
}
