import type { File, Node, Program } from '@babel/types';
import type { Drop } from '../3-plan/types';
import { covering, overlapping, type Range, rangeAt, touches, union } from '../core/ranges';
import type { Source } from '../core/source';
import { slice } from '../core/splicer';
import { mayDeclareOutwards } from '../javascript/declarations';
import { LENIENT, type ParseScript, tryParse } from '../javascript/parse';
import { rebase } from '../javascript/relocate';
import { type Declaration, type Names, namesOf, type Use } from '../javascript/scopes';
import { fieldsOf, type Placed, type Slot, slotsAt } from '../javascript/tree';
import { mentionsOf } from '../javascript/words';

export interface LostUse extends Use {
  drop: Drop;
}

/**
 * A script as it stands, with all its branches. It is parsed and indexed once, and then asked with the drops of each
 * build. If the branches do not parse together, each that a build drops is parsed by itself. One that does not parse
 * then counts as empty. All offsets count in `expanded`.
 */
export class AllBranches {
  private readonly trees = new Map<string, File | undefined>();
  private index: Names | undefined;

  /** `tree` spares the parse, for as long as nobody prunes it. */
  constructor(
    private readonly script: Range,
    readonly expanded: Source,
    private readonly parse: ParseScript,
    tree?: File,
  ) {
    if (tree) this.trees.set(keyOf(script), tree);
  }

  get tree(): File | undefined {
    return this.treeOf(this.script);
  }

  /** The index of all names, if there is a tree. */
  get names(): Names | undefined {
    return (this.index ??= this.tree && namesOf(this.tree.program));
  }

  /** What the drops declare for the code outside them. */
  lostDeclarations(drops: readonly Drop[]): Declaration[] {
    const losses = this.lossesAmong(drops);
    const enters = (node: Placed): boolean =>
      touches(losses, node) && (!covering(losses, node) || mayDeclareOutwards(node));
    return this.programsWith(losses)
      .flatMap((program) => namesOf(program, enters).declarations)
      .filter(({ offset, scope }) => rangeAt(losses, offset) && !(scope && covering(losses, scope)));
  }

  /** Where the drops use these names of the top level as values. */
  lostUses(names: ReadonlySet<string>, drops: readonly Drop[]): LostUse[] {
    const losses = this.lossesAmong(drops);
    const mentions = union([...names].flatMap((name) => mentionsOf(name, this.expanded.text, this.script)));
    return this.programsWith(losses).flatMap((program) => {
      const index = namesOf(program, (node) => touches(mentions, node));
      const namesakes = index.declarations.filter(({ name, scope }) => !scope && names.has(name));
      return index.outermost([], names).flatMap((use) => {
        const drop = rangeAt(losses, use.offset);
        // A branch that declares a name means its own, and not the one that another branch imports.
        const isOwn = drop && namesakes.some(({ name, offset }) => name === use.name && rangeAt([drop], offset));
        return drop && !isOwn && !slotsAt(program, use.offset).some(holdsOnlyTypes) ? [{ ...use, drop }] : [];
      });
    });
  }

  private lossesAmong(drops: readonly Drop[]): Drop[] {
    return overlapping(drops, this.script).filter(({ kind }) => kind !== 'directive');
  }

  private programsWith(losses: readonly Drop[]): Program[] {
    if (losses.length === 0) return [];
    return this.tree ? [this.tree.program] : losses.flatMap((loss) => this.treeOf(loss)?.program ?? []);
  }

  private treeOf(range: Range): File | undefined {
    const key = keyOf(range);
    if (!this.trees.has(key)) {
      const source = slice(this.expanded, range);
      const tree = tryParse(source.text, this.parse, LENIENT);
      if (tree) rebase(tree, source, this.expanded);
      this.trees.set(key, tree);
    }
    return this.trees.get(key);
  }
}

function keyOf({ start, end }: Range): string {
  return `${start}-${end}`;
}

/** The fields in which TypeScript and Flow write types into other code. */
const TYPE_FIELDS = /^(?:typeAnnotation|returnType|typeParameters|typeArguments|superType\w+|implements)$/;
/** The declarations that are nothing but types. */
const TYPE_NODES = /^(?:TS)?(?:InterfaceDeclaration|TypeAlias(?:Declaration)?|OpaqueType|Declare\w+)$/;

export function holdsOnlyTypes({ key, node }: Slot): boolean {
  return TYPE_FIELDS.test(key) || TYPE_NODES.test(node.type) || isMarkedAsType(node);
}

/** `declare const a`, `export type { A }` or `export { type A }`. */
function isMarkedAsType(node: Node): boolean {
  const { declare, exportKind } = fieldsOf(node);
  return declare === true || exportKind === 'type';
}
