import { createHash } from 'node:crypto';
import type { Directive } from '../../compiler/2-parse/blocks';
import type { Unit } from '../../compiler/2-parse/unit';
import { plan } from '../../compiler/3-plan/plan';
import type { Context, Observer, Plan } from '../../compiler/3-plan/types';
import { type Note, noteOf } from '../../compiler/core/diagnostics';
import { LIMITS } from '../../compiler/core/limits';
import type { Settings } from '../../compiler/core/options';
import { pathOf } from './mentions';
import { pairwise } from './pairwise';
import { keyOf } from './variables';

/** What one build sets, beside the options that all share. */
export type Configuration = Pick<Settings, 'symbols'> & Partial<Pick<Settings, 'directives' | 'tags'>>;

/** A configuration that is ready to be tried on one file. Its symbols include those that all share. */
export interface Completed extends Configuration {
  /** The symbols that may be named as the cause of a fault. Of several that would do, the last is named. */
  telling: Assignment;
}

/** The values that one run read. What it did not read made no difference to it. */
export type Assignment = ReadonlyMap<string, unknown>;

/** One distinct choice of branches, with the assignments that lead to it. */
export interface Trial {
  signature: string;
  /** The given configuration that it was first reached under. */
  configuration: Completed | undefined;
  assignments: Assignment[];
  /** The plan is made again on demand: a thousand of them would not fit in memory for a large file. */
  plan(): Plan;
  /** What kept the plan from being made. */
  fault: Note | undefined;
  /** An `#error` was reached. */
  unsupported: boolean;
}

export interface Exploration {
  trials: Trial[];
  winners: Set<Directive>;
  /** The trials hold every choice of branches, every pair of values, or as many as there was time for. */
  coverage: 'all' | 'pairs' | 'some';
}

export const MOST_TRIALS = 1024;
const MOST_RUNS = 16 * MOST_TRIALS;
/** What the runs over one file may cost together, so that the time grows with its size and not with the square of that. */
const MOST_WORK = LIMITS.fileWork.most;
/** What a directive costs in each run, beside its condition. */
const DIRECTIVE_WORK = 768;
const ON_OFF = [true, false];

/** Picks the value of a variable that a run reads for the first time. */
type Choose = (key: string, domain: readonly unknown[]) => unknown;

/** Plans a file again and again, and collects the distinct results. */
export class Explorer {
  readonly winners = new Set<Directive>();
  private work = 0;
  private readonly trials = new Map<string, Trial>();

  constructor(
    private readonly unit: Unit,
    private readonly context: Context,
    private readonly domains: ReadonlyMap<string, readonly unknown[]>,
  ) {}

  /** Tries the values of the variables, under each of the given sets of symbols. */
  explore(configurations: readonly Completed[] | undefined): Exploration {
    const exploration = this.tryValues(configurations);
    // The search for the causes of faults, which follows, has an allowance of its own.
    this.work = 0;
    return exploration;
  }

  /** Whether the runs have cost all that they may. */
  get isExhausted(): boolean {
    return this.work > MOST_WORK;
  }

  private tryValues(configurations: readonly Completed[] | undefined): Exploration {
    const complete = (configurations ?? [undefined]).every((each) => this.exhaust(each));
    if (!complete) {
      this.trials.clear();
      const switches = this.unit.directives.filter(({ spelling }) => spelling.kind === 'one-line' || spelling.decide);
      this.work = 0;
      const domains = new Map([
        ...this.domains,
        ...switches.map((directive) => [switchKey(directive), ON_OFF] as const),
      ]);
      for (const configuration of configurations ?? [undefined]) {
        for (const row of pairwise(domains)) {
          if (this.isExhausted) return { trials: [...this.trials.values()], winners: this.winners, coverage: 'some' };
          this.keep(this.attempt(row, configuration));
        }
      }
    }
    return { trials: [...this.trials.values()], winners: this.winners, coverage: complete ? 'all' : 'pairs' };
  }

  /** One run with these values. */
  attempt(values: Assignment, configuration?: Completed): Trial {
    return this.run(configuration, (key, domain) => (values.has(key) ? values.get(key) : domain[0]));
  }

  domainOf(key: string): readonly unknown[] {
    return this.domains.get(key) ?? (key.startsWith('#') ? ON_OFF : []);
  }

  private keep(trial: Trial): void {
    const same = this.trials.get(trial.signature);
    if (same) same.assignments.push(...trial.assignments);
    else this.trials.set(trial.signature, trial);
  }

  /** Counts through the values like an odometer whose wheels are the variables, in the order that a run reads them. */
  private exhaust(configuration: Completed | undefined): boolean {
    const wheels: { index: number; size: number }[] = [];
    for (let runs = 0; runs < MOST_RUNS; runs++) {
      let depth = 0;
      this.keep(
        this.run(
          configuration,
          (_key, domain) => domain[(wheels[depth++] ??= { index: 0, size: domain.length }).index],
        ),
      );
      if (this.trials.size > MOST_TRIALS || this.isExhausted) return false;
      while (wheels.length > 0 && ++wheels.at(-1)!.index === wheels.at(-1)!.size) wheels.pop();
      if (wheels.length === 0) return true;
    }
    return false;
  }

  private run(configuration: Completed | undefined, choose: Choose): Trial {
    const assignment = new Map<string, unknown>(configuration?.telling);
    const valueOf: Choose = (key, domain) => {
      if (!assignment.has(key)) assignment.set(key, choose(key, domain));
      return assignment.get(key);
    };
    let unsupported = false;
    const settings = { ...this.context.settings, ...configuration };
    const observer = this.observer(valueOf, configuration, settings, () => (unsupported = true));
    const context = { ...this.context, observer, settings };
    const replan = (): Plan => plan(this.unit, context);

    this.work += this.unit.directives.length * DIRECTIVE_WORK;
    let fault: Note | undefined;
    let signature: string;
    try {
      const { expanded, drops, disabled, work } = replan();
      this.work += work + (expanded === this.unit.source ? 0 : expanded.text.length);
      const losses = [...drops.filter(({ kind }) => kind !== 'directive'), ...disabled].map(
        ({ start, end }) => `${start}-${end}`,
      );
      signature = `${losses.join()} ${expanded === this.unit.source ? '' : expanded.text}`;
    } catch (error) {
      fault = noteOf(error);
      if (fault.code === 'limit') this.work += MOST_WORK / 4;
      signature = `${fault.offset} ${fault.message}`;
    }
    return {
      signature: digest(`${unsupported} ${signature}`),
      configuration,
      assignments: [assignment],
      plan: replan,
      fault,
      unsupported,
    };
  }

  private observer(
    valueOf: Choose,
    configuration: Completed | undefined,
    { directives }: Settings,
    onError: () => void,
  ): Observer {
    const { domains } = this;
    const guesses = configuration === undefined;
    return {
      prepare(symbols) {
        if (!guesses) return;
        symbols.assume = (node, condition) => {
          const key = keyOf(node, condition);
          const domain = domains.get(key);
          return domain && !symbols.defined.has(pathOf(node)?.split('.')[0] ?? '')
            ? { value: valueOf(key, domain) }
            : undefined;
        };
      },
      isOn(directive) {
        if (directive.spelling.decide) return guesses ? (valueOf(switchKey(directive), ON_OFF) as boolean) : undefined;
        const setting = directives.get(directive.name);
        const varies = setting === undefined || (guesses && typeof setting === 'boolean' && directive.argument === '');
        // Where the builds differ in it, it may be the cause of a fault.
        const domain = varies ? ON_OFF : configuration?.directives && typeof setting === 'boolean' && [setting];
        return domain ? (valueOf(switchKey(directive), domain) as boolean) : undefined;
      },
      // Any value that keeps the syntax whole will do, where the real one is not known.
      standIn: ({ spelling }) => (guesses ? { value: spelling.role === 'open' ? [0] : 0 } : undefined),
      onWin: (head) => void this.winners.add(head),
      onError,
    };
  }
}

/** One-line directives and markers with a function are variables too, under a name that no symbol can have. */
export function switchKey({ name, spelling, argument }: Directive): string {
  return `#${name}${spelling.decide ? argument : ''}`;
}

function digest(text: string): string {
  return text.length < 200 ? text : createHash('sha1').update(text).digest('base64');
}
