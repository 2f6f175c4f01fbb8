import type { Script } from '../../1-scan/language';
import type { Code } from '../../4-resolve/code';
import { inOrder } from '../../core/ranges';
import type { Edit } from '../../core/splicer';
import { emptiedBodies } from './bodies';
import { Brackets } from './brackets';
import { gapsOf } from './gaps';
import { orphanedSeparators } from './separators';
import { unwrappedElements } from './wrappers';

/**
 * The edits that make deleting text do what pruning a tree does. They work on tokens, because the branches of a file
 * need not parse together.
 */
export function repair(script: Script, code: Code): Edit[] {
  const gaps = gapsOf(code, script);
  const brackets = new Brackets(code, script);
  const separators = orphanedSeparators(gaps, code, brackets, script);
  if (!script.parse) return separators;
  return [...separators, ...emptiedBodies(gaps, code, brackets), ...unwrappedElements(script.tags, code)].sort(inOrder);
}
