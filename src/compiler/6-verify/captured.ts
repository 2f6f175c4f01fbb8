import type { Node } from '@babel/types';
import type { Script } from '../1-scan/language';
import { shown } from '../1-scan/token';
import type { Drop } from '../3-plan/types';
import { movedBindings } from '../4-resolve/bindings';
import { Code } from '../4-resolve/code';
import { type Gap, gapsOf } from '../4-resolve/gaps';
import { codeOf, type TextEdits } from '../5-text/edits';
import { liveText } from '../5-text/live-text';
import { repair } from '../5-text/repairs';
import type { Note } from '../core/diagnostics';
import { lazy } from '../core/lazy';
import { bisect, type Range } from '../core/ranges';
import { lineOf, type Source } from '../core/source';
import { LENIENT, tryParse } from '../javascript/parse';
import { rebase } from '../javascript/relocate';
import { type ParsedText, type RoleChange, roleChanges } from '../javascript/roles';

/** A script, and what the blocks of a build remove from it. */
interface EditedScript {
  script: Script;
  code: Code;
  expanded: Source;
}

/**
 * Warns where deleting a losing branch gives the code that stays another role. With `PRO` off, this becomes
 * `const limit = start();`:
 *
 *     const limit =
 *       // #if PRO
 *       100;
 *       // #endif
 *     start();
 *
 * `allBranches` is the tree of the script as it stands, if the caller has it. That mostly spares a parse.
 */
export function capturedCode(script: Script, edits: TextEdits, result: ParsedText, allBranches?: Node): Note[] {
  const { expanded } = edits;
  // A one-line directive may remove the very statement that shows the change, so its work is left out.
  const beforeTargets = edits.beforeTargets.get(script);
  const built = beforeTargets ? { root: beforeTargets.root, source: expanded } : result;
  const code = beforeTargets?.code ?? codeOf(script, edits);
  const edited = { script, code, expanded };
  const branches = code.drops.filter(({ kind }) => kind === 'branch');
  const gaps = gapsOf(code).filter((gap) => branchOf(gap, code) && !isFilled(gap));
  if (gaps.length === 0)
    return allBranches ? movedBindings(allBranches, branches, codeOf(script, edits), expanded) : [];

  // A branch that has taken the place of another has a new role on purpose, so those others are left out of the comparison.
  const unreplaced = lazy(() => treeWith(gaps, edited) ?? allBranches);
  const changesFrom = (before: Node | undefined): RoleChange[] =>
    before ? roleChanges(before, built, expanded, code.drops) : [];
  const isPlainlySame =
    allBranches !== undefined && (allBranches === built.root || changesFrom(allBranches).length === 0);
  const before = allBranches ?? unreplaced();
  return [
    ...(isPlainlySame ? [] : notesOf(changesFrom(unreplaced()), gaps, edited)),
    ...(before ? movedBindings(before, branches, codeOf(script, edits), expanded) : []),
  ];
}

/** The first losing branch of a gap that has code. */
function branchOf({ drops }: Gap, code: Code): Drop | undefined {
  return drops.find((drop) => drop.kind === 'branch' && code.holdsCode(drop));
}

/** Whether a winning branch borders on a gap. It may be of the same block, or of the next, such as `#if !PRO`. */
function isFilled({ drops }: Gap): boolean {
  const roleOf = ({ kind, directive }: Drop): string => (kind === 'directive' && directive.spelling.role) || '';
  return /branch|close/.test(roleOf(drops[0]!)) || /open|branch/.test(roleOf(drops.at(-1)!));
}

/** The tree of the build as it would be with the text of these gaps. */
function treeWith(gaps: readonly Gap[], { script, code, expanded }: EditedScript): Node | undefined {
  const restored = new Set(gaps.flatMap(({ drops }) => drops));
  const drops = code.drops.filter((drop) => drop.kind === 'directive' || !restored.has(drop));
  const fuller = new Code(code.text, code.range, code.comments, drops);
  const source = liveText(fuller, expanded, repair(script, fuller));
  const tree = tryParse(source.text, script.parse!, LENIENT);
  if (tree) rebase(tree, source, expanded);
  return tree?.program;
}

/** One note for each statement that has changed, at the gap that is nearest to its first change. */
function notesOf(changes: readonly RoleChange[], gaps: readonly Gap[], { code, expanded }: EditedScript): Note[] {
  const notes = new Map<Gap, Note>();
  let reportedUpTo = 0;
  for (const change of changes) {
    if (change.start < reportedUpTo) continue;
    const gap = nearest(gaps, change);
    const { statements } = change;
    const statement = statements.find(({ start, end }) => start <= gap.before && gap.after < end) ?? statements[0]!;
    reportedUpTo = statement.end;
    // Between statements, a line break may stand for a semicolon.
    const lineBreak = statement === statements[0] ? ' ' : ' ⏎ ';
    const message =
      `Without the branch of \`${shown(branchOf(gap, code)!.directive)}\`, the statement on line ${lineOf(expanded, statement.start)} ` +
      `reads \`${code.quote(statement, gap.after, lineBreak)}\`, which gives \`${code.quote(change)}\` another meaning. ` +
      'Add an `#else` that takes its place, or guard the whole statement. If this is meant, silence it with `hashif-ignore captured`.';
    if (!notes.has(gap))
      notes.set(gap, { severity: 'warning', code: 'captured', message, source: expanded, offset: gap.after });
  }
  return [...notes.values()];
}

function nearest(gaps: readonly Gap[], { start, end }: Range): Gap {
  const index = bisect(gaps.length, (at) => gaps[at]!.after > start);
  const [above, below] = [gaps[index - 1], gaps[index]];
  if (!above || !below) return (above ?? below)!;
  return start - above.after <= below.before + 1 - end ? above : below;
}
