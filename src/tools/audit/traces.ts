import type { Node } from '@babel/types';
import { lazy } from '../../compiler/core/lazy';
import { covering, overlapping, type Range, subtract, textOf, touches, union } from '../../compiler/core/ranges';
import { eachChild, isPlaced, type Placed, walk } from '../../compiler/javascript/tree';
import { phrasesIn } from './witnesses';

// A minifier can fold code away while its effect ships: `return true` becomes a part of its caller, and an unused string
// beside it is dropped. So it proves nothing that one part of a branch is missing from the built files. A search can
// verify a branch only if each of its statements has a trace, which is something that cannot go unless the statement does.

export interface Trace {
  /** A string is kept wherever it goes. The name of a global can be replaced, so it counts only together with a source map. */
  kind: 'string' | 'global';
  text: string;
}

export interface Surroundings {
  /** What `nodesIn` gives for the script, with the offsets of `text`. */
  nodes: ReadonlyMap<Range, Placed[]>;
  text: string;
  comments: readonly Range[];
  /** Whether the name at an offset is declared nowhere. */
  isFree(offset: number): boolean;
  /** Whether an import could do nothing but serve the removed code. */
  isIdle(statement: Node): boolean;
}

/** For each of some ranges, the outermost nodes in it. */
export function nodesIn(tree: Node, ranges: readonly Range[]): Map<Range, Placed[]> {
  const nodes = new Map(ranges.map((range): [Range, Placed[]] => [range, []]));
  walk(tree, (node) => {
    if (node === tree || !isPlaced(node)) return true;
    if (node.type !== 'JSXText' && !covering(ranges, node)) return touches(ranges, node);
    for (const range of overlapping(ranges, node)) nodes.get(range)!.push(node);
    return false;
  });
  return nodes;
}

/** For each statement, member or item in a range that could do something, its traces. */
export function tracesIn(range: Range, surroundings: Surroundings): Trace[][] {
  const { text } = surroundings;
  const nodes = surroundings.nodes.get(range)!;
  const comments = overlapping(surroundings.comments, range);
  // An operator or a keyword that belongs to the code around it leaves no trace.
  const rest = textOf(text, subtract(range, union([...nodes, ...comments])));
  if (/[^\s,;]/.test(rest)) return [[]];
  return nodes.flatMap((node) => unitsOf(node, surroundings)).map((unit) => tracesOf(unit, range, surroundings));
}

const CONTAINER =
  /^(?:(?:Block|If|Expression)Statement|Export(?:Named|Default)Declaration|VariableDeclaration|SequenceExpression|JSXExpressionContainer)$/;
const ONLY_TYPES = /^(?:TS(?:Interface|TypeAlias)Declaration|TS\w+Signature|EmptyStatement|JSXEmptyExpression)$/;

/** The parts of a node that could ship without each other. */
function unitsOf(node: Node, surroundings: Surroundings): Node[] {
  const isBlank = node.type === 'JSXText' && node.value.trim() === '';
  if (isBlank || ONLY_TYPES.test(node.type) || surroundings.isIdle(node)) return [];
  if (!CONTAINER.test(node.type)) return [node];
  const units: Node[] = [];
  eachChild(node, (child, key) => {
    if (key !== 'test' || hasEffects(child)) units.push(...unitsOf(child, surroundings));
  });
  return units;
}

function hasEffects(expression: Node): boolean {
  let found = false;
  walk(
    expression,
    ({ type }) => !(found ||= /^(?:\w*Call|New|Assignment|Update|TaggedTemplate)Expression$/.test(type)),
  );
  return found;
}

/** A minifier knows what these do, and builds often drop calls of `console`. */
const knownGlobals = lazy(
  () => new Set([...Object.keys((require('globals') as typeof import('globals')).builtin), 'console', 'require']),
);

/** Looks only at what is sure to be evaluated, since a minifier may know a condition. */
function tracesOf(unit: Node, range: Range, { text, isFree }: Surroundings): Trace[] {
  const traces: Trace[] = [];
  const addStrings = (node: Node | null | undefined): void => {
    for (const { start, end } of stringsOf(node)) {
      const content = text.slice(Math.max(start, range.start), Math.min(end, range.end));
      for (const phrase of phrasesIn(content)) traces.push({ kind: 'string', text: phrase });
    }
  };
  walk(bodyOf(unit), (node) => {
    if (node.type === 'JSXText') addStrings(node);
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return isUnconditional(node);
    const root = rootOf(node.callee);
    const global = root.type === 'Identifier' && isFree(root.start!) ? root.name : undefined;
    // A tool that drops a call of `console` drops all that is in it, and the path of a module is resolved.
    if (root.type === 'Import' || global === 'console' || global === 'require') return false;
    // A function of the project may be inlined, and then nothing need be left of its arguments.
    if (global === undefined || knownGlobals().has(global)) return true;
    traces.push({ kind: 'global', text: global });
    node.arguments.forEach(addStrings);
    return true;
  });
  return traces;
}

/** The body of the function that a unit declares, or else the unit. A function within that could be dropped by itself. */
function bodyOf(unit: Node): Node {
  const value = unit.type === 'VariableDeclarator' ? (unit.init ?? unit) : unit;
  return 'params' in value && 'body' in value ? value.body : value;
}

/** Whether all of a node is evaluated if any of it is. */
function isUnconditional(node: Node): boolean {
  if (node.type === 'BlockStatement') return !node.body.slice(0, -1).some(mayLeave);
  return /^(?:JSX\w+|(?:Expression|Return|Throw)Statement|VariableDeclarat\w+|(?:Assignment|Await|Member|Binary|Unary|TSAs)Expression)$/.test(
    node.type,
  );
}

function mayLeave(statement: Node): boolean {
  let found = false;
  walk(statement, ({ type }) => !(found ||= /^(?:Return|Throw)Statement$/.test(type)) && !/Function/.test(type));
  return found;
}

/** The `a` of `a.b.c`. */
function rootOf(callee: Node): Node {
  return callee.type === 'MemberExpression' ? rootOf(callee.object) : callee;
}

/** The literal parts of a string that is written as one, as a template, or with `+`. */
function stringsOf(node: Node | null | undefined): Placed[] {
  if (node?.type === 'BinaryExpression' && node.operator === '+') return [node.left, node.right].flatMap(stringsOf);
  if (node?.type === 'TemplateLiteral') return node.quasis as Placed[];
  return node?.type === 'StringLiteral' || node?.type === 'JSXText' ? [node as Placed] : [];
}
