import { HashifError } from '../core/diagnostics';
import type { Directive } from '../core/directives/directive';
import { hide, isLineMark, LINE_MARK, markAdded, type Style } from '../core/directives/toggle-marks';
import type { Comment, Site } from '../core/language';
import type { Drop } from '../core/plan/plan';
import {
  beginsLine,
  contentStart,
  endsLine,
  isBreak,
  pastBreak,
  skipBlanks,
  splitLines,
  standsAlone,
} from '../core/source/lines';
import { covering, inOrder, overlapping, type Range, subtract } from '../core/source/ranges';
import type { Source } from '../core/source/source';
import type { Edit } from '../core/source/splicer';
import { Code } from '../script/code';
import type { Settled } from '../script/settle';

/** How to hide a whole line, and how to hide a part of one. */
const STYLES: Record<Site, [whole: Style, part: Style]> = {
  script: ['line', 'block'],
  json: ['line', 'block'],
  code: ['line', 'block'],
  scss: ['line', 'block'],
  css: ['block', 'block'],
  jsx: ['jsx', 'jsx'],
  markup: ['markup', 'markup'],
  component: ['markup', 'markup'],
  hash: ['hash', 'hash'],
  shell: ['hash', 'hash'],
};

/** The edits that comment the losing text out and leave the directives, so that a later run can bring it back. */
export function toggle(settled: Settled, directives: readonly Directive[]): Edit[] {
  const losses = settled.drops.filter(({ kind }) => kind !== 'directive');
  const code = new Code(
    settled.draft.text,
    { start: 0, end: settled.draft.text.length },
    settled.layout.comments,
    settled.drops,
  );
  return [
    ...losses.flatMap((drop) => hideDrop(drop, settled.draft, directives)),
    ...settled.mends.flatMap((mend) => hideMend(mend, settled)),
    ...[...losses, ...settled.mends].flatMap((edit) => addToken(edit, code)),
  ].sort(inOrder);
}

function hideDrop(drop: Drop, draft: Source, directives: readonly Directive[]): Edit[] {
  const { text } = draft;
  const { comment, label, spelling, start } = drop.directive;
  if (spelling.kind === 'ignore') refuse(draft, start, `\`${label}\` would take the file's other directives with it.`);
  if (drop.tail && drop.tail.comment.site !== comment.site) {
    refuse(draft, start, 'This branch ends in another kind of text than it starts in.');
  }
  const parts = subtract(drop, stayingIn(drop, directives));
  const lines = parts.flatMap((part) => splitLines(text, part).filter((line) => needsHiding(text, line, part)));
  const usesLineMark = drop.kind === 'branch' || followsItsDirective(text, drop, lines);
  return lines.map((line) => hidden(text, line, comment, usesLineMark));
}

/** Nested directives stay where they are comments of the same kind. Others would be left without their surroundings. */
function stayingIn(drop: Drop, directives: readonly Directive[]): Directive[] {
  if (drop.kind !== 'branch') return [];
  const nested = overlapping(directives, drop).filter(({ comment }) => !comment.quoting);
  const { site } = drop.directive.comment;
  return nested.every(({ comment, spelling }) => comment.site === site && spelling.kind !== 'tag-line') ? nested : [];
}

/** A separator or a closing tag that goes with the losing text. */
function hideMend(mend: Edit, { draft, drops }: Settled): Edit[] {
  const { text } = draft;
  if (mend.text?.startsWith('<')) refuse(draft, mend.start, 'This wrapper would have to become a fragment.');
  if (mend.text || covering(drops, mend)) return [];
  const style = text[mend.start] === '<' ? 'jsx' : 'block';
  return splitLines(text, mend).map((line) => ({ ...line, text: hide(text.slice(line.start, line.end), style) }));
}

/** A token goes right after the live code before it, where no line comment can swallow it. */
function addToken({ end, text }: Edit, code: Code): Edit[] {
  if (!text) return [];
  const start = code.liveBefore(end) + 1;
  return [{ start, end: start, text: markAdded(text) }];
}

function refuse(source: Source, offset: number, reason: string): never {
  throw new HashifError(
    'irreversible',
    `${reason} That cannot be toggled: write the result elsewhere, or ask for the \`strip\` output.`,
    { source, offset },
  );
}

function isWholeLine(text: string, { start, end }: Range): boolean {
  return (
    (start === contentStart(text) || isBreak(text.charCodeAt(start - 1))) &&
    (end === text.length || isBreak(text.charCodeAt(end)))
  );
}

/** Blank lines are hidden like others, but not the white space beside a directive. */
function needsHiding(text: string, line: Range, part: Range): boolean {
  return skipBlanks(text, line.start) < line.end || (line.start > part.start && line.end < part.end);
}

/** Whether the lines that a one-line directive takes can be known later as the run of `// # ` lines right below it. */
function followsItsDirective(text: string, { directive, end }: Drop, lines: readonly Range[]): boolean {
  const next = pastBreak(text, skipBlanks(text, end));
  return (
    standsAlone(text, directive) &&
    lines[0]?.start === pastBreak(text, skipBlanks(text, directive.end)) &&
    lines.every((line) => isWholeLine(text, { start: line.start, end: skipBlanks(text, line.end) })) &&
    !isLineMark(text, { start: next, end: next + LINE_MARK.length })
  );
}

function hidden(text: string, line: Range, { site }: Comment, usesLineMark: boolean): Edit {
  const [whole, part] = STYLES[site];
  const content = text.slice(line.start, line.end);
  // JavaScript ends a line comment at these two as well.
  const isWhole = beginsLine(text, line.start) && endsLine(text, line.end) && !/[\u2028\u2029]/.test(content);
  if (isWhole && whole === 'line' && usesLineMark) return { start: line.start, end: line.start, text: LINE_MARK };
  return { ...line, text: hide(content, isWhole ? whole : part) };
}
