import { type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import type { Settings } from '../../compiler/core/options';
import { isAdvice } from '../../compiler/core/rules';
import { UsageError } from '../../project/files/errors';
import type { Reporter } from '../../project/files/reporter';
import type { Call } from './arguments';
import { annotationOf, sarifOf } from './formats';
import { plural, printNote, terminal } from './terminal';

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

  /** Ends with a summary of what was found in `scope`. Returns whether nothing fails. */
  finish(scope: string, { noun = 'fault', remark = '' } = {}): boolean {
    const notes = [...this.notes.values()];
    const faults = notes.filter((note) => !isAdvice(note, this.settings)).length;
    const advice = notes.filter(({ severity }) => severity !== 'info').length - faults;
    const summary = `${faults === 0 ? `No ${noun}s` : plural(faults, noun)} in ${scope}${advice > 0 ? `, and ${plural(advice, 'warning')}` : ''}.${remark}`;
    const data = { json: () => notes.map(toDiagnostic), sarif: () => sarifOf(notes.map(toDiagnostic), summary) }[
      this.format
    ];
    process.stdout.write(`${data ? JSON.stringify(data(), null, 2) : summary}\n`);
    if (data && remark) process.stderr.write(`${summary}\n`);
    return faults === 0;
  }
}
