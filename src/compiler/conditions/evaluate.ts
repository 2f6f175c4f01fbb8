import type * as t from '@babel/types';
import { messageOf } from '../core/diagnostics';
import { didYouMean } from '../core/suggest';
import { type Account, Budget, SLOT } from './budget';
import { type Callable, callMethod, GLOBALS, isPureMethod, isTrue, rangeOf } from './builtins';
import { askedWhileFalse, likelySlip, noVersion, outOfSight, unknownOperand } from './warnings';
import { asBoolean, isComparison, isOperator, operate } from './operators';
import { type Condition, ConditionFault, nameOf, withDashes } from './parse';
import { isVersion, versionOrder } from './versions';

/** What a condition can see. */
export interface Scope extends Account {
  strict: boolean;
  has(name: string): boolean;
  get(name: string): unknown;
  names(): string[];
  environment(name: string): string | undefined;
  /** Told of each call to a user's function, whose result no cache can foresee. */
  onCall(): void;
  /** Told of what is allowed, but may not mean what its writer meant. */
  doubt(code: 'doubtful-condition' | 'ifdef-false', message: string): void;
  /** Told of a name that is no symbol, and no slip of one. */
  miss(name: string): void;
  /** Lets `check` supply the value of a part of a condition. */
  assume?(node: t.Node, condition: Condition): { value: unknown } | undefined;
}

/** How a condition is asked: for its value, for its truth, or whether its names are defined. */
export type Question = 'value' | 'truth' | 'defined';

type Locals = ReadonlyMap<string, unknown>;
type Member = t.MemberExpression | t.OptionalMemberExpression;
type Call = t.CallExpression | t.OptionalCallExpression;

const NO_LOCALS: Locals = new Map();
const FORBIDDEN_KEYS = new Set(['constructor', '__proto__', 'prototype', 'caller', 'arguments']);
const STEP = 4 * SLOT;

export function evaluate(condition: Condition, question: Question, scope: Scope): unknown {
  try {
    return new Interpreter(condition, question, scope)[question](condition.node, NO_LOCALS);
  } catch (error) {
    if (error instanceof ConditionFault) throw error;
    throw new ConditionFault('condition-failed', `The condition failed: ${messageOf(error)}.`);
  }
}

export function isMember(node: t.Node): node is Member {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

/** Walks a condition's tree. What it has no case for cannot happen, so no condition can reach the machine. */
class Interpreter {
  private readonly budget: Budget;

  constructor(
    private readonly condition: Condition,
    private readonly question: Question,
    private readonly scope: Scope,
  ) {
    this.budget = new Budget(scope);
  }

  truth(node: t.Node, locals: Locals): boolean {
    if (node.type === 'ArrayExpression' && node.elements.length === 1 && node.elements[0])
      return this.truth(node.elements[0], locals);
    if (node.type !== 'LogicalExpression' || node.operator === '??') return isTrue(this.value(node, locals));
    const left = this.truth(node.left, locals);
    return left === (node.operator === '||') ? left : this.truth(node.right, locals);
  }

  defined(node: t.Node, locals: Locals): boolean {
    if (node.type === 'Identifier' || isMember(node)) {
      const value = this.maybe(node, locals);
      if (this.question === 'defined' && asBoolean(value) === false)
        this.scope.doubt('ifdef-false', askedWhileFalse(this.quote(node)));
      return value !== undefined;
    }
    if (node.type === 'BinaryExpression' && isComparison(node.operator)) return this.truth(node, locals);
    if (node.type === 'UnaryExpression' && node.operator === '!') return !this.defined(node.argument, locals);
    if (node.type === 'ArrayExpression' && node.elements.length === 1 && node.elements[0])
      return this.defined(node.elements[0], locals);
    if (node.type !== 'LogicalExpression') {
      throw new ConditionFault(
        'bad-condition',
        `\`${this.quote(node)}\` is not a name, so it is neither defined nor undefined. Test it with \`#if\`.`,
      );
    }
    const left = this.defined(node.left, locals);
    return left === (node.operator !== '&&') ? left : this.defined(node.right, locals);
  }

  value(node: t.Node, locals: Locals): unknown {
    const { budget } = this;
    budget.spend(STEP);
    const assumed = locals === NO_LOCALS && this.scope.assume?.(node, this.condition);
    if (assumed) return assumed.value;
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'BigIntLiteral':
        return BigInt(node.value);
      case 'NullLiteral':
        return null;
      case 'RegExpLiteral':
        return new RegExp(node.pattern, node.flags);
      case 'TemplateLiteral': {
        const values = this.list(node.expressions, locals);
        return node.quasis.map(({ value, tail }, index) => value.cooked + (tail ? '' : String(values[index]))).join('');
      }
      case 'ArrayExpression':
        return this.list(node.elements, locals);
      case 'ObjectExpression':
        return budget.built(Object.fromEntries(node.properties.map((property) => this.entry(property, locals))));
      case 'Identifier':
        return this.required(nameOf(node), locals);
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return this.member(node, locals, (object) => this.value(object, locals));
      case 'CallExpression':
      case 'OptionalCallExpression':
        return this.call(node, locals);
      case 'UnaryExpression':
        return this.unary(node, locals);
      case 'BinaryExpression':
        return this.binary(node, locals);
      case 'LogicalExpression': {
        const left = this.value(node.left, locals);
        const decided =
          node.operator === '??' ? left !== undefined && left !== null : isTrue(left) === (node.operator === '||');
        return decided ? left : this.value(node.right, locals);
      }
      case 'ConditionalExpression':
        return this.value(this.truth(node.test, locals) ? node.consequent : node.alternate, locals);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
        return this.closure(node, locals);
      default:
        return this.refuse(node);
    }
  }

  private binary(node: t.BinaryExpression, locals: Locals): unknown {
    const { operator } = node;
    if (!isOperator(operator)) return this.refuse(node);
    const [left, right] = [this.operand(node.left, node, locals), this.operand(node.right, node, locals)];
    const stray = isVersion(left) ? right : isVersion(right) ? left : undefined;
    if (
      /^[<>]=?$/.test(operator) &&
      typeof stray === 'string' &&
      versionOrder(left, right, { isExact: false }) === undefined
    )
      this.scope.doubt('doubtful-condition', noVersion(stray));
    // Beside a version, `1.20` is not the number 1.2.
    const asWritten = (operand: t.Node, value: unknown, other: unknown): unknown =>
      operand.type === 'NumericLiteral' &&
      isComparison(operator) &&
      isVersion(other) &&
      /^\d+\.\d+$/.test(this.quote(operand))
        ? this.quote(operand)
        : value;
    return operate(operator, asWritten(node.left, left, right), asWritten(node.right, right, left), this.budget);
  }

  /** The value of an operand that may be unknown even under `strict`. */
  private maybe(node: t.Node, locals: Locals): unknown {
    const assumed = locals === NO_LOCALS && this.scope.assume?.(node, this.condition);
    if (assumed) return assumed.value;
    if (node.type === 'Identifier') return this.name(nameOf(node), locals);
    return isMember(node)
      ? this.member(node, locals, (object) => this.maybe(object, locals))
      : this.value(node, locals);
  }

  private operand(node: t.Node, { left, right, operator }: t.BinaryExpression, locals: Locals): unknown {
    const value = this.value(node, locals);
    const other = node === left ? right : left;
    if (!isComparison(operator)) return value;
    const isName = other.type === 'Identifier' && !GLOBALS.has(other.name);
    const isDoubtful =
      value === undefined && (isName || other.type === 'BooleanLiteral') && this.isUnknown(node, locals);
    // Of two unknown names, the second is the one that is mostly meant as a string.
    if (isDoubtful && !(node === left && this.isUnknown(other, locals)))
      this.scope.doubt('doubtful-condition', unknownOperand(this.quote(node), other, this.quote(other)));
    return other.type === 'BooleanLiteral' ? asBoolean(value) : value;
  }

  private isUnknown(node: t.Node, locals: Locals): node is t.Identifier {
    return node.type === 'Identifier' && !this.knows(nameOf(node), locals);
  }

  private knows(name: string, locals: Locals): boolean {
    return this.scope.has(name) || locals.has(name) || GLOBALS.has(name);
  }

  private doubtGlobal(node: t.Node, locals: Locals): void {
    const message = this.isUnknown(node, locals) && outOfSight(node.name, { hasMember: true });
    if (message) this.scope.doubt('doubtful-condition', message);
  }

  private name(name: string, locals: Locals): unknown {
    const { scope } = this;
    if (!this.knows(name, locals)) {
      const message = outOfSight(name) ?? likelySlip(name, scope.names());
      if (message) scope.doubt('doubtful-condition', message);
      else scope.miss(name);
    }
    return locals.has(name) ? locals.get(name) : scope.has(name) ? scope.get(name) : GLOBALS.get(name);
  }

  private required(name: string, locals: Locals): unknown {
    const { scope } = this;
    if (!scope.strict || this.question === 'defined' || this.knows(name, locals)) return this.name(name, locals);
    throw new ConditionFault(
      'unknown-symbol',
      outOfSight(name) ??
        `The symbol \`${name}\` is not defined.${didYouMean(name, scope.names()) || ' Add it to `symbols`, or ask `defined(…)`.'}`,
    );
  }

  private member(node: Member, locals: Locals, valueOf: (object: t.Node) => unknown): unknown {
    const key = this.key(node.property, node.computed, locals);
    const { object } = node;
    if (
      isMember(object) &&
      this.isProcess(object.object, locals) &&
      this.key(object.property, object.computed, locals) === 'env'
    ) {
      const value = this.scope.environment(key);
      const message = value === undefined && outOfSight(`process.env.${key}`);
      if (message) this.scope.doubt('doubtful-condition', message);
      return value;
    }
    this.doubtGlobal(object, locals);
    if (this.isProcess(object, locals)) return this.refuse(node, 'Of `process`, only `process.env.NAME` exists.');
    return readProperty(valueOf(object), key);
  }

  private isProcess(node: t.Node, locals: Locals): boolean {
    return (
      node.type === 'Identifier' && node.name === 'process' && !locals.has('process') && !this.scope.has('process')
    );
  }

  private key(node: t.Node, computed: boolean, locals: Locals): string {
    const key = !computed && node.type === 'Identifier' ? node.name : String(this.value(node, locals));
    if (FORBIDDEN_KEYS.has(key)) throw new ConditionFault('bad-condition', `A condition cannot reach for \`${key}\`.`);
    return key;
  }

  private entry(property: t.ObjectExpression['properties'][number], locals: Locals): [string, unknown] {
    if (property.type !== 'ObjectProperty') return this.refuse(property);
    return [this.key(property.key, property.computed, locals), this.value(property.value, locals)];
  }

  private list(nodes: readonly (t.Node | null)[], locals: Locals): unknown[] {
    const values: unknown[] = [];
    let size = 0;
    for (const node of nodes) {
      const spread = node?.type === 'SpreadElement';
      const value = node && this.value(spread ? node.argument : node, locals);
      this.budget.allow((size += this.budget.sizeOf(value) * (spread && typeof value === 'string' ? SLOT : 1)));
      for (const item of spread ? (value as Iterable<unknown>) : [value]) values.push(item);
    }
    this.budget.spend(size);
    return values;
  }

  private call(node: Call, locals: Locals): unknown {
    const { callee } = node;
    const [first] = node.arguments;
    if (callee.type === 'Identifier' && callee.name === 'defined' && first && !this.scope.has('defined')) {
      return first.type === 'StringLiteral'
        ? this.name(first.value, locals) !== undefined
        : this.defined(first, locals);
    }
    if (callee.type === 'Identifier' && callee.name === 'range' && !this.knows('range', locals))
      return this.budget.built(rangeOf(this.list(node.arguments, locals), this.budget));
    let receiver: unknown;
    let target: unknown;
    if (isMember(callee)) {
      const key = this.key(callee.property, callee.computed, locals);
      if (this.isProcess(callee.object, locals)) return this.member(callee, locals, () => undefined);
      this.doubtGlobal(callee.object, locals);
      receiver = this.value(callee.object, locals);
      if (receiver === undefined || receiver === null) return undefined;
      target = readProperty(receiver, key);
      if (target === undefined && isPureMethod(receiver, key)) {
        return this.budget.built(callMethod(receiver, key, this.list(node.arguments, locals), this.budget));
      }
    } else {
      target = this.value(callee, locals);
    }
    if (target === undefined && node.optional) return undefined;
    if (typeof target !== 'function') {
      const advice =
        'A condition calls only pure built-ins, methods that change nothing, and functions given in `symbols`.';
      throw new ConditionFault('unknown-function', `\`${this.quote(callee)}\` cannot be called. ${advice}`);
    }
    this.scope.onCall();
    return this.budget.built(Reflect.apply(target, receiver, this.list(node.arguments, locals)));
  }

  private unary(node: t.UnaryExpression, locals: Locals): unknown {
    const { operator, argument } = node;
    if (operator === '!') return !this.truth(argument, locals);
    if (operator === 'typeof') return typeof this.maybe(argument, locals);
    if (operator === 'delete' || operator === 'throw') return this.refuse(node);
    const value = this.value(argument, locals) as number;
    return operator === 'void' ? undefined : operator === '-' ? -value : operator === '+' ? +value : ~value;
  }

  private closure(node: t.ArrowFunctionExpression | t.FunctionExpression, outer: Locals): Callable {
    const { body, params } = node;
    const [only, ...others] = body.type === 'BlockStatement' ? body.body : [];
    const result =
      body.type !== 'BlockStatement' ? body : only?.type === 'ReturnStatement' && others.length === 0 && only.argument;
    if (!result || node.async || node.generator)
      return this.refuse(node, 'A function here does nothing but return a value.');
    return (...values) => {
      const locals = new Map(outer);
      this.budget.spend(locals.size * SLOT);
      params.forEach((param, index) => this.bind(param, values[index], locals));
      const value = this.value(result, locals);
      this.budget.spend(this.budget.sizeOf(value));
      return value;
    };
  }

  private bind(pattern: t.Node | null, value: unknown, locals: Map<string, unknown>): void {
    if (pattern?.type === 'Identifier') {
      locals.set(pattern.name, value);
    } else if (pattern?.type === 'ArrayPattern') {
      pattern.elements.forEach((element, index) => this.bind(element, readProperty(value, String(index)), locals));
    } else if (pattern?.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        if (part.type !== 'ObjectProperty') return this.refuse(part);
        this.bind(part.value, readProperty(value, this.key(part.key, part.computed, locals)), locals);
      }
    } else if (pattern) {
      this.refuse(pattern);
    }
  }

  private refuse(node: t.Node, advice = 'A condition only reads, compares and computes.'): never {
    throw new ConditionFault('bad-condition', `\`${this.quote(node)}\` is not allowed in a condition. ${advice}`);
  }

  private quote({ start, end }: t.Node): string {
    return withDashes(this.condition.text.slice(start!, end!));
  }
}

/** Own properties and inherited data. An inherited method is never handed out as a value. */
function readProperty(object: unknown, key: string): unknown {
  if (object === undefined || object === null) return undefined;
  const value = (object as Record<string, unknown>)[key];
  return typeof value !== 'function' || Object.hasOwn(object, key) ? value : undefined;
}
