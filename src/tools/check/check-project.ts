import { resolve } from 'node:path';
import { type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import { groupBy } from '../../compiler/core/groups';
import { type Builds, withConfigurations } from '../../project/config/build';
import { assertNoSlipIn } from '../../project/config/only';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
import { keyOf } from '../../project/graph/files';
import { Graphs } from '../../project/graph/graphs';
import type { TypeScope } from '../type-check/check-types';
import { checkSource } from './check';
import { groupsOf, type Judges } from './groups';
import { costlyImports } from './idle-imports';
import { ImportChecker } from './imports';

export interface Checked {
  files: number;
  /** How many builds were type-checked, if that was asked for. */
  typedBuilds: number | undefined;
  /** How many imports could not be resolved, and so were not checked. */
  unresolved: number;
  /** False if some file could not be looked at. */
  readAll: boolean;
}

/** Reports the faults of these sources in all builds and, with `typeScope`, their type errors. */
export async function checkProject(
  sources: Input[],
  given: Builds,
  typeScope: TypeScope | undefined,
  reporter: Reporter,
): Promise<Checked> {
  const builds = withConfigurations(given);
  const files = sources.filter(({ relative }) => relative !== undefined);
  const graphs = new Graphs(builds, files);
  for (const { only } of new Set([builds.chosen, ...builds.named].map(({ project }) => project)))
    if (only.length > 0) assertNoSlipIn(only, graphs.files.all());
  const judges: Judges = (build, input) => input.relative === undefined || graphs.isPartOf(build, keyOf(input));
  const groups = groupsOf(builds, judges);
  const inputs = sources.filter((input) => groups.some(({ takes }) => takes(input)));
  const types =
    typeScope && (await (await import('../type-check/check-types.js')).checkTypes(typeScope, builds, graphs, reporter));
  const repeats = new Repeats(types?.notes ?? []);
  const report = (note: Note): void => {
    // TypeScript finds these in its own files, and knows better which of them a build has.
    const isLeftToTypes = types && note.code === 'missing-export' && /\.[cm]?tsx?$/.test(note.source.filename);
    if (!isLeftToTypes && repeats.isNew(note)) reporter.note(note);
  };

  const imports = new ImportChecker(graphs);
  // Whether these matter depends on all other files.
  const idle: Note[] = [];
  const readAll = eachInput(inputs, { ...reporter, note: report }, (input) => {
    const decoded = decodeInput(input, input.read(), builds.chosen.context.settings);
    if (!decoded) return;
    const isFile = input.relative !== undefined;
    for (const { context, configurationsFor } of groups.filter(({ takes }) => takes(input))) {
      for (const note of checkSource(decoded.source, context, configurationsFor(input))) {
        if (note.code === 'idle-import' && isFile) idle.push(note);
        else report(note);
      }
    }
    if (!isFile) return;
    graphs.modules.provide(keyOf(input), decoded.source);
    imports
      .check(
        keyOf(input),
        builds.named.filter((build) => judges(build, input)),
      )
      .forEach(report);
  });
  costlyImports(idle, builds.named.length > 0 ? builds.named : [builds.chosen], graphs).forEach(report);
  for (const note of repeats.remainingTypeNotes()) reporter.note(note);
  const [first] = builds.named;
  const unresolved = first
    ? graphs.of(first).countUnresolved(inputs.filter(({ relative }) => relative !== undefined).map(keyOf))
    : 0;
  return { files: inputs.length, typedBuilds: types?.count, unresolved, readAll };
}

/** Sees to it that one fault is told once, though it is found in several files, or by both us and TypeScript. */
class Repeats {
  private readonly typeNotes: Map<string, Note[]>;
  private readonly unknownSymbols = new Set<string>();

  constructor(typeNotes: Note[]) {
    this.typeNotes = groupBy(typeNotes, placeOf);
  }

  /** Of two notes at one place, TypeScript's is kept if it is about the code, and ours if it is about a directive or an absent file. */
  isNew(note: Note): boolean {
    const twins = this.typeNotes.get(placeOf(note)) ?? [];
    const isTypeError = twins.some(({ details }) => details);
    if (isTypeError && ['undeclared', 'syntax', 'missing-export'].includes(note.code)) return false;
    if (!isTypeError || note.code === 'absent-file') this.typeNotes.delete(placeOf(note));

    // One symbol that no build defines is one fault, in however many files it is used.
    if (note.code !== 'unknown-symbol') return true;
    if (this.unknownSymbols.has(note.message)) return false;
    this.unknownSymbols.add(note.message);
    return true;
  }

  remainingTypeNotes(): Note[] {
    return [...this.typeNotes.values()].flat();
  }
}

function placeOf(note: Note): string {
  const { filename, loc } = toDiagnostic(note);
  return `${resolve(filename)}:${loc.line}:${loc.column}`;
}
