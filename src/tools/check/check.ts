import type { Unit } from '../../compiler/2-parse/unit';
import { plan } from '../../compiler/3-plan/plan';
import { Symbols } from '../../compiler/3-plan/symbols';
import type { Context } from '../../compiler/3-plan/types';
import { type Note, noteOf, toDiagnostic } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import type { Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { survey, type Survey } from './conditions';
import { type Configuration, type Exploration, Explorer, MOST_TRIALS } from './explore';
import { findingsOf } from './findings';
import { mentionsIn } from './mentions';
import { ScriptChecker } from './scripts';
import { hopelessBranches, unknownSymbols } from './static-faults';
import { variablesOf } from './variables';

type Configurations = readonly Configuration[];

/** Tries a file in every configuration that matters to it. Each fault is reported once, in the order of the text. */
export function checkSource(file: Source, base: Context, configurations?: Configurations): Note[] {
  const context = { ...base, settings: { ...base.settings, strict: false, verbose: false } };
  return inTextOrder(applyRules(findings(file, context, configurations), context.settings));
}

function findings(file: Source, context: Context, configurations: Configurations | undefined): Note[] {
  let unit: Unit | undefined;
  try {
    unit = parseFile(file, context);
  } catch (error) {
    return [noteOf(error)];
  }
  if (!unit) return [];
  const withAllSymbols = withSymbolsOf(configurations, context);
  const surveyed = survey(unit, withAllSymbols, { followsIncludes: true });
  if (surveyed.faults.length > 0) return [...unit.notes, ...surveyed.faults];

  const variables = variablesOf(surveyed, context.settings.symbols);
  const guessing = new Explorer(unit, withAllSymbols, variables.domains);
  const possible = guessing.explore(undefined);
  const explorer = configurations ? new Explorer(unit, context, new Map()) : guessing;
  const tried = configurations ? explorer.explore(completed(configurations, context, surveyed)) : possible;
  const checker = new ScriptChecker(unit, withAllSymbols);
  const faults = findingsOf(tried, explorer, checker);
  return [
    ...unit.notes,
    ...hopelessBranches(unit, possible, variables.inexact),
    ...(configurations ? unknownSymbols(surveyed, configurations, context.settings) : doubtsOf(unit, context)),
    ...faults,
    ...checker.warnings(),
    ...(tried.coverage === 'all' ? [] : [sampled(file, tried)]),
  ];
}

/** Values that are only tried raise no doubts. Those that the options give do, as in a build. */
function doubtsOf(unit: Unit, context: Context): Note[] {
  if (new Symbols(context.settings).names().length === 0) return [];
  try {
    return plan(unit, context).notes.filter(({ code }) => code === 'doubtful-condition' || code === 'ifdef-false');
  } catch (error) {
    // The trials report it.
    return noteOf(error) && [];
  }
}

/** Whether a dashed word is one name depends on which names are symbols. */
function withSymbolsOf(configurations: Configurations | undefined, context: Context): Context {
  const symbols = Object.assign(
    {},
    ...(configurations ?? []).map((each) => each.symbols),
    context.settings.symbols,
  ) as Record<string, unknown>;
  return { ...context, settings: { ...context.settings, symbols } };
}

/** Gives each configuration every name of the others, so that "not defined" can be named as a cause. */
function completed(configurations: Configurations, { settings }: Context, { asked }: Survey): Configurations {
  const given = new Symbols(settings);
  const names = configurations.flatMap(({ symbols }) => Object.keys(symbols));
  const base = Object.fromEntries(names.map((name) => [name, given.has(name) ? given.get(name) : undefined]));
  // Of several symbols that tell the same configurations apart, the cause names the last: one that the file reads.
  const read = new Set(asked.flatMap(({ condition }) => mentionsIn(condition.node)));
  return configurations.map((configuration) => {
    const entries = Object.entries({ ...base, ...configuration.symbols });
    return {
      ...configuration,
      symbols: Object.fromEntries(entries.sort(([a], [b]) => Number(read.has(a)) - Number(read.has(b)))),
    };
  });
}

function sampled(source: Source, { trials, coverage }: Exploration): Note {
  const message =
    coverage === 'pairs'
      ? `This file has more than ${MOST_TRIALS.toLocaleString('en')} choices of branches. ${trials.length} were tried, which cover every pair of symbols.`
      : `This file has too many choices of branches to try them all. ${trials.length} were tried. Give your builds, and only those are.`;
  return { severity: 'info', code: 'sampled', message, source, offset: 0 };
}

function inTextOrder(notes: Note[]): Note[] {
  const placed = notes.map((note) => ({ note, ...toDiagnostic(note).loc }));
  return placed.sort((a, b) => a.line - b.line || a.column - b.column).map(({ note }) => note);
}
