import type { Unit } from '../../compiler/2-parse/unit';
import { plan } from '../../compiler/3-plan/plan';
import { Symbols } from '../../compiler/3-plan/symbols';
import type { Context } from '../../compiler/3-plan/types';
import { type Note, noteOf, rethrowUnlessFault, toDiagnostic } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import type { Source } from '../../compiler/core/source';
import { parseFile } from '../../compiler/pipeline/preprocess';
import { survey } from './conditions';
import { type Configuration, type Exploration, Explorer, MOST_TRIALS } from './explore';
import { findingsOf } from './findings';
import { type Roster, rosterOf } from './roster';
import { ScriptChecker } from './scripts';
import { hopelessBranches, unknownSymbols } from './static-faults';
import { variablesOf } from './variables';

/** Tries a file in every configuration that matters to it. Each fault is reported once, in the order of the text. */
export function checkSource(file: Source, base: Context, configurations?: readonly Configuration[]): Note[] {
  const context = { ...base, settings: { ...base.settings, strict: false, verbose: false } };
  const roster = configurations && rosterOf(configurations, base.settings);
  return inTextOrder(applyRules(findings(file, context, roster), context.settings));
}

function findings(file: Source, context: Context, roster: Roster | undefined): Note[] {
  let unit: Unit | undefined;
  try {
    unit = parseFile(file, context);
  } catch (error) {
    return [noteOf(error)];
  }
  if (!unit) return [];
  // Whether a dashed word is one name depends on which names are symbols.
  const withAllSymbols = roster ? { ...context, settings: { ...context.settings, symbols: roster.symbols } } : context;
  const surveyed = survey(unit, withAllSymbols, { followsIncludes: true });
  if (surveyed.faults.length > 0) return [...unit.notes, ...surveyed.faults];

  const variables = variablesOf(surveyed, context.settings.symbols);
  const guessing = new Explorer(unit, withAllSymbols, variables.domains);
  const possible = guessing.explore(undefined);
  const explorer = roster ? new Explorer(unit, context, new Map()) : guessing;
  const tried = roster ? explorer.explore(roster.completedFor(surveyed)) : possible;
  const checker = new ScriptChecker(unit, withAllSymbols);
  const faults = findingsOf(tried, explorer, checker);
  return [
    ...unit.notes,
    ...hopelessBranches(unit, possible, variables.inexact),
    ...(roster ? unknownSymbols(surveyed, roster) : doubtsOf(unit, context)),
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
    // The trials report a fault of the file.
    rethrowUnlessFault(error);
    return [];
  }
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
