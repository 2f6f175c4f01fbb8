import { type Range, rangeAt } from '../../compiler/core/ranges';
import type { View } from '../view/view';
import { switchesOf } from './gates';

/** The lines of directives to put above and below a statement. */
export interface Guard {
  above: string[];
  below: string[];
}

/** `// #if PRO` or `// #if !PRO` */
const PLAIN_IF = /^(?<start>\W*if\s+)(?<not>!?)(?<name>[\w$.]+)$/i;

/**
 * Guards that may give a statement to the same builds as the code at an offset: those of the blocks around it, and the
 * same with the one-line directive above it, which may or may not reach that far.
 */
export function guardsLike(view: View, offset: number): Guard[] {
  const lineOf = ({ start, end }: Range): string => asLineComment(view.file.text.slice(start, end));
  const guard: Guard = { above: [], below: [] };
  for (const { start, end, branches } of view.blocks) {
    const index = branches.findIndex((branch) => branch.start <= offset && offset <= branch.end);
    if (index < 0 || rangeAt(view.directives, start)?.kind.startsWith('for')) continue;
    const heads = branches
      .slice(0, index + 1)
      .map((branch, at) => lineOf({ start: branches[at - 1]?.end ?? start, end: branch.start }));
    const isElse = rangeAt(view.directives, branches[index]!.start - 1)?.kind === 'else';
    const opposite = index === 1 && isElse ? oppositeOf(heads[0]!) : undefined;
    guard.above.push(...(opposite === undefined ? heads : [opposite]));
    guard.below.unshift(lineOf({ start: branches.at(-1)!.end, end }));
  }
  const above = switchesOf(view).findLast(({ code }) => code <= offset);
  return above ? [guard, { ...guard, above: [...guard.above, lineOf(above.comment)] }] : [guard];
}

function oppositeOf(head: string): string | undefined {
  const { start, not, name } = PLAIN_IF.exec(head)?.groups ?? {};
  return start && `${start}${not ? '' : '!'}${name}`;
}

/** A directive in a block comment, also in JSX's braces, becomes one in a line comment. */
function asLineComment(directive: string): string {
  const body = /^\{?\s*\/\*(?<body>.*)\*\/\s*\}?$/.exec(directive.trim())?.groups!.body;
  return body === undefined ? directive.trim() : `// ${body.trim()}`;
}
