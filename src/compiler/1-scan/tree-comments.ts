import type { Comment as ParsedComment, File, Node } from '@babel/types';
import { beginsLine, isSpace, lineEnd } from '../core/lines';
import { inOrder, overlapping, type Range, rangeAt, touches } from '../core/ranges';
import { isPlaced, type Placed, walk } from '../javascript/tree';
import { containedDirectives } from './jsx-container';
import { type Comment, commentAt, type Language, type Quoting } from './language';
import type { Lexer } from './lexer';
import { directivesInQuotes, directivesInTemplate } from './quoted';
import { isDirective } from './token';

export function commentOf(text: string, { type, start, end }: ParsedComment, language: Language): Comment {
  return commentAt(text, { start: start!, end: end! }, type.endsWith('Block') ? '/*' : '//', 'script', language);
}

/** Whether the offsets of a tree's comments count in this text. */
export function isTreeOf(tree: File, text: string): boolean {
  // Openers are two characters long, but for the `<!--` and `-->` of old scripts.
  return (tree.comments ?? []).every(
    ({ start, value }) =>
      typeof start === 'number' &&
      [2, 3, 4].some((opener) => text.slice(start + opener, start + opener + value.length) === value),
  );
}

/**
 * The comments of a parsed file. `File.comments` has every real one, attached or not. The tree is asked only where a
 * directive may stand: is it a JSX child, a line of JSX text, or part of a string?
 */
export function commentsOf(tree: File, text: string, language: Language, lexer: Lexer): Comment[] {
  const real = (tree.comments ?? []).map((comment) => commentOf(text, comment, language));
  const hints: Range[] = [];
  for (const match of lexer.hint.findAll(text)) {
    const { index } = match;
    const comment = rangeAt(real, index);
    if (!comment || mayFillBraces(text, comment, real)) hints.push({ start: index, end: index + 1 });
  }
  if (hints.length === 0) return real;
  const replaced = new Set<Comment>();
  const found: Comment[] = [];
  const add = (comments: readonly Comment[]): void => comments.forEach((comment) => found.push(comment));
  const quoted = (range: Range, quoting: Quoting): void =>
    add(directivesInQuotes(text, range, quoting, 'script', language, lexer));

  walk(tree.program, (node: Node) => {
    if (node !== tree.program && isPlaced(node) && !touches(hints, node)) return false;
    if (!isPlaced(node)) return true;
    if (node.type === 'JSXAttribute' && node.value?.type === 'StringLiteral') {
      quoted(node.value as Placed, 'attribute');
      return false;
    }
    if (node.type === 'StringLiteral' || node.type === 'DirectiveLiteral')
      quoted(node, text[node.start] === '"' ? '"' : "'");
    if (node.type === 'TemplateElement') add(directivesInTemplate(text, node, language, lexer));
    if (node.type !== 'JSXElement' && node.type !== 'JSXFragment') return true;
    for (const child of node.children) {
      if (!isPlaced(child) || child.type === 'JSXElement') continue;
      if (child.type === 'JSXText')
        add(linesOfText(text, child, language).filter((line) => isDirective(lexer.tokenOf(text, line))));
      if (child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression') continue;
      const inside = overlapping(real, child);
      const directives = containedDirectives(text, child, inside, lexer);
      if (!directives) continue;
      add(directives);
      for (const comment of inside) replaced.add(comment);
    }
    return true;
  });
  return found.length === 0 ? real : [...real.filter((comment) => !replaced.has(comment)), ...found].sort(inOrder);
}

/** A JSX child of nothing but comments has a brace or another comment on either side of each. */
function mayFillBraces(text: string, { start, end }: Range, comments: readonly Range[]): boolean {
  while (isSpace(text.charCodeAt(start - 1))) start--;
  while (isSpace(text.charCodeAt(end))) end++;
  const mayOpen = text[start - 1] === '{' || rangeAt(comments, start - 1) !== undefined;
  return mayOpen && (text[end] === '}' || text[end] === '/');
}

function linesOfText(text: string, node: Placed & { value: string }, language: Language): Comment[] {
  if (!node.value.includes('//')) return [];
  return Array.from(text.slice(node.start, node.end).matchAll(/\/\/+/g), ({ index }) => node.start + index)
    .filter((start) => beginsLine(text, start))
    .map((start) => commentAt(text, { start, end: lineEnd(text, start) }, '//', 'jsx', language));
}
