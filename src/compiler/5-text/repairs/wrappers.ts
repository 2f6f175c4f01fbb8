import type { JsxTag } from '../../1-scan/language';
import type { Drop } from '../../3-plan/types';
import type { Code } from '../../4-resolve/code';
import { trim } from '../../core/lines';
import { covering, inOrder, overlapping, type Range, subtract, union } from '../../core/ranges';
import type { Edit } from '../../core/splicer';
import { keywordEndingAt } from '../../javascript/lookbehind';
import { ENDS_AT_LINE_BREAK } from './spacing';

interface Opened {
  tag: JsxTag;
  drop: Drop | undefined;
}

/** A removed JSX opening tag takes its closing tag along. Where one expression is needed, the children become one. */
export function unwrappedElements(tags: readonly JsxTag[], code: Code): Edit[] {
  const { wrappers, elementEnds } = pairTags(tags, code.drops);
  if (wrappers.length === 0) return [];
  const edits: Edit[] = wrappers.map(([, { start, end }]) => ({ start, end }));
  const gone = union([...code.drops, ...edits]);

  for (const [open, close] of wrappers) {
    if (!open.standalone) continue;
    const parts = subtract({ start: open.end, end: close.start }, gone).map((part) => trim(code.text, part));
    const visible = parts.filter(({ start, end }) => end > start);
    const [first] = visible;
    if (!first || elementEnds.get(first.start) !== visible.at(-1)!.end) {
      edits.push(
        { start: open.start, end: open.start, text: '<>' },
        { start: close.start, end: close.start, text: '</>' },
      );
    } else if (ENDS_AT_LINE_BREAK.test(keywordEndingAt(code.text, code.liveBefore(open.start)))) {
      edits.push({ start: open.end, end: first.start });
    }
  }
  return edits.sort(inOrder);
}

/** Pairs the tags as they are once the drops are gone. A lost opening tag whose closing tag is apart is a wrapper. */
function pairTags(
  tags: readonly JsxTag[],
  drops: readonly Drop[],
): { wrappers: [JsxTag, JsxTag][]; elementEnds: Map<number, number> } {
  const wrappers: [JsxTag, JsxTag][] = [];
  const elementEnds = new Map<number, number>();
  const open: Opened[] = [];
  const spareClosers = new Map<string, number>();
  for (const tag of tags) {
    if (!covering(drops, tag)) spareClosers.set(tag.name, (spareClosers.get(tag.name) ?? 0) - balanceOf(tag));
  }
  const balance = (range: Range): number => overlapping(tags, range).reduce((sum, tag) => sum + balanceOf(tag), 0);
  const reopens = ({ winner }: Drop): boolean => winner !== undefined && balance(winner) > 0;

  for (const tag of tags) {
    const drop = covering(drops, tag);
    if (tag.kind === 'self-closing') elementEnds.set(tag.start, tag.end);
    if (tag.kind === 'open') open.push({ tag, drop });
    if (tag.kind !== 'close') continue;

    const closes = (lost: Opened): boolean =>
      lost.tag.name === tag.name &&
      (lost.drop === drop || (!reopens(lost.drop!) && (drop !== undefined || spareClosers.get(tag.name)! > 0)));
    while (!drop && open.at(-1)?.drop && !closes(open.at(-1)!)) open.pop();
    const top = open.at(-1);
    if (!top || (drop && !(top.drop && closes(top)))) continue;
    open.pop();
    if (!top.drop) elementEnds.set(top.tag.start, tag.end);
    else if (top.drop !== drop) wrappers.push([top.tag, tag]);
  }
  return { wrappers, elementEnds };
}

function balanceOf({ kind }: JsxTag): number {
  return kind === 'open' ? 1 : kind === 'close' ? -1 : 0;
}
