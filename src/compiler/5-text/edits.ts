import type { Scan, Script } from '../1-scan/language';
import type { Drop, Plan } from '../3-plan/types';
import { Code } from '../4-resolve/code';
import { resolveLines } from '../4-resolve/lines';
import type { Note } from '../core/diagnostics';
import { lazy } from '../core/lazy';
import { covering, inOrder, merged, overlapping, within } from '../core/ranges';
import type { Source } from '../core/source';
import type { Edit } from '../core/splicer';
import { liveText, withSpacing } from './live-text';
import { repair } from './repairs';
import type { Lines } from './repairs/spacing';
import type { ScriptEdits } from './targets';

const targets = lazy(() => require('./targets') as typeof import('./targets'));

/** What it takes to delete text from the expanded one, and get the program that the visitor gives. */
export interface TextEdits extends Scan {
  expanded: Source;
  /** With the targets of the one-line directives. */
  drops: Drop[];
  /** Separators, closing tags and annotations that go with dropped code, and the `{}` or fragment that it leaves. */
  repairs: Edit[];
  notes: Note[];
  beforeTargets: Map<Script, ScriptEdits['beforeTargets']>;
}

export function textEditsOf({ expanded, drops: planned, disabled }: Plan, scan: Scan): TextEdits {
  const programs = scan.scripts.filter(({ parse }) => parse);
  const notes: Note[] = [];
  const ofLines = disabled.filter((off) => !covering(programs, off));
  const lines = ofLines.length > 0 ? resolveLines(ofLines, expanded, planned, notes) : planned;

  const inScripts: (readonly Drop[])[] = [];
  const repairs: Edit[] = [];
  const beforeTargets: TextEdits['beforeTargets'] = new Map();
  for (const script of scan.scripts) {
    const code = codeOf(script, { expanded, comments: scan.comments, drops: lines });
    const ofNodes = script.parse ? overlapping(disabled, script).filter((off) => covering(code.drops, off)) : [];
    const ofBlocks: ScriptEdits = { code, repairs: repair(script, code), notes: [] };
    const edits = ofNodes.length > 0 ? targets().withOneLineTargets(ofNodes, script, ofBlocks, expanded) : ofBlocks;
    inScripts.push(edits.code.drops);
    beforeTargets.set(script, edits.beforeTargets);
    for (const edit of edits.repairs) repairs.push(edit);
    for (const note of edits.notes) notes.push(note);
  }
  const drops =
    disabled.length === ofLines.length
      ? lines
      : [...lines.filter((drop) => !covering(scan.scripts, drop)), ...inScripts.flat()].sort(inOrder);
  return {
    comments: scan.comments,
    scripts: scan.scripts,
    literals: scan.literals,
    expanded,
    drops,
    repairs,
    notes,
    beforeTargets,
  };
}

/** The drops and repairs as one list, in order, with the lines that they leave empty. */
export function flatten(edits: TextEdits, lines: Lines): Edit[] {
  const codes = edits.scripts.filter(({ parse }) => parse).map((script) => codeOf(script, edits));
  return withSpacing(edits.expanded.text, merged<Edit>(edits.drops, edits.repairs), codes, lines);
}

/** The text that is left of one script. */
export function liveScript(script: Script, edits: TextEdits): Source {
  return liveText(codeOf(script, edits), edits.expanded, within(edits.repairs, script));
}

export function codeOf(script: Script, edits: Pick<TextEdits, 'expanded' | 'comments' | 'drops'>): Code {
  return new Code(edits.expanded.text, script, within(edits.comments, script), within(edits.drops, script));
}
