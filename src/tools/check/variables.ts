import type { Node } from '@babel/types';
import type { Directive } from '../../compiler/2-parse/blocks';
import { isMember, type Question } from '../../compiler/conditions/evaluate';
import { isComparison } from '../../compiler/conditions/operators';
import { type Condition, withDashes } from '../../compiler/conditions/parse';
import { isVersion } from '../../compiler/conditions/versions';
import type { Asked, Survey } from './conditions';
import { isDefinedCall, mentionsIn, pathOf } from './mentions';

/** Stands for any string that the file does not mention. */
export const OTHER = '\0other';

/** The things that a configuration decides, each with the values worth trying. */
export interface Variables {
  /** By name; a test too involved to find values for is itself a variable, named by its text. */
  domains: Map<string, unknown[]>;
  /** The directives for which these values may miss a way to be true. */
  inexact: Set<Directive>;
}

interface Evidence {
  literals: Set<unknown>;
  isOrdered: boolean;
  isAskedFor: boolean;
}

const SEARCHES = /^(?:startsWith|endsWith|includes)$/;

export function keyOf(node: Node, { text }: Condition): string {
  return pathOf(node) ?? withDashes(text.slice(node.start!, node.end!));
}

/** Takes values from the conditions: true and false for a bare name, and for a comparison values on each side of it. */
export function variablesOf({ asked, defined }: Survey, given: Record<string, unknown>): Variables {
  const evidence = new Map<string, Evidence>();
  const inexact = new Set<Directive>();
  /** Functions and objects that the user gave are facts, not choices. */
  const isFixed = (name: string): boolean =>
    Object.hasOwn(given, name) && given[name] !== null && /^(?:function|object)$/.test(typeof given[name]);
  const about = (key: string): Evidence => {
    if (!evidence.has(key)) evidence.set(key, { literals: new Set(), isOrdered: false, isAskedFor: false });
    return evidence.get(key)!;
  };
  const variable = (node: Node): Evidence | undefined => {
    const path = pathOf(node);
    return path === undefined || isFixed(path.split('.')[0]!) ? undefined : about(path);
  };

  const read = (root: Node, item: Asked): void => {
    // A long chain of `||` is as deep as it is long.
    const pending: [Node, Question][] = [[root, item.question]];
    for (let next; (next = pending.pop());) {
      const [node, question] = next;
      const parts = testsIn(node);
      if (!parts) readTest(node, item, question);
      for (const part of parts?.toReversed() ?? []) pending.push([part, isDefinedCall(node) ? 'defined' : question]);
    }
  };

  const readTest = (node: Node, item: Asked, question: Question): void => {
    const bare = variable(node);
    if (bare && question === 'defined') bare.isAskedFor = true;
    else if (bare) bare.literals.add(true).add(false);
    if (bare) return;
    if (node.type === 'BinaryExpression' && isComparison(node.operator)) {
      if (compares(node.left, node.right, node.operator) || compares(node.right, node.left, node.operator)) return;
    }

    const names = mentionsIn(node);
    const readsEnvironment = keyOf(node, item.condition).includes('process.env');
    if (names.length === 0 && !readsEnvironment) return;
    if (searches(node) === 'exactly') return;
    inexact.add(item.directive);
    const isKnown = !readsEnvironment && names.every((name) => isFixed(name) || defined.has(name));
    if (!isKnown && !searches(node)) about(keyOf(node, item.condition)).literals.add(true).add(false);
  };

  const compares = (subject: Node, other: Node, operator: string): boolean => {
    const literal = literalOf(other);
    const isType = subject.type === 'UnaryExpression' && subject.operator === 'typeof';
    const found = literal && variable(isType ? subject.argument : subject);
    if (!found) return false;
    found.isOrdered ||= /[<>]/.test(operator);
    found.isAskedFor ||= isType;
    found.literals.add(isType ? SAMPLES[String(literal.value)] : literal.value);
    return true;
  };

  /** `['a', 'b'].includes(NAME)` and `NAME.startsWith('a')` name their own values. */
  const searches = (node: Node): 'exactly' | 'partly' | undefined => {
    if (node.type !== 'CallExpression' || !isMember(node.callee) || node.arguments.length !== 1) return undefined;
    const { object, property } = node.callee;
    if (property.type !== 'Identifier' || !SEARCHES.test(property.name)) return undefined;
    const isList = object.type === 'ArrayExpression';
    const literals = (isList ? object.elements : node.arguments).map((item) => item && literalOf(item));
    const found = literals.every(Boolean) ? variable(isList ? node.arguments[0]! : object) : undefined;
    for (const literal of literals) found?.literals.add(isList ? literal!.value : String(literal!.value));
    return found && (isList ? 'exactly' : 'partly');
  };

  /** Names that the file computes from others, whose values no comparison here has suggested. */
  const computing = new Set(
    asked
      .filter(({ condition }) => mentionsIn(condition.node).length > 0 || condition.text.includes('process.env'))
      .map(({ directive }) => directive),
  );
  const computed = new Set(
    [...defined.keys()].filter((name) => defined.get(name)!.some((each) => computing.has(each))),
  );
  for (const item of asked) {
    const { kind } = item.directive.spelling;
    if (item.question !== 'value' || (kind === 'define' && isTest(item.condition.node)))
      read(item.condition.node, item);
    if (mentionsIn(item.condition.node).some((name) => computed.has(name) || isFixed(name)))
      inexact.add(item.directive);
  }
  return { domains: new Map(Array.from(evidence, ([key, found]) => [key, domainOf(found)])), inexact };
}

const SAMPLES: Record<string, unknown> = {
  string: OTHER,
  number: 1,
  boolean: true,
  object: {},
  function: () => true,
  bigint: 1n,
};

/** The tests that a node joins or negates, if it does nothing else. */
function testsIn(node: Node): Node[] | undefined {
  if (node.type === 'LogicalExpression' && node.operator !== '??') return [node.left, node.right];
  if (node.type === 'UnaryExpression' && node.operator === '!') return [node.argument];
  if (node.type === 'ArrayExpression' && node.elements.length === 1 && node.elements[0]) return [node.elements[0]];
  return isDefinedCall(node) ? [node.arguments[0]!] : undefined;
}

function isTest(node: Node): boolean {
  if (node.type === 'BinaryExpression') return isComparison(node.operator);
  return (
    node.type === 'Identifier' ||
    node.type === 'LogicalExpression' ||
    (node.type !== 'ArrayExpression' && !!testsIn(node))
  );
}

function literalOf(node: Node): { value: unknown } | undefined {
  if (node.type === 'StringLiteral' || node.type === 'NumericLiteral' || node.type === 'BooleanLiteral') return node;
  if (node.type === 'NullLiteral') return { value: null };
  if (node.type === 'Identifier' && node.name === 'undefined') return { value: undefined };
  const isNegative =
    node.type === 'UnaryExpression' && node.operator === '-' && node.argument.type === 'NumericLiteral';
  return isNegative ? { value: -(literalOf(node.argument)!.value as number) } : undefined;
}

function domainOf({ literals, isOrdered, isAskedFor }: Evidence): unknown[] {
  const values = new Set(literals);
  const numbers = [...literals].filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const strings = [...literals].filter((value) => typeof value === 'string');
  if (literals.has(true) || literals.has(false)) values.add(true).add(false);
  if (strings.length > 0) values.add(OTHER);
  if (isOrdered) for (const text of strings) values.add(isVersion(text) ? `${text}.1` : `${text}0`);
  numbers.forEach((number, index) => {
    const next = numbers[index + 1] ?? Infinity;
    if (isOrdered && index === 0) values.add(number - 1);
    if (isOrdered || next === Infinity) values.add(number + Math.min(1, (next - number) / 2));
  });
  if (![...values].some((value) => value !== undefined && value !== null)) values.add(true);
  if (isAskedFor) values.add(undefined);
  return [...values];
}
