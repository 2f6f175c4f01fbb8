import { relative } from 'node:path';
import { type Range, subtract, textOf } from '../../compiler/core/ranges';
import { keptOf } from '../../compiler/core/spans';
import { trueSymbolsIn } from '../../project/config/copy-marker';
import { homesOfCopies } from '../../project/copy/location';
import { originOf } from '../../project/copy/origin';
import { fitsSeal, type Receipt, Receipts, sealOf } from '../../project/copy/receipts';
import { isInside } from '../../project/files/paths';
import { realPathOf } from '../../project/files/stats';
import type { ModuleGraph } from '../../project/graph/graph';
import type { Loss } from './losses';

const NO_RECEIPT =
  'There is no receipt. For proof, build with `hashif run`, and audit the output in the same job, before it is moved.';

/** What the receipts of `hashif run` say of the built files. This is knowledge, where all other evidence is a search. */
export class ReceiptEvidence {
  /** Why the receipts verify nothing, as a sentence. Nothing if they do. */
  readonly flaw: string | undefined;
  /** Those whose output is still as it was delivered. */
  private readonly receipts: Receipt[];
  private readonly all: Receipt[];

  /** `built` are real paths. `others` are the graphs of the other builds. */
  constructor(
    built: string[],
    private readonly graph: ModuleGraph,
    private readonly others: ModuleGraph[],
  ) {
    const { config } = graph.build.project;
    const { root } = originOf(realPathOf('.'), config);
    this.all = homesOfCopies(root, config?.path).flatMap((home) => new Receipts(home).all);
    const about = this.all.filter(({ path }) => built.some((file) => isInside(path, file)));
    const editedIn = (receipt: Receipt): string | undefined =>
      built.find((file) => sealOf(file, receipt) && !fitsSeal(file, sealOf(file, receipt)!));

    const edited = new Map(about.map((receipt) => [receipt, editedIn(receipt)]));
    this.receipts = about.filter((receipt) => !edited.get(receipt) && built.some((file) => sealOf(file, receipt)));
    const stranger = built.find((file) => !this.receipts.some((receipt) => sealOf(file, receipt)));
    const changed = [...edited.values()].find(Boolean);
    const source = this.receipts.map(changedSourceOf).find(Boolean);

    let cause = source && `${relative('.', source)} has changed since the build`;
    if (stranger)
      cause = `it does not list ${relative('.', stranger)}. Let the command of \`hashif run\` make that too`;
    if (changed) cause = `${relative('.', changed)} has changed since it was delivered`;
    this.flaw =
      about.length === 0 ? NO_RECEIPT : cause && `The receipt of \`hashif run\` does not count, since ${cause}.`;
  }

  get holds(): boolean {
    return this.flaw === undefined;
  }

  /** They hold, and the copy was that of the audited build. */
  get areOfThisBuild(): boolean {
    return this.holds && this.receipts.every((receipt) => this.hasSameOptions(receipt));
  }

  /** All that went into the outputs. */
  get sources(): string[] {
    return this.receipts.flatMap(({ sources }) => Object.keys(sources));
  }

  /** The outputs that another build has made. */
  get strangers(): Receipt[] {
    return this.receipts.filter(({ build }) => build !== this.graph.build.name);
  }

  /** Whether a file is from an output of another build, which may lie among the sources. */
  readonly isOfOtherBuild = (path: string): boolean =>
    this.all.some((receipt) => sealOf(path, receipt) && !this.hasSameOptions(receipt));

  /** The receipt of an output that was made from a copy in which the loss was present. */
  holderOf(loss: Loss): Receipt | undefined {
    return this.receipts.find((receipt) => this.wasInCopy(loss, receipt) === true);
  }

  showsAbsent(loss: Loss): boolean {
    return this.holds && this.receipts.every((receipt) => this.wasInCopy(loss, receipt) === false);
  }

  /** Nothing where the receipt cannot say. An orphan is in the copy of every build, so that says nothing of it. */
  private wasInCopy({ kind, path, ranges }: Loss, receipt: Receipt): boolean | undefined {
    const seal = receipt.sources[path];
    if (kind !== 'branch') return kind === 'absent' ? seal !== undefined : undefined;
    // The text of an included file has no place in this one.
    if (ranges.length === 0) return seal && this.hasSameOptions(receipt) ? false : undefined;

    const { file } = this.graph.moduleAt(path);
    const isAmong = (kept: Range[]): boolean => {
      const removed = subtract({ start: 0, end: file.text.length }, kept);
      return ranges.some((range) => textOf(file.text, subtract(range, removed)).trim() !== '');
    };
    if (seal && fitsSeal(path, seal)) return !receipt.kept[path] || isAmong(receipt.kept[path]);
    // The file has changed, but the name of the build still shows that this is the wrong one.
    const maker = this.others.find(({ build }) => build.name === receipt.build);
    return seal && maker && isAmong(keptOf(file, maker.moduleAt(path).live)) ? true : undefined;
  }

  private hasSameOptions({ build, options }: Receipt): boolean {
    const { name, project } = this.graph.build;
    return build === name && options.trueSymbols.join() === trueSymbolsIn(project.settings).join();
  }
}

function changedSourceOf({ sources }: Receipt): string | undefined {
  return Object.keys(sources).find((path) => !fitsSeal(path, sources[path]!));
}
