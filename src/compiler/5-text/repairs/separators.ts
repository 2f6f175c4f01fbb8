import type { Script } from '../../1-scan/language';
import type { Code } from '../../4-resolve/code';
import type { Gap } from '../../4-resolve/gaps';
import type { Edit } from '../../core/splicer';
import { expectsOperand, keywordEndingAt } from '../../javascript/lookbehind';
import type { Brackets } from './brackets';

const STARTS_LIST = /^(?:var|let|const|implements|extends)$/;
const BARE_LIST = /(?<![\w$.])(?:var|let|const|implements|extends|type)\s+[^\s:(,?]/;

/** A removed list item takes its separator along, on whichever side of the directive that stands. */
export function orphanedSeparators(gaps: readonly Gap[], code: Code, brackets: Brackets, { parse }: Script): Edit[] {
  const edits: Edit[] = [];
  const remove = (start: number): number => edits.push({ start, end: start + 1 });
  /** The separator that was last removed after a gap, and the code before that gap. */
  let carried = { removed: -2, before: -1 };

  for (const gap of gaps) {
    if (gap.inText) continue;
    const { lost, after } = gap;
    const before = gap.before === carried.removed ? carried.before : gap.before;
    const [left, right] = [separatorAt(code, before), separatorAt(code, after)];
    if (!left && !right) continue;
    const lostSeparator = lost && (separatorAt(code, lost.start) || separatorAt(code, lost.end - 1));
    const isItem = lost !== undefined && !lostSeparator;

    if (isItem && right && (left === right || (right === ',' && startsList(code, before)))) {
      remove(after);
      carried = { removed: after, before };
    } else if (left && !parse) {
      if (/[\]}]/.test(code.at(after))) remove(before);
    } else if (left && !right && isItem && endsList(gap, before, code, brackets)) {
      remove(before);
    }
  }
  return edits;
}

/** A comma, or the `|` or `&` of a union or intersection. */
function separatorAt(code: Code, offset: number): string {
  const character = code.at(offset);
  if (character !== '|' && character !== '&') return character === ',' ? character : '';
  return code.at(offset - 1) === character || code.at(offset + 1) === character || code.at(offset + 1) === '='
    ? ''
    : character;
}

function startsList(code: Code, offset: number): boolean {
  return /[([{<]/.test(code.at(offset)) || STARTS_LIST.test(keywordEndingAt(code.text, offset));
}

function endsList(gap: Gap, separator: number, code: Code, brackets: Brackets): boolean {
  const next = code.at(gap.after);
  // After a hole, the comma is what keeps that.
  if (next === ']' && /[[,]/.test(code.at(code.before(separator)))) return false;
  if (next === '' || ')]}>;'.includes(next)) return true;
  // A list that no bracket closes, such as that of a `let` without a semicolon, ends unless an item follows.
  const { kind, directive } = gap.drops.at(-1)!;
  const entersBranch = kind === 'directive' && /open|branch/.test(directive.spelling.role ?? '');
  const last = gap.lost!.end - 1;
  if (entersBranch || expectsOperand(code.text, last) || (next !== '{' && code.onOneLine(last, gap.after)))
    return false;
  return isInBareList(separator, code, brackets);
}

/** Whether a separator belongs to a list without brackets, such as the declarators of a `let` or the members of a union. */
function isInBareList(separator: number, code: Code, brackets: Brackets): boolean {
  if (/[([]/.test(code.at(brackets.opener(separator)))) return false;
  const hasKeywordWithin = (reach: number): boolean => BARE_LIST.test(brackets.statementBefore(separator, reach));
  // The keyword is mostly near, and then a long statement need not be read.
  return hasKeywordWithin(200) || hasKeywordWithin(20_000);
}
