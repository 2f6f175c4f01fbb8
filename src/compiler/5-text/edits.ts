import type { Scan, Script } from '../1-scan/language';
import type { Drop, Plan } from '../3-plan/types';
import { Code } from '../4-resolve/code';
import { resolveLines } from '../4-resolve/lines';
import type { Note } from '../core/diagnostics';
import { withEmptyLines } from '../core/empty-lines';
import { covering, inOrder, overlapping, type Range, touches } from '../core/ranges';
import type { Source } from '../core/source';
import { type Edit, splice } from '../core/splicer';
import { LENIENT, parseSource } from '../javascript/parse';
import { repair } from './repairs';
import { type Lines, spacing } from './repairs/spacing';

/** What it takes to delete text from the expanded one, and get the program that the visitor gives. */
export interface TextEdits extends Scan {
  expanded: Source;
  /** With the targets of the one-line directives. */
  drops: Drop[];
  /** Separators and closing tags that go with dropped code, and the `{}` or fragment that it leaves. */
  repairs: Edit[];
  notes: Note[];
}

export function textEditsOf({ expanded, drops: planned, disabled }: Plan, scan: Scan): TextEdits {
  const programs = scan.scripts.filter(({ parse }) => parse);
  const notes: Note[] = [];
  const ofLines = disabled.filter((off) => !covering(programs, off));
  const lines = ofLines.length > 0 ? resolveLines(ofLines, expanded, planned, notes) : planned;

  const inScripts: (readonly Drop[])[] = [];
  const repairs: Edit[] = [];
  for (const script of scan.scripts) {
    let code = codeOf(script, { expanded, comments: scan.comments, drops: lines });
    const ofNodes = script.parse ? overlapping(disabled, script).filter((off) => covering(code.drops, off)) : [];
    if (ofNodes.length > 0) code = code.withTargets(targetsOf(ofNodes, script, expanded, code, notes));
    inScripts.push(code.drops);
    for (const edit of repair(script, code)) repairs.push(edit);
  }
  const drops =
    disabled.length === ofLines.length
      ? lines
      : [...lines.filter((drop) => !covering(scan.scripts, drop)), ...inScripts.flat()].sort(inOrder);
  return { comments: scan.comments, scripts: scan.scripts, literals: scan.literals, expanded, drops, repairs, notes };
}

/** One-line directives find their targets in the program that the blocks leave. */
function targetsOf(disabled: readonly Drop[], script: Script, expanded: Source, code: Code, notes: Note[]): Drop[] {
  const repairs = repair(script, code);
  const program = programOf(code, expanded, repairs);
  const tree = parseSource(program, script.parse!, LENIENT);
  const { rebase } = require('../javascript/relocate') as typeof import('../javascript/relocate');
  const { resolveNodes } = require('../4-resolve/nodes') as typeof import('../4-resolve/nodes');
  rebase(tree, program, expanded);
  const closingTags = repairs
    .filter((edit) => expanded.text.startsWith('</', edit.start) && !edit.text && !touches(code.drops, edit))
    .map((edit): Drop => ({ ...edit, kind: 'target', directive: disabled[0]!.directive }));
  return resolveNodes(disabled, tree.program, expanded, code.withTargets(closingTags), notes);
}

/** The drops and repairs as one list, in order, with the lines that they leave empty. */
export function flatten(edits: TextEdits, lines: Lines): Edit[] {
  const codes = edits.scripts.filter(({ parse }) => parse).map((script) => codeOf(script, edits));
  return withSpacing(edits.expanded.text, merged(edits.drops, edits.repairs), codes, lines);
}

/** The text that is left of one script. */
export function liveScript(script: Script, edits: TextEdits): Source {
  return programOf(codeOf(script, edits), edits.expanded, within(edits.repairs, script));
}

export function codeOf(script: Script, edits: Pick<TextEdits, 'expanded' | 'comments' | 'drops'>): Code {
  return new Code(edits.expanded.text, script, within(edits.comments, script), within(edits.drops, script));
}

function programOf(code: Code, expanded: Source, repairs: readonly Edit[]): Source {
  const { text, range } = code;
  const inside = withSpacing(text, merged(code.drops, repairs), [code], 'removed');
  return splice(expanded, [{ start: 0, end: range.start }, ...inside, { start: range.end, end: text.length }]);
}

function withSpacing(text: string, edits: readonly Edit[], codes: readonly Code[], lines: Lines): Edit[] {
  const runs = withEmptyLines(text, edits);
  const spaces = codes.flatMap((code) => spacing(code, within(runs, code.range), lines));
  return spaces.length === 0 ? runs : withEmptyLines(text, merged(edits, spaces));
}

function within<T extends Range>(ranges: readonly T[], { start, end }: Range): readonly T[] {
  const isInside = (range: Range): boolean => range.start >= start && range.end <= end;
  if (ranges.length === 0 || (isInside(ranges[0]!) && isInside(ranges.at(-1)!))) return ranges;
  return overlapping(ranges, { start: start - 1, end: end + 1 }).filter(isInside);
}

function merged(edits: readonly Edit[], more: readonly Edit[]): Edit[] {
  return more.length === 0 ? (edits as Edit[]) : [...edits, ...more].sort(inOrder);
}
