import type { Node } from '@babel/types';
import { asLiteral, unicodeEscape } from '../../compiler/3-plan/literals/javascript';
import type { Symbols } from '../../compiler/3-plan/symbols';
import { evaluate, isMember, type Question } from '../../compiler/conditions/evaluate';
import { type Condition, withDashes } from '../../compiler/conditions/parse';
import { eachChild, fieldsOf, walk } from '../../compiler/javascript/tree';
import { isDefinedCall, mentionsIn } from '../check/mentions';

/** A test that is decided, or the text of what is left of it, with how tightly that binds. */
type Rest = boolean | { text: string; binds: number };

const BINDS: Record<string, number> = { '||': 1, '&&': 2 };
const TIGHT = 3;

/** Takes the symbols whose values are known out of one expression. */
export class Simplifier {
  constructor(
    private readonly condition: Condition,
    private readonly known: Symbols,
    /** Texts that a `foreach` replaces in strings, so that no test with one can be decided. */
    private readonly placeholders: readonly string[],
  ) {}

  /** The answer, or else the text of an expression that always gives the same answer. */
  simplify(question: Question): boolean | string {
    const { node, text } = this.condition;
    const rest = question === 'value' ? { text: this.substituted(node, undefined) } : this.test(node, question);
    // A comment may follow the expression.
    return typeof rest === 'boolean'
      ? rest
      : withDashes(rest.text + (/\/[/*].*/s.exec(text.slice(node.end!))?.[0].replace(/^/, ' ') ?? ''));
  }

  private test(node: Node, question: Question): Rest {
    if (!this.mentionsKnown(node)) return this.kept(node, this.textOf(node));
    if (this.isKnown(node))
      return evaluate({ ...this.condition, node: node as Condition['node'] }, question, this.known) as boolean;
    if (node.type === 'ArrayExpression' && node.elements.length === 1 && node.elements[0])
      return this.test(node.elements[0], question);
    if (node.type === 'UnaryExpression' && node.operator === '!') {
      const inner = this.test(node.argument, question);
      return typeof inner === 'boolean' ? !inner : { text: `!${inParentheses(inner, TIGHT + 1)}`, binds: TIGHT + 1 };
    }
    if (node.type === 'ConditionalExpression' && this.isKnown(node.test))
      return this.test(this.test(node.test, 'truth') ? node.consequent : node.alternate, question);
    if (node.type !== 'LogicalExpression' || node.operator === '??')
      return this.kept(node, this.substituted(node, undefined));

    const decisive = node.operator === '||';
    const binds = BINDS[node.operator]!;
    const left = this.test(node.left, question);
    const right = left === decisive ? left : this.test(node.right, question);
    if (typeof right === 'boolean') return right === decisive ? right : left;
    return typeof left === 'boolean'
      ? right
      : { text: `${inParentheses(left, binds)} ${node.operator} ${inParentheses(right, binds)}`, binds };
  }

  private kept(node: Node, text: string): Rest {
    const isAtom = /^(?:Identifier|\w+Literal|(?:Optional)?(?:Member|Call)Expression|UnaryExpression)$/.test(node.type);
    const binds =
      node.type === 'LogicalExpression' ? (BINDS[node.operator] ?? 0) : node.type === 'BinaryExpression' ? TIGHT : 0;
    return { text, binds: isAtom ? TIGHT + 1 : binds };
  }

  /** The text of a node, with a literal for each largest part of it that is known. */
  private substituted(node: Node, parent: Node | undefined): string {
    if (!this.mentionsKnown(node)) return this.textOf(node);
    const isCallee = parent !== undefined && 'callee' in parent && parent.callee === node;
    if (this.isKnown(node) && !isCallee && /Expression$|^Identifier$/.test(node.type) && !/Function/.test(node.type)) {
      const literal = literalFor(evaluate({ ...this.condition, node: node as Condition['node'] }, 'value', this.known));
      // Beside `true` and `false` as written, strings would be read in another way than beside a symbol.
      if (parent?.type === 'BinaryExpression' && (literal === 'true' || literal === 'false'))
        return `!${Number(literal === 'false')}`;
      return /^[-{]/.test(literal) || (/^\d/.test(literal) && parent && isMember(parent)) ? `(${literal})` : literal;
    }
    const parts: Node[] = [];
    eachChild(node, (child, key) => {
      if (!((key === 'property' || key === 'key') && !fieldsOf(node).computed)) parts.push(child);
    });
    let cursor = node.start!;
    let text = '';
    for (const part of parts.sort((a, b) => a.start! - b.start!)) {
      text += this.condition.text.slice(cursor, part.start!) + this.substituted(part, node);
      cursor = part.end!;
    }
    return text + this.condition.text.slice(cursor, node.end!);
  }

  private mentionsKnown(node: Node): boolean {
    return namesIn(node).some((name) => this.known.has(name));
  }

  private isKnown(node: Node): boolean {
    const text = this.textOf(node);
    return (
      namesIn(node).every((name) => this.known.has(name)) &&
      !['process', ...this.placeholders].some((word) => text.includes(word))
    );
  }

  private textOf({ start, end }: Node): string {
    return this.condition.text.slice(start!, end!);
  }
}

/** The symbols that an expression reads, also as `defined('NAME')`. */
export function namesIn(root: Node): string[] {
  const names = mentionsIn(root);
  walk(root, (node) => {
    if (isDefinedCall(node) && node.arguments[0]!.type === 'StringLiteral') names.push(node.arguments[0]!.value);
  });
  return names;
}

function inParentheses({ text, binds }: Exclude<Rest, boolean>, needed: number): string {
  return binds < needed ? `(${text})` : text;
}

/** A literal that can stand in any comment, also inside an attribute. */
function literalFor(value: unknown): string {
  return asLiteral(value).replace(
    /"((?:\\.|[^"\\])*)"/g,
    (_, inner: string) =>
      `'${inner.replace(/\\.|['*]|(?<=-)-/g, (special) => (/^\\[^"]/.test(special) ? special : unicodeEscape(special.at(-1)!)))}'`,
  );
}
