import type { Code } from '../../4-resolve/code';
import type { Gap } from '../../4-resolve/gaps';
import { type Range, rangeAt } from '../../core/ranges';
import type { Edit } from '../../core/splicer';
import { expectsOperand, keywordEndingAt, nearbyOpener, opensHeader } from '../../javascript/lookbehind';
import type { Brackets } from './brackets';

/** A removed statement that was the whole body of an `if`, `else`, loop or label leaves `{}`. */
export function emptiedBodies(gaps: readonly Gap[], code: Code, brackets: Brackets): Edit[] {
  return gaps.flatMap((gap) => {
    const drop = gap.lost && !gap.inText && rangeAt(gap.drops, gap.lost.start);
    if (!drop || drop.text || !wantsBody(gap, code, brackets)) return [];
    const { end } = drop;
    const body = { start: gap.lost!.start, end: code.before(end) + 1 };
    // It goes at the end of the lost text, which is before a directive: after one, a `//` would swallow it.
    return !code.isReplaced(drop) && isStatement(body, gap.after, code, brackets)
      ? [{ start: end, end, text: '{}' }]
      : [];
  });
}

function wantsBody({ before, lost }: Gap, code: Code, brackets: Brackets): boolean {
  const { text } = code;
  if (code.at(before) === ':') return endsLabel(before, text.slice(lost!.start, lost!.start + 10), brackets);
  if (code.at(before) !== ')') return ['else', 'do'].includes(keywordEndingAt(text, before));

  const near = nearbyOpener(text, before);
  if (near === undefined ? isPlainlyNoHeader(text, before) : !opensHeader(text, near)) return false;
  const open = brackets.opener(before);
  const head = brackets.slice(open - 200, open);
  if (open < 0 || !opensHeader(head, head.length)) return false;
  const afterBlock = /\}\s*while\s*$/.exec(head);
  const block = afterBlock ? brackets.opener(open - afterBlock[0].length) : -1;
  return !/\bdo\s*$/.test(brackets.slice(block - 200, block));
}

/** Code without semicolons ends most lines in `)`. This spares the usual ones the search for their `(`. */
function isPlainlyNoHeader(text: string, close: number): boolean {
  const reach = text.slice(Math.max(0, close - 200), close + 1);
  const start = reach.lastIndexOf('\n') + 1;
  const line = reach.slice(start).replace(/'[^'\\`/]*'|"[^"\\`/]*"/g, '0');
  const open =
    start > 0 && !/['"`/<>]/.test(line.replaceAll('=>', '')) ? nearbyOpener(line, line.length - 1) : undefined;
  return open !== undefined && /\S/.test(line.slice(0, open)) && !opensHeader(line, open);
}

/** Tells `name:` as a label from the same in an object, a type, a `case` or a conditional expression. */
function endsLabel(colon: number, lostStart: string, brackets: Brackets): boolean {
  const label = /(?:^|[;{})\r\n]|\belse)\s*([\w$]+)\s*$/.exec(brackets.slice(colon - 200, colon));
  if (!label || label[1] === 'default' || /(?:[?,]|\bcase)\s*[\w$]+\s*$/.test(label.input)) return false;
  if (/^(?:for|while|do|switch|if|try)\b/.test(lostStart)) return true;
  const open = brackets.opener(colon);
  if (open < 0) return !brackets.statementBefore(colon).includes('?');
  const head = brackets.statementBefore(open);
  return (
    brackets.slice(open, open + 1) === '{' &&
    /(?:\)|=>|\b(?:else|do|try|finally))\s*$/.test(head) &&
    !/\bclass\b/.test(head)
  );
}

/** Whether lost code is whole statements, and not `await`, `{` or `if (…) … else` in front of the code at `after`. */
function isStatement(lost: Range, after: number, code: Code, brackets: Brackets): boolean {
  const { text } = code;
  const last = lost.end - 1;
  if (brackets.leavesOpen(lost)) return false;
  if (text[last] === ';' || text[last] === '}') return true;
  const isUnfinished = expectsOperand(text, last) && keywordEndingAt(text, last) !== 'return';
  const isHeader =
    text[last] === ')' && /^(?:if|for|while)\s*\((?![^]*\)\s*[\w$])/.test(text.slice(lost.start, lost.end));
  if (isUnfinished || isHeader) return false;
  const next = code.at(after);
  return next === '}' || next === '' || (!/[;.,?=*%&|^:)\]]/.test(next) && !code.onOneLine(last, after));
}
