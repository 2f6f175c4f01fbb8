import type { File, Node } from '@babel/types';
import { type Range, rangeAt } from '../core/ranges';
import { offsetOf, type RecoveredError, recoveredErrors } from '../javascript/parse';
import { slotsAt } from '../javascript/tree';
import { mentionsOf } from '../javascript/words';

// A `const` in two branches is an error to the parser, but the tree that it recovers is whole, and can be pruned.

/** The parser's codes for a name that is declared twice. */
const DECLARED_TWICE = /^(?:VarRedeclaration|ParamDupe|Duplicate(?:Export|DefaultExport|Constructor))$/;

/** Whether a leniently parsed tree has no faults but names that are declared twice. */
export function isWhole(tree: File): boolean {
  return recoveredErrors(tree).every(({ reasonCode }) => DECLARED_TWICE.test(reasonCode));
}

/**
 * Whether a name may still be declared twice once the drops are gone. Only a parse of the build can tell then. An error
 * surely goes with the drops if it stands in one, or if its function mentions the name before it, and only in drops.
 */
export function mayStillClash(tree: File, text: string, comments: readonly Range[], drops: readonly Range[]): boolean {
  return recoveredErrors(tree).some((error) => {
    const offset = offsetOf(error);
    if (rangeAt(drops, offset)) return false;
    const name = nameOf(error, text.slice(offset));
    if (name === '') return true;
    const inFunction = slotsAt(tree.program, offset).findLast(
      ({ parent, key }) => 'params' in parent && /^(?:body|params)$/.test(key),
    );
    const earlier = mentionsOf(name, text, { start: inFunction?.parent.start ?? 0, end: offset }).filter(
      ({ start }) => !rangeAt(comments, start) && !isPartOfString(name, start, tree.program),
    );
    return earlier.length === 0 || earlier.some(({ start }) => !rangeAt(drops, start));
  });
}

function nameOf({ reasonCode, details }: RecoveredError, textAtError: string): string {
  if (reasonCode === 'DuplicateDefaultExport') return 'default';
  return details?.identifierName ?? details?.exportName ?? /^[\p{ID_Continue}$]*/u.exec(textAtError)![0];
}

/** The `api` of `import './api'` declares nothing. That of `export { a as 'api' }` does. */
function isPartOfString(name: string, offset: number, root: Node): boolean {
  const node = slotsAt(root, offset).at(-1)?.node;
  return node?.type === 'StringLiteral' && node.value !== name;
}
