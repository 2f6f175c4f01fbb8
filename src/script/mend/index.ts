import type { Script } from '../../core/language';
import { inOrder } from '../../core/source/ranges';
import type { Edit } from '../../core/source/splicer';
import type { Code } from '../code';
import { emptiedBodies } from './bodies';
import { Brackets } from './brackets';
import { gapsOf } from './gaps';
import { orphanedSeparators } from './separators';
import { unwrappedElements } from './wrappers';

/**
 * The edits that make deleting text do what pruning a tree does. They work on tokens, because the branches of a file
 * need not parse together.
 */
export function mend(script: Script, code: Code): Edit[] {
  const gaps = gapsOf(code, !script.parse);
  const brackets = new Brackets(code, script);
  if (!script.parse) return orphanedSeparators(gaps, code, brackets, true);
  return [
    ...orphanedSeparators(gaps, code, brackets, false),
    ...emptiedBodies(gaps, code, brackets),
    ...unwrappedElements(script.tags, code),
  ].sort(inOrder);
}
