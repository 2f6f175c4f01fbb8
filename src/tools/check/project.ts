import { resolve } from 'node:path';
import { type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import type { Builds } from '../../project/config/build';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
import type { TypeScope } from '../type-check/project';
import { checkSource } from './check';
import { groupsOf } from './groups';

export interface Checked {
  files: number;
  /** How many builds were type-checked, if that was asked for. */
  typedBuilds: number | undefined;
  /** False if some file could not be looked at. */
  readAll: boolean;
}

/** Reports the faults of these sources in all builds and, with `typeScope`, their type errors. */
export async function checkProject(
  sources: Input[],
  builds: Builds,
  typeScope: TypeScope | undefined,
  reporter: Reporter,
): Promise<Checked> {
  const groups = groupsOf(builds);
  const inputs = sources.filter((input) => groups.some(({ takes }) => takes(input)));
  const types = typeScope && (await (await import('../type-check/project.js')).checkTypes(typeScope, builds, reporter));
  const repeats = new Repeats(types?.notes ?? []);
  const report = (note: Note): void => {
    if (repeats.isNew(note)) reporter.note(note);
  };

  const readAll = eachInput(inputs, { ...reporter, note: report }, (input) => {
    const decoded = decodeInput(input, input.read(), builds.chosen.context.settings);
    if (!decoded) return;
    for (const { context, configurationsFor } of groups.filter(({ takes }) => takes(input)))
      checkSource(decoded.source, context, configurationsFor(input)).forEach(report);
  });
  for (const note of repeats.remainingTypeNotes()) reporter.note(note);
  return { files: inputs.length, typedBuilds: types?.count, readAll };
}

/** Sees to it that one fault is told once, though it is found in several files, or by both us and TypeScript. */
class Repeats {
  private readonly typeNotes = new Map<string, Note[]>();
  private readonly unknownSymbols = new Set<string>();

  constructor(typeNotes: Note[]) {
    for (const note of typeNotes)
      this.typeNotes.set(placeOf(note), [...(this.typeNotes.get(placeOf(note)) ?? []), note]);
  }

  /** Of two notes at one place, TypeScript's is kept if it is about the code, and ours if it is about a directive. */
  isNew(note: Note): boolean {
    const twins = this.typeNotes.get(placeOf(note)) ?? [];
    const isTypeError = twins.some(({ details }) => details);
    if (isTypeError && (note.code === 'undeclared' || note.code === 'syntax')) return false;
    if (!isTypeError) this.typeNotes.delete(placeOf(note));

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
