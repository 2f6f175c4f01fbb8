import type { JSXElement, JSXFragment, JSXText, Node } from '@babel/types';
import type { Code } from '../4-resolve/code';
import { textPartings } from '../4-resolve/jsx-text';
import { withEmptyLines } from '../core/empty-lines';
import { babelParser, lazy } from '../core/lazy';
import { covering, merged, overlapping, type Range, subtract, touches, within } from '../core/ranges';
import type { Edit } from '../core/splicer';
import { isPlaced, type Placed } from '../javascript/tree';
import { attach } from './comments';
import { Bailout } from './guards';

type Parent = JSXElement | JSXFragment;
type Child = Parent['children'][number];

export function isJsxParent(node: Node): node is Parent {
  return node.type === 'JSXElement' || node.type === 'JSXFragment';
}

/** Prunes the children of JSX elements, where text is cut by the character and joins up again. */
export class JsxChildren {
  private readonly partings = lazy(() => textPartings(this.code));

  constructor(
    private readonly code: Code,
    private readonly repairs: Edit[],
    private readonly visit: (child: Placed) => Node,
  ) {}

  /** Whether an element loses its opening tag, and so its closing tag, while its children stay. */
  isUnwrapped(node: Parent): boolean {
    const [opening, closing] = tagsOf(node);
    if (!isPlaced(opening) || !isPlaced(closing) || !covering(this.code.drops, opening)) return false;
    const [partial] = covering(this.code.drops, closing) ? [] : overlapping(this.code.drops, closing);
    if (partial) throw new Bailout(partial);
    this.repairs.push({ start: closing.start, end: closing.end });
    return true;
  }

  of(parent: Parent): Child[] {
    const children: Child[] = [];
    const inner = { start: parent.children[0]?.start ?? 0, end: parent.children.at(-1)?.end ?? 0 };
    const clipped = overlapping(this.code.drops, inner).map(({ start, end }) => ({
      start: Math.max(start, inner.start),
      end: Math.min(end, inner.end),
    }));
    const removals = withEmptyLines(this.code.text, merged<Edit>(clipped, within(this.partings(), inner)));
    for (const child of parent.children.flatMap((each) => this.remainsOf(each, removals))) {
      const last = children.at(-1);
      if (last?.type === 'JSXText' && child.type === 'JSXText') children[children.length - 1] = joined(last, child);
      else children.push(child);
    }
    return children;
  }

  /** What stands for an unwrapped element where one expression is needed. */
  asOneExpression(wrapper: Parent & Range): Node {
    const children = this.of(wrapper);
    const [only, ...others] = children.filter((child) => child.type !== 'JSXText' || rawOf(child).trim() !== '');
    const node = only && isJsxParent(only) && others.length === 0 ? only : this.fragmentFor(wrapper, children);
    attach(node, 'leadingComments', wrapper.leadingComments ?? []);
    attach(node, 'trailingComments', wrapper.trailingComments ?? []);
    return node;
  }

  private fragmentFor({ start, end, loc }: Parent & Range, children: Child[]): JSXFragment {
    this.repairs.push({ start, end: start, text: '<>' }, { start: end, end, text: '</>' });
    const [openingFragment, closingFragment] = [
      { type: 'JSXOpeningFragment' },
      { type: 'JSXClosingFragment' },
    ] as const;
    return { type: 'JSXFragment', openingFragment, closingFragment, children, start, end, loc };
  }

  private remainsOf(child: Child, removals: readonly Range[]): Child[] {
    if (!isPlaced(child)) return [child];
    if (child.type === 'JSXText') return this.remainsOfText(child, removals);
    if (covering(this.code.drops, child) || !this.code.hasLiveCode(child)) return [];
    return isJsxParent(child) && this.isUnwrapped(child) ? this.of(child) : [this.visit(child) as Child];
  }

  private remainsOfText(node: JSXText & Range, removals: readonly Range[]): Child[] {
    const isCut = touches(removals, node);
    return subtract(node, removals).flatMap(({ start, end }): Child[] => {
      const raw = this.code.text.slice(start, end);
      const part = isCut ? withText(node, raw, decode(raw)) : node;
      const isParted = within(this.partings(), { start, end: start }).length > 0;
      return isParted ? [{ type: 'JSXExpressionContainer', expression: { type: 'JSXEmptyExpression' } }, part] : [part];
    });
  }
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
