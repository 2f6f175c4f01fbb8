import type { Script } from '../../1-scan/language';
import { lostAnnotations } from '../../4-resolve/annotations';
import type { Code } from '../../4-resolve/code';
import { gapsOf } from '../../4-resolve/gaps';
import { inOrder } from '../../core/ranges';
import type { Edit } from '../../core/splicer';
import { emptiedBodies } from './bodies';
import { Brackets } from './brackets';
import { orphanedSeparators } from './separators';
import { unwrappedElements } from './wrappers';

/**
 * The edits that make deleting text do what pruning a tree does. They work on tokens, because the branches of a file
 * need not parse together. A caller that has a tree knows the separators better, and may give them.
 */
export function repair(script: Script, code: Code, knownSeparators?: readonly Edit[]): Edit[] {
  const isJson = !script.parse;
  const gaps = gapsOf(code, { withDirectives: isJson });
  const brackets = new Brackets(code, script);
  const separators = knownSeparators ?? orphanedSeparators(gaps, code, brackets, script);
  if (isJson) return [...separators];
  return [
    ...separators,
    ...emptiedBodies(gaps, code, brackets),
    ...unwrappedElements(script.tags, code),
    ...lostAnnotations(gaps, code),
  ].sort(inOrder);
}
