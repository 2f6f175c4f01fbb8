import type { File } from '@babel/types';
import type { Script } from '../1-scan/language';
import type { Drop } from '../3-plan/types';
import { movedBindings } from '../4-resolve/bindings';
import type { Code } from '../4-resolve/code';
import { neededCode, resolveNodes } from '../4-resolve/nodes';
import { spareSeparators } from '../4-resolve/separators';
import type { Note } from '../core/diagnostics';
import { bisect, covering, type Range } from '../core/ranges';
import type { Source } from '../core/source';
import type { Edit } from '../core/splicer';
import { LENIENT, offsetOf, parseSource, recoveredErrors, tryParse } from '../javascript/parse';
import { rebase } from '../javascript/relocate';
import { roleChanges } from '../javascript/roles';
import { liveText } from './live-text';
import { repair } from './repairs';

/** What is taken out of one script. */
export interface ScriptEdits {
  code: Code;
  repairs: Edit[];
  notes: Note[];
}

/**
 * Adds what the one-line directives remove to what the blocks do. They find their targets in the program that the
 * blocks leave, and what they leave of that must still parse and keep its roles.
 */
export function withOneLineTargets(
  disabled: readonly Drop[],
  script: Script,
  ofBlocks: ScriptEdits,
  expanded: Source,
): ScriptEdits {
  const program = new Program(script, ofBlocks, expanded);
  const edits = program.without(disabled);
  if (program.keepsItsMeaning(edits)) return edits;
  const culprit = bisect(
    disabled.length - 1,
    (last) => !program.keepsItsMeaning(program.without(disabled.slice(0, last + 1))),
  );
  throw neededCode(disabled[culprit]!, expanded);
}

/** The program that the blocks of a script leave. The offsets of its tree count in the expanded text. */
class Program {
  private readonly tree: File;
  private readonly faults: Set<string>;

  constructor(
    private readonly script: Script,
    private readonly ofBlocks: ScriptEdits,
    private readonly expanded: Source,
  ) {
    const live = liveText(ofBlocks.code, expanded, ofBlocks.repairs);
    this.tree = parseSource(live, script.parse!, LENIENT);
    this.faults = new Set(this.faultsOf(this.tree, live));
    rebase(this.tree, live, expanded);
  }

  without(disabled: readonly Drop[]): ScriptEdits {
    const { script, expanded, ofBlocks } = this;
    const root = this.tree.program;
    // The tree has none of the separators and closing tags that went with the blocks, so the search must skip them.
    const gone = ofBlocks.repairs
      .filter((edit) => !edit.text && !covering(ofBlocks.code.drops, edit))
      .map(({ start, end }): Drop => ({ start, end, kind: 'target', directive: disabled[0]!.directive }));
    const searched = ofBlocks.code.withTargets(gone);
    const { targets, lists, notes } = resolveNodes(disabled, root, expanded, searched);
    const remaining = searched.withTargets(targets);
    const isSeparator = ({ start, end }: Range): boolean => end === start + 1;
    const separators = [
      ...gone.filter((edit) => isSeparator(edit) && !covering(targets, edit)),
      ...lists.flatMap((list) => spareSeparators(list, remaining)),
    ];
    const code = ofBlocks.code.withTargets(targets);
    notes.push(...movedBindings(root, targets, code, expanded));
    return { code, repairs: repair(script, code, separators), notes };
  }

  keepsItsMeaning({ code, repairs }: ScriptEdits): boolean {
    const targets = code.drops.filter(({ kind }) => kind === 'target');
    if (targets.length === 0) return true;
    const source = liveText(code, this.expanded, repairs);
    const tree = tryParse(source.text, this.script.parse!, LENIENT);
    if (!tree || this.faultsOf(tree, source).some((fault) => !this.faults.has(fault))) return false;
    return roleChanges(this.tree.program, { root: tree.program, source }, this.expanded, targets).length === 0;
  }

  /** What the lenient parse has let pass, each fault by its kind and its place in the expanded text. */
  private faultsOf(tree: File, source: Source): string[] {
    return recoveredErrors(tree).map(
      (error) => `${error.reasonCode} ${source.origin(offsetOf(error), this.expanded).offset}`,
    );
  }
}
