import type { Note } from '../core/diagnostics';
import type { Outline, Reading } from '../core/directives/outline';
import { type Layout, layoutOf, type Script } from '../core/language';
import type { Drop, Plan } from '../core/plan/plan';
import { takeLines, withTaken } from '../core/plan/taken';
import { covering, inOrder, overlapping, type Range, touches } from '../core/source/ranges';
import { withEmptyLines } from '../core/source/removal';
import type { Source } from '../core/source/source';
import { type Edit, splice } from '../core/source/splicer';
import { Code } from './code';
import { mend } from './mend';
import { seams } from './mend/seams';
import { parseSource } from './parse';
import { rebase } from './relocate';
import { takeTargets } from './targets';

/** A plan made ready for the text editor: what it takes to delete text and get the program that the visitor gives. */
export interface Settled {
  draft: Source;
  layout: Layout;
  /** With what the one-line directives take. */
  drops: Drop[];
  /** Separators and closing tags that go with dropped code, and the `{}` or fragment that it leaves. */
  mends: Edit[];
  notes: Note[];
}

export function settle(plan: Plan, outline: Outline, { reader }: Reading): Settled {
  const { draft } = plan;
  const layout = (draft === outline.source && outline.layout) || layoutOf(draft.text, outline.language, reader.read);
  const programs = layout.scripts.filter(({ parse }) => parse);
  const notes: Note[] = [];
  const lineMarks = plan.marks.filter((mark) => !covering(programs, mark));
  const planned = lineMarks.length > 0 ? takeLines(lineMarks, draft, plan.drops, notes) : plan.drops;

  const inScripts: Drop[][] = [];
  const mends = layout.scripts.flatMap((script) => {
    let code = codeOf(script, draft, layout, planned);
    const marks = script.parse ? overlapping(plan.marks, script).filter((mark) => covering(code.drops, mark)) : [];
    if (marks.length > 0) code = code.with(withTaken(code.drops, targetsOf(marks, script, draft, code, notes)));
    inScripts.push(code.drops as Drop[]);
    return mend(script, code);
  });
  const drops =
    plan.marks.length === lineMarks.length
      ? planned
      : [...planned.filter((drop) => !covering(layout.scripts, drop)), ...inScripts.flat()].sort(inOrder);
  return { draft, layout, drops, mends, notes };
}

/** The nodes that one-line directives take are those of the program that the blocks leave. */
function targetsOf(marks: readonly Drop[], script: Script, draft: Source, code: Code, notes: Note[]): Drop[] {
  const mends = mend(script, code);
  const program = programOf(script, draft, code, mends);
  const tree = parseSource(program, script.parse!, true);
  rebase(tree, program, draft);
  const closingTags = mends.filter(
    (edit) => draft.text.startsWith('</', edit.start) && !edit.text && !touches(code.drops, edit),
  );
  const gone = closingTags.map((edit): Drop => ({ ...edit, kind: 'taken', directive: marks[0]!.directive }));
  return takeTargets(marks, tree.program, draft, code.with(withTaken(code.drops, gone)), notes);
}

/** All edits of a settled plan, in order, with the lines that they leave empty. */
export function editsOf({ draft, layout, drops, mends }: Settled, keepsLines: boolean): Edit[] {
  const codes = layout.scripts.filter(({ parse }) => parse).map((script) => codeOf(script, draft, layout, drops));
  return sewn(draft.text, merged(drops, mends), codes, keepsLines);
}

/** The text that is left of one script. */
export function liveScript(script: Script, { draft, layout, drops, mends }: Settled): Source {
  return programOf(script, draft, codeOf(script, draft, layout, drops), within(mends, script));
}

function programOf({ start, end }: Script, draft: Source, code: Code, mends: readonly Edit[]): Source {
  const inside = sewn(draft.text, merged(code.drops, mends), [code], false);
  return splice(draft, [{ start: 0, end: start }, ...inside, { start: end, end: draft.text.length }]);
}

function sewn(text: string, edits: readonly Edit[], codes: readonly Code[], keepsLines: boolean): Edit[] {
  const runs = withEmptyLines(text, edits);
  const stitches = codes.flatMap((code) => seams(code, within(runs, code.range), keepsLines));
  return stitches.length === 0 ? runs : withEmptyLines(text, merged(edits, stitches));
}

function codeOf(script: Script, draft: Source, layout: Layout, drops: readonly Drop[]): Code {
  return new Code(draft.text, script, within(layout.comments, script), within(drops, script));
}

function within<T extends Range>(ranges: readonly T[], { start, end }: Range): readonly T[] {
  const isInside = (range: Range): boolean => range.start >= start && range.end <= end;
  if (ranges.length === 0 || (isInside(ranges[0]!) && isInside(ranges.at(-1)!))) return ranges;
  return overlapping(ranges, { start: start - 1, end: end + 1 }).filter(isInside);
}

function merged(edits: readonly Edit[], more: readonly Edit[]): Edit[] {
  return more.length === 0 ? (edits as Edit[]) : [...edits, ...more].sort(inOrder);
}
