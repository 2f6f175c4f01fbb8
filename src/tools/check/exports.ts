import type { Statement } from '@babel/types';
import { textOf } from '../../compiler/core/ranges';
import { declaredBy } from '../../compiler/javascript/declarations';
import { LENIENT, parserFor, syntaxOf, tryParse } from '../../compiler/javascript/parse';
import { closureOf, type ModuleGraph, targetOf } from '../../project/graph/graph';
import type { Module } from '../../project/graph/modules';

/** A module that writes to `module.exports` or `exports` may have any export. */
const COMMON_JS = /\bmodule\.exports\b|\bexports\.[\w$]+\s*=|\bexport\s*=/;

/** `export *`, or an `export` whose declaration stands outside the branch. */
const EXPORT_OF_ANY_NAME = /\bexport\s*(?:\*|$)/m;

/** What the modules of one build export. A module is parsed only where the build's directives could make a difference. */
export class Exports {
  private readonly providers = new Map<string, string[]>();
  private readonly own = new Map<string, Set<string> | undefined>();

  constructor(private readonly graph: ModuleGraph) {}

  /** The quickest look: whether a module, or one that it passes on, has directives. */
  mayHaveLostAny(path: string): boolean {
    return this.passedOnBy(path).some((each) => this.graph.moduleAt(each).applied);
  }

  /** A quick look: whether the text that this build loses of a module, or of one that it passes on, could hold an export. */
  mayHaveLost(path: string, name: string): boolean {
    const changed = this.providersOf(path, name)
      .map((each) => this.graph.moduleAt(each))
      .filter(({ applied }) => applied);
    return changed.map(lostTextOf).some((text) => text.includes(name) || EXPORT_OF_ANY_NAME.test(text));
  }

  /** Nothing where that cannot be known, as behind an `export *` from a package. */
  has(path: string, name: string): boolean | undefined {
    const answers = this.providersOf(path, name).map((each) => {
      const passesOnUnknown =
        name !== 'default' && this.graph.importsOf(each).some((edge) => edge.passesAllOn && !targetOf(edge));
      const isOwn = this.ownExportsOf(each)?.has(name);
      return isOwn === false && passesOnUnknown ? undefined : isOwn;
    });
    if (answers.includes(true)) return true;
    return answers.includes(undefined) ? undefined : false;
  }

  /** The modules that may give an export its value. `export *` passes no default export on. */
  private providersOf(path: string, name: string): string[] {
    if (name === 'default') return syntaxOf(path) ? [path] : [];
    return this.passedOnBy(path);
  }

  /** A module, and those whose exports it passes on with `export *`. */
  private passedOnBy(path: string): string[] {
    if (!this.providers.has(path)) {
      const passedOn = (each: string): string[] =>
        this.graph.importsOf(each).flatMap((edge) => (edge.passesAllOn && targetOf(edge)) || []);
      this.providers.set(path, [...closureOf([path], passedOn)]);
    }
    return this.providers.get(path)!;
  }

  private ownExportsOf(path: string): Set<string> | undefined {
    if (!this.own.has(path)) {
      const syntax = syntaxOf(path);
      const { live, fault } = this.graph.moduleAt(path);
      const isKnowable = syntax && !fault && !this.graph.isAbsent(path) && !COMMON_JS.test(live.text);
      const tree = isKnowable ? tryParse(live.text, parserFor(syntax), LENIENT) : undefined;
      this.own.set(path, tree && new Set(tree.program.body.flatMap(exportedBy)));
    }
    return this.own.get(path);
  }
}

const lostTexts = new WeakMap<Module, string>();

function lostTextOf(module: Module): string {
  const { expanded, drops } = module.applied!.edits;
  if (!lostTexts.has(module))
    lostTexts.set(
      module,
      textOf(
        expanded.text,
        drops.filter(({ kind }) => kind !== 'directive'),
        '\n',
      ),
    );
  return lostTexts.get(module)!;
}

function exportedBy(statement: Statement): string[] {
  if (statement.type === 'ExportDefaultDeclaration') return ['default'];
  if (statement.type === 'TSImportEqualsDeclaration') return statement.isExport ? [statement.id.name] : [];
  if (statement.type !== 'ExportNamedDeclaration') return [];
  const listed = statement.specifiers.map(({ exported }) =>
    exported.type === 'Identifier' ? exported.name : exported.value,
  );
  return [...listed, ...(statement.declaration ? declaredBy(statement.declaration).map(({ name }) => name) : [])];
}
