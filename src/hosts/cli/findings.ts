import { type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import type { Settings } from '../../compiler/core/options';
import { isAdvice } from '../../compiler/core/rules';
import { UsageError } from '../../project/files/errors';
import type { Reporter } from '../../project/files/reporter';
import type { Call } from './arguments';
import { annotationOf, sarifOf } from './formats';
import { printNote, terminal } from './terminal';

const FORMATS = ['text', 'json', 'github', 'sarif'];

/** Prints what `check` and `audit` find, in the format that the call asks for. */
export class Findings {
  private readonly format: string;
  private readonly notes = new Map<string, Note>();
  readonly reporter: Reporter = { ...terminal, note: (note) => this.add(note) };

  constructor(
    call: Call,
    private readonly settings: Settings,
  ) {
    this.format = call.format ?? (call.json ? 'json' : 'text');
    if (!FORMATS.includes(this.format)) throw new UsageError(`\`--format\` must be one of ${FORMATS.join(', ')}.`);
  }

  private add(note: Note): void {
    const diagnostic = toDiagnostic(note);
    const key = JSON.stringify(diagnostic);
    if (this.notes.has(key)) return;
    this.notes.set(key, note);
    if (this.format === 'text') printNote(note, process.stdout);
    if (this.format === 'github') process.stdout.write(`${annotationOf(diagnostic)}\n`);
  }

  /** How many findings fail the command. */
  get faults(): number {
    return [...this.notes.values()].filter((note) => !isAdvice(note, this.settings)).length;
  }

  get warnings(): number {
    return [...this.notes.values()].filter(({ severity }) => severity !== 'info').length - this.faults;
  }

  /** Ends with a summary or, in JSON and SARIF, with the findings. A summary that `isNews` beside those goes to stderr. */
  close(summary: string, { isNews, onlyInJson = [] }: { isNews: boolean; onlyInJson?: Note[] }): void {
    const diagnostics = Array.from(this.notes.values(), toDiagnostic);
    const data = {
      json: () => [...diagnostics, ...onlyInJson.map(toDiagnostic)],
      sarif: () => sarifOf(diagnostics, summary),
    }[this.format];
    process.stdout.write(`${data ? JSON.stringify(data(), null, 2) : summary}\n`);
    if (data && isNews) process.stderr.write(`${summary}\n`);
  }
}
