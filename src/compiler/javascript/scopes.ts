import type { Node, Program } from '@babel/types';
import { type Range, rangeAt } from '../core/ranges';
import { declaredBy, isNamedDeclaration } from './declarations';
import { eachChild, fieldsOf, isPlaced, type Placed, walk } from './tree';

// Babel's own scopes leave out most of TypeScript's types, and refuse a tree that holds all branches at once.

export interface Use {
  name: string;
  offset: number;
}

export interface Declaration extends Use {
  /** Where the name is visible; nothing for the top level. */
  scope: Range | undefined;
  /** It declares a value that nothing else may declare in its scope. */
  exclusive: 'import' | 'local' | undefined;
}

interface Scope {
  parent: Scope | undefined;
  range: Range | undefined;
  holdsVars: boolean;
  declarations: Map<string, Declaration[]> | undefined;
}

/** The names that a `typeof` has asked about. */
interface Guards {
  asked: Use[];
  parent: Guards | undefined;
}

interface Reference extends Use {
  scope: Scope;
  guards: Guards | undefined;
}

/**
 * The index of a program's names. It answers for the program without the `removed` ranges, so that one index serves
 * all builds. With `only`, it looks at no other names.
 */
export class Names {
  constructor(
    readonly declarations: readonly Declaration[],
    private readonly references: readonly Reference[],
  ) {}

  /** The uses of names that nothing declares, but for those that `typeof` guards. */
  free(removed: readonly Range[], only?: ReadonlySet<string>): Use[] {
    return this.uses(removed, only, (use) => !declaringScope(use, removed) && !isGuarded(use, removed));
  }

  /** The uses that no inner scope serves. These are the ones that can refer to an import. */
  outermost(removed: readonly Range[], only?: ReadonlySet<string>): Use[] {
    return this.uses(removed, only, (use) => !declaringScope(use, removed)?.parent);
  }

  private uses(
    removed: readonly Range[],
    only: ReadonlySet<string> | undefined,
    counts: (use: Reference) => boolean,
  ): Use[] {
    return this.references
      .filter((use) => (!only || only.has(use.name)) && !rangeAt(removed, use.offset) && counts(use))
      .map(({ name, offset }) => ({ name, offset }))
      .sort((a, b) => a.offset - b.offset);
  }
}

const FUNCTION =
  /Function(?:Declaration|Expression|Type|TypeAnnotation)?$|Method$|Signature(?:Declaration)?$|^TSConstructorType$/;
const HOLDS_VARS = /^(?:StaticBlock|TSModuleBlock)$/;
const BLOCK =
  /^(?:BlockStatement|For(?:In|Of)?Statement|SwitchStatement|CatchClause|Class(?:Declaration|Expression)|TS(?:Interface|TypeAlias|Enum)Declaration|TS(?:Mapped|Conditional)Type|TypeAlias)$/;
const EXITS = /^(?:Return|Throw|Break|Continue)Statement$/;
/** Keys under which an identifier names something, and does not refer to it. */
const NAMING_KEYS = new Set(['label', 'meta', 'imported', 'exported', 'qualifier', 'parameterName']);

type ScopeKind = 'function' | 'vars' | 'block' | null;

const kinds = new Map<string, ScopeKind>();

function scopeKind(type: string): ScopeKind {
  let kind = kinds.get(type);
  if (kind === undefined)
    kinds.set(
      type,
      (kind = FUNCTION.test(type) ? 'function' : HOLDS_VARS.test(type) ? 'vars' : BLOCK.test(type) ? 'block' : null),
    );
  return kind;
}

/** Finds what a program declares and uses. With `enters`, only the nodes that pass it are looked into. */
export function namesOf(program: Program, enters?: (node: Placed) => boolean): Names {
  const top: Scope = { parent: undefined, range: undefined, holdsVars: true, declarations: undefined };
  const declarations: Declaration[] = [];
  const references: Reference[] = [];
  const pending: { node: Node; outer: Scope; guards: Guards | undefined }[] = [
    { node: program, outer: top, guards: undefined },
  ];

  const declare = (name: string, node: Node, scope: Scope, exclusive?: Declaration['exclusive']): void => {
    const declaration = { name, offset: node.start!, scope: scope.range, exclusive };
    scope.declarations ??= new Map();
    if (!scope.declarations.has(name)) scope.declarations.set(name, []);
    scope.declarations.get(name)!.push(declaration);
    declarations.push(declaration);
  };
  const declareAll = (node: Node, scope: Scope, exclusive?: Declaration['exclusive']): void => {
    for (const id of declaredBy(node)) declare(id.name, id, scope, exclusive);
  };

  // What holds for the children of the present node.
  let scope = top;
  let guards: Guards | undefined;
  const add = (child: Node, key: string, parent: Node): void => {
    if (enters && isPlaced(child) && !enters(child) && !fieldsOf(child).decorators) return;
    if (refers(parent, key, child)) pending.push({ node: child, outer: scope, guards });
    if (child.type === 'IfStatement' && exits(child.consequent)) guards = withGuards(child.test, guards);
  };

  for (let next; (next = pending.pop());) {
    const { node, outer } = next;
    ({ guards } = next);
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      references.push({ name: node.name, offset: node.start!, scope: outer, guards });
      if (node.type === 'JSXIdentifier' || !(node.typeAnnotation ?? node.decorators)) continue;
    }

    const kind = scopeKind(node.type);
    scope = kind
      ? { parent: outer, range: node as Placed, holdsVars: kind !== 'block', declarations: undefined }
      : outer;
    if (kind === 'function') {
      const { params, parameters } = fieldsOf(node) as { params?: Node[]; parameters?: Node[] };
      for (const param of params ?? parameters ?? []) declareAll(param, scope);
    }

    switch (node.type) {
      case 'VariableDeclaration': {
        let holder = outer;
        while (node.kind === 'var' && !holder.holdsVars) holder = holder.parent!;
        declareAll(node, holder, node.declare ? undefined : 'local');
        break;
      }
      case 'ImportDeclaration':
        for (const specifier of node.specifiers) {
          const isType =
            node.importKind === 'type' || (specifier.type === 'ImportSpecifier' && specifier.importKind === 'type');
          declare(specifier.local.name, specifier.local, outer, isType ? undefined : 'import');
        }
        continue;
      case 'ExportNamedDeclaration':
        if (node.source) continue;
        break;
      case 'FunctionExpression':
      case 'ClassExpression':
      case 'TSEnumMember':
        if (node.id?.type === 'Identifier') declare(node.id.name, node.id, scope);
        break;
      case 'TSModuleDeclaration':
        declareAll(node, outer);
        if (node.id.type === 'Identifier' && node.id.name === 'global' && node.body?.type === 'TSModuleBlock') {
          for (const statement of node.body.body) declareAll(statement, top);
        }
        break;
      case 'CatchClause':
        if (node.param) declareAll(node.param, scope);
        break;
      case 'TSTypeParameter':
      case 'TypeParameter':
      case 'TSMappedType': {
        // A string in Babel 7, an identifier in Babel 8.
        const { name, key } = fieldsOf(node) as { name?: string | { name: string }; key?: { name: string } };
        const declared = name ?? key;
        if (declared) declare(typeof declared === 'string' ? declared : declared.name, node, scope);
        break;
      }
      case 'UnaryExpression':
        if (node.operator === 'typeof' && node.argument.type === 'Identifier') guards = withGuards(node, guards);
        break;
      case 'IfStatement':
      case 'ConditionalExpression':
        guards = withGuards(node.test, guards);
        break;
      case 'LogicalExpression':
        guards = withGuards(node.left, guards);
        break;
      default:
        if (isNamedDeclaration(node)) {
          declareAll(
            node,
            outer,
            node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? 'local' : undefined,
          );
        }
    }

    eachChild(node, add);
  }

  return new Names(declarations, references);
}

function declaringScope({ name, scope: innermost }: Reference, removed: readonly Range[]): Scope | undefined {
  let scope: Scope | undefined = innermost;
  while (scope && !scope.declarations?.get(name)?.some(({ offset }) => !rangeAt(removed, offset))) scope = scope.parent;
  return scope;
}

/** Whether an identifier in this position would refer to a declaration. Anything else may hold one that does. */
function refers(parent: Node, key: string, child: Node): boolean {
  if (child.type === 'JSXIdentifier') {
    if (parent.type === 'JSXMemberExpression') return key === 'object';
    return parent.type === 'JSXOpeningElement' && !/^[a-z]|-/.test(child.name);
  }
  if (child.type === 'PrivateName' || child.type === 'JSXClosingElement' || key === 'qualifier') return false;
  if (child.type !== 'Identifier') return true;
  if (key === 'key' || key === 'property') return fieldsOf(parent).computed === true;
  if (key === 'right') return parent.type !== 'TSQualifiedName';
  return (
    !NAMING_KEYS.has(key) &&
    parent.type !== 'QualifiedTypeIdentifier' &&
    !(parent.type === 'FunctionTypeParam' && key === 'name')
  );
}

function exits(statement: Node): boolean {
  const last = statement.type === 'BlockStatement' ? statement.body.at(-1) : statement;
  return last !== undefined && EXITS.test(last.type);
}

function withGuards(test: Node, parent: Guards | undefined): Guards | undefined {
  const asked: Use[] = [];
  walk(test, (node) => {
    if (node.type === 'UnaryExpression' && node.operator === 'typeof' && node.argument.type === 'Identifier')
      asked.push({ name: node.argument.name, offset: node.start! });
    return node.type === 'LogicalExpression' || node.type === 'BinaryExpression' || node.type === 'UnaryExpression';
  });
  return asked.length > 0 ? { asked, parent } : parent;
}

function isGuarded({ name, guards: innermost }: Reference, removed: readonly Range[]): boolean {
  for (let guards = innermost; guards; guards = guards.parent)
    if (guards.asked.some((each) => each.name === name && !rangeAt(removed, each.offset))) return true;
  return false;
}
