import type { Site } from '../1-scan/language';
import { hide, isLineMark, LINE_MARK, markAdded, type Style } from '../1-scan/toggle-marks';
import type { Directive } from '../2-parse/blocks';
import type { Unit } from '../2-parse/unit';
import type { Drop } from '../3-plan/types';
import { Code } from '../4-resolve/code';
import { HashifError } from '../core/diagnostics';
import {
  beginsLine,
  contentStart,
  endsLine,
  isBreak,
  pastBreak,
  skipBlanks,
  splitLines,
  standsAlone,
} from '../core/lines';
import { covering, inOrder, overlapping, type Range, subtract } from '../core/ranges';
import { firstDifference } from '../core/search';
import type { Source } from '../core/source';
import { type Edit, splice } from '../core/splicer';
import type { TextEdits } from './edits';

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
  markdown: ['markup', 'markup'],
  template: ['block', 'block'],
  shell: ['hash', 'hash'],
};

/** Comments the losing text out and leaves the directives, so that a later run can bring it back. */
export function toggle(edits: TextEdits, { directives }: Unit): Source {
  const { expanded, comments, drops, repairs } = edits;
  const losses = drops.filter(({ kind }) => kind !== 'directive');
  const code = new Code(expanded.text, { start: 0, end: expanded.text.length }, comments, drops);
  const marks = [
    ...losses.flatMap((drop) => hideDrop(drop, expanded, directives)),
    ...repairs.flatMap((edit) => hideRepair(edit, edits)),
    ...[...losses, ...repairs].flatMap((edit) => addToken(edit, code)),
  ];
  return splice(expanded, marks.sort(inOrder));
}

function hideDrop(drop: Drop, expanded: Source, directives: readonly Directive[]): Edit[] {
  const { text } = expanded;
  const { comment, label, spelling, start } = drop.directive;
  if (spelling.kind === 'ignore')
    refuse(expanded, start, `\`${label}\` would take the file's other directives with it.`);
  if (comment.site === 'template') refuse(expanded, start, 'A template literal has no comments to hide its text in.');
  if (drop.tail && drop.tail.comment.site !== comment.site) {
    refuse(expanded, start, 'This branch ends in another kind of text than it starts in.');
  }
  const parts = subtract(drop, stayingIn(drop, directives));
  const lines = parts.flatMap((part) => splitLines(text, part).filter((line) => needsHiding(text, line, part)));
  const usesLineMark = drop.kind === 'branch' || followsItsDirective(text, drop, lines);
  return lines.map((line) => hidden(text, line, drop.isAmongChildren ? 'jsx' : comment.site, usesLineMark));
}

/** Nested directives stay where they are comments of the same kind. Others would be left without their surroundings. */
function stayingIn(drop: Drop, directives: readonly Directive[]): Directive[] {
  if (drop.kind !== 'branch') return [];
  const nested = overlapping(directives, drop).filter(({ comment }) => !comment.quoting);
  const { site } = drop.directive.comment;
  return nested.every(({ comment, spelling }) => comment.site === site && spelling.kind !== 'tag-line') ? nested : [];
}

/** A separator or a closing tag that goes with the losing text. */
function hideRepair(edit: Edit, { expanded, drops }: TextEdits): Edit[] {
  const { text } = expanded;
  if (edit.text?.startsWith('<')) refuse(expanded, edit.start, 'This wrapper would have to become a fragment.');
  if (edit.text || covering(drops, edit)) return [];
  const style = text[edit.start] === '<' ? 'jsx' : 'block';
  return splitLines(text, edit).map((line) => ({ ...line, text: hide(text.slice(line.start, line.end), style) }));
}

/** A token goes right after the live code before it, where no line comment can swallow it. */
function addToken({ end, text }: Edit, code: Code): Edit[] {
  if (!text) return [];
  const start = code.liveBefore(end) + 1;
  return [{ start, end: start, text: markAdded(text) }];
}

/** A toggle must lose nothing. `reopened` is its result with all hidden text laid open again, if that could be read. */
export function assertReversible(original: Source, reopened: Source | undefined, { directives }: Unit): void {
  if (reopened?.text === original.text) return;
  const offset = firstDifference(original.text, reopened?.text ?? '');
  const nearest = directives.findLast(({ start }) => start <= offset) ?? directives[0];
  refuse(original, nearest?.start ?? offset, 'What this directive removes could not be brought back from comments.');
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

function hidden(text: string, line: Range, site: Site, usesLineMark: boolean): Edit {
  const [whole, part] = STYLES[site];
  const content = text.slice(line.start, line.end);
  // JavaScript ends a line comment at these two as well.
  const isWhole = beginsLine(text, line.start) && endsLine(text, line.end) && !/[\u2028\u2029]/.test(content);
  if (isWhole && whole === 'line' && usesLineMark) return { start: line.start, end: line.start, text: LINE_MARK };
  return { ...line, text: hide(content, isWhole ? whole : part) };
}
