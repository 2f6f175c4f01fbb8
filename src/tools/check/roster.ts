import { Symbols } from '../../compiler/3-plan/symbols';
import type { Settings } from '../../compiler/core/options';
import type { Survey } from './conditions';
import type { Completed, Configuration } from './explore';
import { mentionsIn } from './mentions';

/**
 * What all files need to know of a list of configurations. It is worked out once, so that a file costs no more for the
 * symbols that it does not read.
 */
export class Roster {
  /** Every symbol that the options or some configuration give. */
  readonly symbols: Record<string, unknown>;
  /** Their names, and those that come from the environment. */
  readonly known: ReadonlySet<string>;
  /** Each has every name of the others, so that "not defined" can be named as a cause. */
  private readonly completed: Configuration[];
  /** The position of each name that a configuration sets. */
  private readonly order: Map<string, number>;
  /** Of the names that tell the same configurations apart, only the last. */
  private readonly representatives: string[];

  constructor(
    private readonly configurations: readonly Configuration[],
    settings: Settings,
  ) {
    const given = new Symbols(settings);
    const ofConfigurations = Object.assign({}, ...configurations.map(({ symbols }) => symbols)) as Settings['symbols'];
    const names = Object.keys(ofConfigurations);
    const base = Object.fromEntries(names.map((name) => [name, given.has(name) ? given.get(name) : undefined]));
    this.symbols = { ...ofConfigurations, ...settings.symbols };
    this.known = new Set([...names, ...given.names()]);
    this.completed = configurations.map((each) => ({
      ...each,
      symbols: { ...settings.symbols, ...base, ...each.symbols },
    }));
    this.order = new Map(names.map((name, index) => [name, index]));
    this.representatives = this.inOrder(new Map(names.map((name) => [this.patternOf(name), name])).values());
  }

  isOf(configurations: readonly Configuration[]): boolean {
    const own = this.configurations;
    const isSame = ({ symbols, directives, tags }: Configuration, index: number): boolean =>
      symbols === own[index]!.symbols && directives === own[index]!.directives && tags === own[index]!.tags;
    return configurations.length === own.length && configurations.every(isSame);
  }

  /** The symbols that the file reads come last, so that a cause names one of them if it can. */
  completedFor({ asked }: Survey): Completed[] {
    const read = new Set(asked.flatMap(({ condition }) => mentionsIn(condition.node)));
    const names = [...this.representatives.filter((name) => !read.has(name)), ...this.inOrder(read)];
    return this.completed.map((each) => ({
      ...each,
      telling: new Map(names.map((name) => [name, each.symbols[name]])),
    }));
  }

  /** Which configurations agree on a symbol: `0,0,2` says that only the third of three differs. */
  private patternOf(name: string): string {
    const values = this.completed.map(({ symbols }) => symbols[name]);
    return values.map((value) => values.findIndex((other) => Object.is(other, value))).join();
  }

  private inOrder(names: Iterable<string>): string[] {
    const { order } = this;
    return [...names].filter((name) => order.has(name)).sort((a, b) => order.get(a)! - order.get(b)!);
  }
}

/** The files of one run share their settings. They differ in their configurations only where `only` keeps some out. */
const rosters = new WeakMap<Settings, Roster[]>();

export function rosterOf(configurations: readonly Configuration[], settings: Settings): Roster {
  const earlier = rosters.get(settings) ?? [];
  const known = earlier.find((roster) => roster.isOf(configurations));
  if (known) return known;
  const roster = new Roster(configurations, settings);
  rosters.set(settings, [...earlier, roster]);
  return roster;
}
