import type { JSXElement, JSXFragment, JSXText, Node } from '@babel/types';
import type { Code } from '../4-resolve/code';
import { withEmptyLines } from '../core/empty-lines';
import { babelParser } from '../core/lazy';
import { covering, overlapping, type Range, subtract, textOf, touches } from '../core/ranges';
import { isPlaced, type Placed } from '../javascript/tree';
import { Bailout } from './bailout';
import { attach } from './comments';

type Parent = JSXElement | JSXFragment;
type Child = Parent['children'][number];

export function isJsxParent(node: Node): node is Parent {
  return node.type === 'JSXElement' || node.type === 'JSXFragment';
}

/** Prunes the children of JSX elements, where text is cut by the character and joins up again. */
export class JsxChildren {
  constructor(
    private readonly code: Code,
    private readonly visit: (child: Placed) => Node,
  ) {}

  /** Whether an element loses its opening tag, and so its closing tag, while its children stay. */
  isUnwrapped(node: Parent): boolean {
    const [opening, closing] = tagsOf(node);
    if (!isPlaced(opening) || !isPlaced(closing) || !covering(this.code.drops, opening)) return false;
    const [partial] = covering(this.code.drops, closing) ? [] : overlapping(this.code.drops, closing);
    if (partial) throw new Bailout(partial);
    return true;
  }

  of(parent: Parent): Child[] {
    const children: Child[] = [];
    const inner = { start: parent.children[0]?.start ?? 0, end: parent.children.at(-1)?.end ?? 0 };
    const clipped = overlapping(this.code.drops, inner).map(({ start, end }) => ({
      start: Math.max(start, inner.start),
      end: Math.min(end, inner.end),
    }));
    const removals = withEmptyLines(this.code.text, clipped);
    for (const child of parent.children.flatMap((each) => this.remainsOf(each, removals))) {
      const last = children.at(-1);
      if (last?.type === 'JSXText' && child.type === 'JSXText') children[children.length - 1] = joined(last, child);
      else children.push(child);
    }
    return children;
  }

  private remainsOf(child: Child, removals: readonly Range[]): Child[] {
    const { drops, text } = this.code;
    if (!isPlaced(child)) return [child];
    if (child.type === 'JSXText') {
      if (!touches(removals, child)) return [child];
      const raw = textOf(text, subtract(child, removals));
      return raw ? [withText(child, raw, decode(raw))] : [];
    }
    if (covering(drops, child) || this.code.liveAfter(child.start) >= child.end) return [];
    return isJsxParent(child) && this.isUnwrapped(child) ? this.of(child) : [this.visit(child) as Child];
  }
}

/** What stands for an unwrapped element where one expression is needed. */
export function asOneExpression(wrapper: Parent, children: Child[]): Node {
  const [only, ...others] = children.filter((child) => child.type !== 'JSXText' || rawOf(child).trim() !== '');
  const { start, end, loc } = wrapper;
  const node: Node =
    only && isJsxParent(only) && others.length === 0
      ? only
      : {
          type: 'JSXFragment',
          openingFragment: { type: 'JSXOpeningFragment' },
          closingFragment: { type: 'JSXClosingFragment' },
          children,
          start,
          end,
          loc,
        };
  attach(node, 'leadingComments', wrapper.leadingComments ?? []);
  attach(node, 'trailingComments', wrapper.trailingComments ?? []);
  return node;
}

function tagsOf(node: Parent): unknown[] {
  return node.type === 'JSXElement'
    ? [node.openingElement, node.closingElement]
    : [node.openingFragment, node.closingFragment];
}

function rawOf(node: JSXText): string {
  return (node.extra?.raw as string | undefined) ?? node.value;
}

function withText(node: JSXText, raw: string, value: string): JSXText {
  return { ...node, value, extra: { ...node.extra, raw, rawValue: value } };
}

function joined(left: JSXText, right: JSXText): JSXText {
  const text = withText(left, rawOf(left) + rawOf(right), left.value + right.value);
  return { ...text, end: right.end, loc: left.loc && right.loc && { ...left.loc, end: right.loc.end } };
}

function decode(raw: string): string {
  if (!raw.includes('&')) return raw.replaceAll('\r\n', '\n');
  const { children } = babelParser().parseExpression(`<>${raw}</>`, {
    plugins: ['jsx'],
    errorRecovery: true,
  }) as JSXFragment;
  return (children[0] as JSXText).value;
}
