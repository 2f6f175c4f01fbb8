import type { Node } from '@babel/types';
import type { Drop } from '../3-plan/types';
import { HashifError, type Note } from '../core/diagnostics';
import { beginsLine, lineStart, skipBlanks, splitLines, trim } from '../core/lines';
import { covering, overlapping, rangeAt, subtract, touches } from '../core/ranges';
import type { Source } from '../core/source';
import type { Edit } from '../core/splicer';
import { isSoleBody, listRule, runsOn } from '../javascript/siblings';
import { childAt, isMadeUp, type Placed, type Slot, slotsAt, startOf } from '../javascript/tree';
import type { Code } from './code';
import { nothingToRemove } from './lines';
import type { List } from './separators';

type Reach = 'node' | 'line';

export interface Resolved {
  targets: Drop[];
  /** The lists with separators that have lost items. */
  lists: List[];
  notes: Note[];
}

/** Finds the targets of the one-line directives that are off, in a tree whose offsets count in `source`. */
export function resolveNodes(disabled: readonly Drop[], root: Node, source: Source, code: Code): Resolved {
  const targets: Drop[] = [];
  const finder = new TargetFinder(root, source, code, targets);
  const { notes } = finder;
  const tags = wrapperTags(disabled, root, code);
  for (const off of disabled) {
    if (covering(targets, off) || hasLostItsLine(off, code)) continue;
    const target = tags.get(off) ?? finder.find(off);
    if (!target) {
      notes.push(nothingToRemove(off, source));
      continue;
    }
    while (targets.length > 0 && targets.at(-1)!.end > target.start) {
      const earlier = targets.pop()!;
      target.start = Math.min(target.start, earlier.start);
      target.end = Math.max(target.end, earlier.end);
    }
    const holder = slotsAt(root, target.start).find(
      ({ node }) => node.start === target.start || node.type === 'JSXText',
    );
    const isAmongChildren = holder?.key === 'children' || off.directive.comment.site === 'jsx';
    targets.push({ ...target, kind: 'target', directive: off.directive, isAmongChildren });
  }
  return { targets, lists: [...finder.lists.values()], notes };
}

function neededCode(off: Drop, source: Source): HashifError {
  const advice = 'Put it above a whole statement, member or list item, or use `#if` with an `#else`.';
  const message = `\`${off.directive.label}\` cannot remove code that the code around it needs. ${advice}`;
  return new HashifError('needed-code', message, { source, offset: off.start });
}

/** One directive above an opening tag and another above its closing tag remove those two tags, and not the children. */
function wrapperTags(disabled: readonly Drop[], root: Node, code: Code): Map<Drop, Edit> {
  const tags = new Map<Drop, Edit>();
  const byNext = new Map(disabled.map((off) => [code.liveAfter(off.end), off]));
  for (const [next, off] of byNext) {
    const closing = code.text.startsWith('</', next) && slotsAt(root, next).find(({ node }) => node.start === next);
    const first = closing && /^JSXClosing/.test(closing.node.type) && byNext.get(closing.parent.start!);
    if (!closing || !first) continue;
    const opening = childAt(closing.parent, closing.parent.start!)!.node;
    tags.set(first, { start: opening.start, end: opening.end }).set(off, { start: next, end: closing.node.end });
  }
  return tags;
}

/** A directive above a block that has no winner has done its work. It must not reach past that for other code. */
function hasLostItsLine(off: Drop, code: Code): boolean {
  if (!beginsLine(code.text, off.start)) return false;
  const loser = rangeAt(code.drops, code.after(off.end));
  return loser !== undefined && loser.directive.spelling.role === 'open' && !loser.winner;
}

/** A formatter that wraps `a.b().c(); // #debug` leaves the directive behind the last link, where it means less. */
function lastLinkOnly(off: Drop, source: Source): Note {
  const message =
    `\`${off.directive.label}\` removes only the last link of this chain, and the lines above it stay. ` +
    'Put it on a line of its own: above the link for the same result, or above the chain to remove all of it.';
  return { severity: 'warning', code: 'captured', message, source, offset: off.start };
}

const LINKS = /^(?:(?:Optional)?(?:Member|Call)|Binary|Logical|TaggedTemplate|TSNonNull)Expression$/;

class TargetFinder {
  readonly notes: Note[] = [];
  readonly lists = new Map<unknown, List>();
  /** For a removed node, the index of the live sibling before it. */
  private readonly liveBefore = new Map<Node, number>();

  constructor(
    private readonly root: Node,
    private readonly source: Source,
    private readonly code: Code,
    private readonly targets: readonly Drop[],
  ) {}

  find(off: Drop): Edit | undefined {
    const { code } = this;
    const next = code.liveAfter(off.end);
    if (next < code.range.end && code.onOneLine(off.end, next)) return this.from(next, off, 'node');
    const previous = code.liveBefore(off.start);
    if (previous < 0 || !code.onOneLine(previous, off.start)) return this.from(next, off, 'line');
    const first = code.liveAfter(lineStart(code.text, off.start));
    const isLink = /^\??\.(?!\.)/.test(code.text.slice(first, first + 3));
    if (!isLink) return this.endingAt(previous, off) ?? this.from(first, off, 'line');
    if (this.slotEndingAt(previous, off)) this.notes.push(lastLinkOnly(off, this.source));
    return this.from(first, off, 'line');
  }

  /** The nodes that hold the character at `offset` and that are written in the text, outermost first. */
  private slotsAt(offset: number): Slot[] {
    return slotsAt(this.root, offset).filter(({ node }) => !isMadeUp(node));
  }

  /** What starts at `offset`: one node, or all the siblings that start on that line. */
  private from(offset: number, off: Drop, reach: Reach): Edit | undefined {
    const { code } = this;
    const leadsWithSeparator = /^(?:,|\|(?!\|)|&(?!&))/.test(code.text.slice(offset, offset + 2));
    let start = leadsWithSeparator || code.at(offset) === ';' ? code.liveAfter(offset + 1) : offset;
    if (start >= code.range.end) return undefined;
    if (code.at(offset) === ';') offset = start;
    // The first thing in a node may be gone, as the opening tag of a wrapper is.
    const startsAt = (node: Placed, at: number): boolean =>
      startOf(node) === at || (startOf(node) >= off.end && code.liveAfter(startOf(node)) === at);
    let slots = this.slotsAt(start);
    while (code.at(start) === '(' && !slots.some(({ node }) => startsAt(node, start))) {
      const inner = code.liveAfter(start + 1);
      const deeper = this.slotsAt(inner);
      if (code.at(inner) !== '(' && !deeper.some(({ node }) => startsAt(node, inner) && node.extra?.parenthesized))
        break;
      [start, slots] = [inner, deeper];
    }

    const slot = slots.find(({ node }) => startsAt(node, start) || node.type === 'JSXText');
    if (slot && /^JSXClosing/.test(slot.node.type)) return undefined;
    if (slot && isSoleBody(slot.parent, slot.key))
      return this.widen({ start: offset, end: slot.node.end, text: '{}' }, off);
    if (slot?.list && listRule(slot.parent, slot.key)) {
      const last = reach === 'node' ? slot.index! : this.lastOnLine(slot, start);
      return this.widen(this.siblings(slot, slot.index!, last, offset, { leadsWithSeparator }), off);
    }
    if (!slot && /^[)\]}>]|^\/>/.test(code.text.slice(start, start + 2))) return undefined;
    const link = (slot && this.operand(slot, offset, reach)) ?? this.link(offset, reach);
    if (link) return this.widen(link, off);
    throw neededCode(off, this.source);
  }

  /** The siblings of the directive itself that end on its line, the last of them at or just before `offset`. */
  private endingAt(offset: number, off: Drop): Edit | undefined {
    const { code } = this;
    const slot = this.slotEndingAt(offset, off);
    if (!slot) return undefined;
    if (!slot.list) return this.widen({ start: slot.node.start, end: slot.node.end, text: '{}' }, off);
    const lineFrom = lineStart(code.text, off.start);
    let first = slot.index!;
    const isOnLine = (node?: Placed | null): boolean =>
      !!node && (node.type === 'JSXText' ? node.end > lineFrom : startOf(node) >= lineFrom);
    while (isOnLine(slot.list[first - 1])) first--;
    const node = slot.list[first]!;
    const start =
      node.type === 'JSXText'
        ? code.liveAfter(Math.max(node.start, lineFrom))
        : ((node.extra?.parenStart as number | undefined) ?? startOf(node));
    return this.widen(this.siblings(slot, first, slot.index!, start, { limit: off.start }), off);
  }

  /** The body or the list item that ends at or just before `offset`. */
  private slotEndingAt(offset: number, off: Drop): Slot | undefined {
    const end = this.code.at(offset) === ',' ? this.code.liveBefore(offset) : offset;
    const endsInFront = (node: Placed): boolean => Math.min(node.end, this.endOf(node, node.start)) <= off.start;
    const slot = this.slotsAt(end).find(({ node }) => node.type === 'JSXText' || endsInFront(node));
    const isRemovable = slot && (slot.list ? listRule(slot.parent, slot.key) : isSoleBody(slot.parent, slot.key));
    return isRemovable ? slot : undefined;
  }

  private lastOnLine({ list, index }: Slot, start: number): number {
    let last = index!;
    for (
      let from = start, next;
      (next = list![last + 1]) && this.code.onOneLine(from, startOf(next));
      from = next.start
    )
      last++;
    // Directives and white space at the end of the line are not part of it.
    while (last > index! && this.code.liveAfter(list![last]!.start) >= this.endOf(list![last]!, start)) last--;
    return last;
  }

  /** Where a node ends. JSX text counts line by line. */
  private endOf(node: Placed, from: number): number {
    const { code } = this;
    if (node.type === 'JSXText') {
      const start = Math.max(from, node.start);
      const rest = /[\r\n]/.exec(code.text.slice(start, node.end));
      const line = subtract({ start, end: rest ? start + rest.index : node.end }, code.drops).map((part) =>
        trim(code.text, part),
      );
      return line.findLast((part) => part.end > part.start)?.end ?? start;
    }
    // In code without semicolons, one at the start of a later line guards that line.
    if (code.text[node.end - 1] === ';' && node.end - 1 > node.start && beginsLine(code.text, node.end - 1)) {
      if (code.onOneLine(node.end, code.after(node.end))) return code.liveBefore(node.end - 1) + 1;
    }
    let end = node.end;
    const parenStart = node.extra?.parenStart as number | undefined;
    const parens =
      parenStart === undefined ? 0 : code.codeIn({ start: parenStart, end: node.start }).split('(').length - 1;
    for (let paren = 0; paren < parens; paren++) end = code.liveAfter(end) + 1;
    return end;
  }

  private siblings(
    { parent, key, list }: Slot,
    first: number,
    last: number,
    start: number,
    { leadsWithSeparator = false, limit = Infinity },
  ): Edit {
    const { code } = this;
    const { separators } = listRule(parent, key)!;
    if (separators) this.lists.set(list, { parent, key, list: list! });
    let end = Math.min(this.endOf(list![last]!, start), limit);
    const next = code.after(end);
    if (
      separators.includes(',') &&
      next < parent.end! &&
      !leadsWithSeparator &&
      code.at(next) === ',' &&
      code.onOneLine(end, next) &&
      !touches(code.drops, { start: end, end: next })
    )
      end = next + 1;
    if (separators || end < list![last]!.end) return { start, end };

    const isLive = (node: Placed | null | undefined): boolean =>
      !node || !(covering(code.drops, node) ?? covering(this.targets, node));
    let [before, after] = [first - 1, last + 1];
    while (!isLive(list![before])) before = this.liveBefore.get(list![before]!) ?? before - 1;
    this.liveBefore.set(list![last]!, before);
    while (!isLive(list![after])) after++;
    const [left, right] = [list![before], list![after]];
    return { start, end, text: left && right && runsOn(code.text, left, right) ? ';' : undefined };
  }

  /** The expression in the braces of a JSX child, or a right operand with the operator before it. */
  private operand({ node, parent, key }: Slot, start: number, reach: Reach): Edit | undefined {
    const { code } = this;
    const end = this.endOf(node, start);
    if (parent.type === 'JSXExpressionContainer')
      return this.slotsAt(parent.start!).at(-1)?.key === 'children' ? { start, end } : undefined;
    if (key !== 'right' || (parent.type !== 'LogicalExpression' && parent.type !== 'BinaryExpression'))
      return undefined;
    // In `b &&` above `c`, the line is not the whole operand.
    if (reach === 'line' && 'right' in node && !node.extra?.parenthesized && !code.onOneLine(start, end))
      return undefined;
    const operator = code.liveBefore(start) + 1 - parent.operator.length;
    return code.text.startsWith(parent.operator, operator) ? { start: operator, end } : undefined;
  }

  /** A link of a chain, an operator with its operand, or an `else` with its statement. */
  private link(start: number, reach: Reach): Edit | undefined {
    const { code } = this;
    let end: number | undefined;
    for (const { node } of this.slotsAt(start).reverse()) {
      if (node.start === start) return undefined;
      if (end === undefined && node.type === 'IfStatement' && code.text.startsWith('else', start))
        return { start, end: node.end };
      const isCall = /^(?:Optional)?Call/.test(node.type);
      const continues =
        end === undefined || (code.onOneLine(start, code.liveAfter(end)) && (isCall || reach === 'line'));
      if (!LINKS.test(node.type) || !continues || (end !== undefined && ')],'.includes(code.at(code.liveAfter(end)))))
        break;
      end = node.end;
    }
    return end === undefined ? undefined : { start, end };
  }

  /** Adds the comments of a target: those between the directive and it, and those that end its last line. */
  private widen(target: Edit, off: Drop): Edit {
    const { code } = this;
    const { text } = code;
    let { start, end } = target;
    if (off.end <= start) {
      const from = overlapping(code.drops, { start: off.start, end: start }).at(-1)!.end;
      const [comment] = overlapping(code.comments, { start: from, end: start });
      const isAbove =
        !code.onOneLine(from, start) && off.directive.comment.site !== 'jsx' && code.after(from) === start;
      if (isAbove) start = Math.min(comment?.start ?? start, splitLines(text, { start: from, end: start })[1]!.start);
      else if (comment && code.after(from) === start) start = comment.start;
    }
    let past = end;
    for (let comment; (comment = rangeAt(code.comments, skipBlanks(text, past))) && !touches(code.drops, comment);)
      past = comment.end;
    if (!code.onOneLine(end, code.after(past) + 1) || code.after(past) === code.range.end) end = past;
    return { start, end, text: target.text };
  }
}
