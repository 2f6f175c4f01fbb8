import type { File } from '@babel/types';
import type { Unit } from '../../compiler/2-parse/unit';
import type { Plan } from '../../compiler/3-plan/types';
import { pad, type Render, strip } from '../../compiler/5-text/outputs';
import { blankedText, redactedSources } from '../../compiler/5-text/redact';
import { AllBranches } from '../../compiler/6-verify/all-branches';
import { capturedCode } from '../../compiler/6-verify/captured';
import { missingNames } from '../../compiler/6-verify/missing-names';
import { merged } from '../../compiler/core/ranges';
import type { Source } from '../../compiler/core/source';
import type { Edit } from '../../compiler/core/splicer';
import { importsOf } from '../../compiler/javascript/imports';
import { type ParseScript, parseSource } from '../../compiler/javascript/parse';
import { relocate } from '../../compiler/javascript/relocate';
import { applyToText } from '../../compiler/pipeline/text';
import { type Compilation, includedName, type PassOptions } from './compilation';
import type { Compiled } from './metadata';

/**
 * The fallback: edit the text, then parse it. It serves a file whose branches do not parse together, whose branch cuts
 * across nodes, or that gains text. `allBranches` is the tree that the visitor has given up on, if there is one.
 */
export function compileAsText(
  { file, pass, context }: Compilation,
  planned: Plan,
  unit: Unit,
  parse: ParseScript,
  allBranches?: File,
): Compiled {
  const { expanded, dependencies } = planned;
  // Padding the losing text with spaces keeps every position. Where that cannot be done, the text is deleted.
  let padded: Source | undefined;
  const render: Render = (edits) => {
    if (expanded === file) padded = pad(edits);
    return padded ?? strip(edits);
  };
  const { result, edits, notes } = applyToText(planned, unit, context, render, { callerParses: true });
  const tree = parseSource(result, parse);
  const script = edits.scripts[0]!;
  const built = { root: tree.program, source: result };
  notes.push(...capturedCode(script, edits, built, allBranches?.program));
  notes.push(...missingNames(built, new AllBranches(script, expanded, parse, allBranches), edits.drops));
  const imports = importsOf(tree).map((each) => ({ ...each, offset: result.origin(each.offset, expanded).offset }));
  const removal = { expanded, drops: edits.drops, parse, imports };

  const sources = padded ? [] : restorePositions(tree, result, file, pass);
  const code = blankedText(file, expanded, merged<Edit>(edits.drops, edits.repairs));
  const redacted = context.settings.redact ? redactedSources(expanded, edits.drops, file) : undefined;
  return { tree, code, notes, dependencies, sources, redacted, removal };
}

/** Moves each node from its place in `result` to where it was written. Returns the included files that nodes come from. */
function restorePositions(tree: File, result: Source, file: Source, pass: PassOptions): Source[] {
  const included = new Set<Source>();
  relocate(tree, result, file, (origin) => {
    if (origin === file) return undefined;
    included.add(origin);
    return includedName(origin, pass);
  });
  return [...included];
}
