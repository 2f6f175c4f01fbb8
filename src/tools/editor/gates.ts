import { lineEnd, trim } from '../../compiler/core/lines';
import { type Range, union } from '../../compiler/core/ranges';
import type { View } from '../view/view';

// A gate is a block, or a one-line directive such as `#debug`, with the code that it governs.

/** Each one-line directive, with the offset at which its code starts. */
export function switchesOf({ directives, file: { text } }: View): { comment: Range; code: number }[] {
  return directives
    .filter(({ kind }) => kind === 'one-line')
    .map((comment) => ({ comment, code: trim(text, { start: comment.end, end: text.length }).start }));
}

/** The outermost gates. That of a one-line directive ends with the first line of its code. */
export function gatesOf(view: View): Range[] {
  const switches = switchesOf(view).map(({ comment, code }) => ({
    start: comment.start,
    end: lineEnd(view.file.text, code),
  }));
  return union([...view.blocks, ...switches]);
}

/** One offset in each piece of code that a directive may take away. */
export function gatedOffsetsOf(view: View): number[] {
  const branches = view.blocks.flatMap((block) => block.branches).map((branch) => trim(view.file.text, branch));
  const starts = [
    ...branches.filter(({ start, end }) => start < end).map(({ start }) => start),
    ...switchesOf(view).map(({ code }) => code),
  ];
  // A cursor at the very start of a text also touches what stands before it.
  return starts.map((start) => start + 1);
}
