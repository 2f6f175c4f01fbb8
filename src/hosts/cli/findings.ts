import { isAbsolute, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Diagnostic, type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import type { Settings } from '../../compiler/core/options';
import { isAdvice } from '../../compiler/core/rules';
import { VERSION } from '../../compiler/core/version';
import { UsageError } from '../../project/files/errors';
import { isInside } from '../../project/files/paths';
import type { Reporter } from '../../project/files/reporter';
import type { Call } from './arguments';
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

/** CI shows a finding at its file only by a path from the repository, where it also runs the command. */
function pathFor(filename: string): string {
  return (isAbsolute(filename) && isInside('.', filename) ? relative('.', filename) : filename).replaceAll('\\', '/');
}

function annotationOf({ severity, code, message, filename, loc }: Diagnostic): string {
  const escaped = (text: string, special: RegExp): string =>
    text.replace(special, (character) => encodeURIComponent(character));
  const place = `file=${escaped(pathFor(filename), /[%\r\n:,]/g)},line=${loc.line},col=${loc.column + 1},title=hashif ${code}`;
  return `::${severity === 'info' ? 'notice' : severity} ${place}::${escaped(message, /[%\r\n]/g)}`;
}

function sarifOf(diagnostics: Diagnostic[], summary: string): object {
  const results = diagnostics.map(({ severity, code, message, filename, loc, ...properties }) => {
    const path = pathFor(filename);
    const uri = isAbsolute(path) ? pathToFileURL(path).href : path.split('/').map(encodeURIComponent).join('/');
    const physicalLocation = {
      artifactLocation: { uri },
      region: { startLine: loc.line, startColumn: loc.column + 1 },
    };
    // Braces mark placeholders in a message.
    const text = message.replace(/[{}]/g, '$&$&');
    return {
      ruleId: code,
      level: severity === 'info' ? 'note' : severity,
      message: { text },
      locations: [{ physicalLocation }],
      properties,
    };
  });
  const rules = Array.from(new Set(diagnostics.map(({ code }) => code)), (id) => ({ id }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'hashif', version: VERSION, rules } },
        columnKind: 'utf16CodeUnits',
        results,
        properties: { summary },
      },
    ],
  };
}
