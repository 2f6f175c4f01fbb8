import type { File, Node } from '@babel/types';
import type { Script } from '../1-scan/language';
import type { Drop } from '../3-plan/types';
import { movedBindings } from '../4-resolve/bindings';
import type { Code } from '../4-resolve/code';
import { resolveNodes } from '../4-resolve/nodes';
import { spareSeparators } from '../4-resolve/separators';
import { HashifError, type Note } from '../core/diagnostics';
import { bisect, covering, type Range } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import type { Edit } from '../core/splicer';
import { LENIENT, offsetOf, parseSource, type RecoveredError, recoveredErrors, tryParse } from '../javascript/parse';
import { rebase } from '../javascript/relocate';
import { roleChanges } from '../javascript/roles';
import { liveText } from './live-text';
import { repair } from './repairs';

/** What is taken out of one script. */
export interface ScriptEdits {
  code: Code;
  repairs: Edit[];
  notes: Note[];
  /** Where one-line directives are off, the program that the blocks alone leave. Its offsets count in the expanded text. */
  beforeTargets?: { code: Code; root: Node };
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
  if (!program.harmOf(edits)) return edits;
  const harmUpTo = (last: number): string | undefined => program.harmOf(program.without(disabled.slice(0, last + 1)));
  const first = bisect(disabled.length - 1, (last) => harmUpTo(last) !== undefined);
  const { directive, start } = disabled[first]!;
  const message = `\`${directive.label}\` cannot remove this code, since ${harmUpTo(first)}. Guard the code that depends on it too, or use \`#if\` with an \`#else\`.`;
  throw new HashifError('needed-code', message, { source: expanded, offset: start });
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
    this.faults = new Set(recoveredErrors(this.tree).map((error) => this.keyOf(error, live)));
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
    return { code, repairs: repair(script, code, separators), notes, beforeTargets: { code: ofBlocks.code, root } };
  }

  /** What the edits do to the code that stays, in words for a message, if they do anything. */
  harmOf({ code, repairs }: ScriptEdits): string | undefined {
    if (!code.drops.some(({ kind }) => kind === 'target')) return undefined;
    const { expanded } = this;
    const source = liveText(code, expanded, repairs);
    const tree = tryParse(source.text, this.script.parse!, LENIENT);
    if (!tree) return 'the rest would not parse';
    const fault = recoveredErrors(tree).find((error) => !this.faults.has(this.keyOf(error, source)));
    if (fault) return `the rest would have a fault on line ${lineOf(source, offsetOf(fault))}`;
    const [change] = roleChanges(this.tree.program, { root: tree.program, source }, expanded, code.drops);
    return change && `\`${code.quote(change)}\` on line ${lineOf(expanded, change.start)} would mean something else`;
  }

  /** A fault that the lenient parse has let pass, by its kind and its place in the expanded text. */
  private keyOf(error: RecoveredError, source: Source): string {
    return `${error.reasonCode} ${source.origin(offsetOf(error), this.expanded).offset}`;
  }
}
