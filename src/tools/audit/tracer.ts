import type { Node } from '@babel/types';
import type { Script, Site } from '../../compiler/1-scan/language';
import { AllBranches } from '../../compiler/6-verify/all-branches';
import { covering, overlapping, type Range, rangeAt, subtract, textOf, union } from '../../compiler/core/ranges';
import { mentionsOf } from '../../compiler/javascript/words';
import { targetOf } from '../../project/graph/graph';
import type { Module } from '../../project/graph/modules';
import { nodesIn, type Surroundings, type Trace, tracesIn } from './traces';
import { candidatesOutsideScripts, type Scanned } from './witnesses';

/** A page ships its text as it is, if that has no character that a tool could write in another way. */
const PAGE = /\.(?:html?|vue|svelte|astro|mdx?)$/;
const PLAIN = /^[A-Za-z\d]+(?: [A-Za-z\d]+)+$/;

/** Finds the traces of the removed ranges of one file. */
export class Tracer {
  private readonly scripts = new Map<Script, Surroundings | undefined>();

  constructor(
    private readonly module: Module,
    private readonly scanned: Scanned,
    private readonly removed: readonly Range[],
  ) {}

  tracesIn(range: Range, site: Site): Trace[][] {
    const { expanded, comments, scripts } = this.scanned;
    const script = covering(scripts, range);
    const surroundings = script && this.surroundingsOf(script);
    if (surroundings) return tracesIn(range, surroundings);
    if (script || !PAGE.test(this.module.path)) return [[]];
    // Markup is not folded, so one text stands for all of it. The values of attributes may be paths, which are resolved.
    const markup = textOf(
      expanded.text,
      subtract(range, union([...overlapping(comments, range), ...overlapping(scripts, range)])),
      '\n',
    );
    const texts = candidatesOutsideScripts(markup.replace(/<[^<>]*>|\{[^{}]*\}/g, '\n'), site);
    return [texts.filter((text) => PLAIN.test(text)).map((text) => ({ kind: 'string', text }))];
  }

  /** Nothing for data, and for a script whose branches do not parse together. */
  private surroundingsOf(script: Script): Surroundings | undefined {
    if (!this.scripts.has(script)) {
      const { expanded, comments } = this.scanned;
      const allBranches =
        script.parse && !script.fragment ? new AllBranches(script, expanded, script.parse) : undefined;
      const free = new Set(allBranches?.names?.free([]).map(({ offset }) => offset));
      const tree = allBranches?.tree?.program;
      const nodes = tree && nodesIn(tree, this.removed);
      const isFree = (offset: number): boolean => free.has(offset);
      this.scripts.set(script, nodes && { nodes, text: expanded.text, comments, isFree, isIdle: this.isIdle });
    }
    return this.scripts.get(script);
  }

  /** A file of the project is audited by itself. So its import does nothing, unless the code that stays uses one of its names. */
  private readonly isIdle = (node: Node): boolean => {
    if (node.type !== 'ImportDeclaration') return false;
    if (node.importKind === 'type') return true;
    const { imports, lostImports } = this.module;
    const edge = [...imports, ...lostImports()].find(({ specifier }) => specifier === node.source.value);
    const isLive = ({ start }: Range): boolean => !rangeAt(this.removed, start);
    const isUsed = node.specifiers.some(({ local }) => mentionsOf(local.name, this.scanned.expanded.text).some(isLive));
    const isWholeFile = this.removed[0]?.end === this.scanned.expanded.text.length && this.removed[0].start === 0;
    return (
      node.specifiers.length > 0 && !isUsed && (isWholeFile || (edge !== undefined && targetOf(edge) !== undefined))
    );
  };
}
