import type * as TypeScript from 'typescript';
import { firstBreak, lineEnd, lineStart, pastBreak, trim } from '../../compiler/core/lines';
import { type Range, rangeAt, touches, union } from '../../compiler/core/ranges';
import type { View } from '../../tools/view/view';
import type { Served } from './build-service';
import { replacedBy } from './language-service';

type Changes = readonly TypeScript.FileTextChanges[];
type ViewAt = (fileName: string) => Served | undefined;

/** The text that directives govern, but for that around a position. */
export function gatesOf(view: View, position: number): Range[] {
  const isForeign = ({ start, end }: Range): boolean => position <= start || position >= end;
  return union(
    [
      ...view.blocks,
      ...switchesOf(view).map(({ start, end }) => ({ start, end: lineEnd(view.file.text, end) })),
    ].filter(isForeign),
  );
}

export function isInGate(view: View, position: number, offset: number): boolean {
  return (rangeAt(gatesOf(view, position), offset)?.start ?? offset) < offset;
}

export function isImport({ span, newText }: TypeScript.TextChange): boolean {
  return span.length === 0 && /^\s*import\b/.test(newText);
}

/** Each one-line directive, up to and with the first character of its code. */
function switchesOf({ directives, file: { text } }: View): Range[] {
  return directives
    .filter(({ kind }) => kind === 'one-line')
    .map(({ start, end }) => ({ start, end: trim(text, { start: end, end: text.length }).start + 1 }));
}

/**
 * Changes that were made for a build's text, fitted to the file. Nothing if they would harm what the build does not
 * see: to TypeScript, that is white space.
 */
export function safeChanges(
  changes: Changes,
  viewAt: ViewAt,
  asked: { fileName: string; position: number },
): Changes | undefined {
  const fitted = changes.map((each) => {
    const view = viewAt(each.fileName);
    const position = each.fileName === asked.fileName ? asked.position : 0;
    return { ...each, textChanges: each.textChanges.map((change) => (view ? fit(change, view, position) : change)) };
  });
  return fitted.every(({ textChanges }) => !textChanges.includes(undefined)) ? (fitted as Changes) : undefined;
}

function fit(change: TypeScript.TextChange, view: Served, position: number): TypeScript.TextChange | undefined {
  const { text } = view.file;
  const { span, newText } = change;
  const hidden = union([...view.directives, ...view.dead, ...switchesOf(view)]);
  let range = { start: span.start, end: span.start + span.length };
  if (range.end > text.length) return undefined;
  if (isImport(change) && isInGate(view, position, range.start)) {
    const start = lineStart(text, rangeAt(gatesOf(view, position), range.start)!.start);
    return { span: { start, length: 0 }, newText: newText.trim() + (firstBreak(text, 0, text.length) ?? '\n') };
  }
  if (span.length === 0) return (rangeAt(hidden, range.start)?.start ?? range.start) < range.start ? undefined : change;
  if (touches(hidden, range)) {
    const code = trim(view.text, range);
    range = {
      start: Math.max(range.start, lineStart(text, code.start)),
      end: Math.min(range.end, pastBreak(text, lineEnd(text, code.end))),
    };
  }
  return touches(hidden, range)
    ? undefined
    : { span: { start: range.start, length: range.end - range.start }, newText };
}

/** Whether changes to the raw text carry along all the directives that they touch, in their order. */
export function keepsDirectives(changes: Changes, viewAt: ViewAt): boolean {
  const written = changes.flatMap(({ textChanges }) => textChanges.map(({ newText }) => newText)).join('\n');
  return changes.every(({ fileName, textChanges }) => {
    const view = viewAt(fileName);
    const replaced = replacedBy(textChanges);
    let from = 0;
    return (view?.directives ?? [])
      .filter((directive) => touches(replaced, directive))
      .every(({ start, end }) => (from = written.indexOf(view!.file.text.slice(start, end), from) + 1) > 0);
  });
}
