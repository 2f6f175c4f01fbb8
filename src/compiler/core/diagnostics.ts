import type { DiagnosticCode } from './codes';
import { codeFrame } from './frame';
import type { Place, Position } from './source';

export type Severity = 'error' | 'warning' | 'info';

export interface Diagnostic {
  severity: Severity;
  code: string;
  message: string;
  filename: string;
  loc: Position;
  /** For a type error, the builds that have it. */
  builds?: string[];
  /** For a leak, the built file and the text that was found in it. */
  output?: string;
  witness?: string;
  /** For a leak, what shows it. */
  evidence?: 'receipt' | 'map' | 'text' | 'bytes';
}

/** A diagnostic on its way out: it still knows its text, and has not yet paid for counting lines. */
export interface Note extends Place {
  severity: Severity;
  code: DiagnosticCode;
  message: string;
  /** The start of the literal that holds the place. `hashif-ignore` may stand above that too. */
  anchor?: number | undefined;
  details?: Pick<Diagnostic, 'builds' | 'output' | 'witness' | 'evidence'>;
  /** The unknown symbol that it is about, if one note about that is enough for a whole run. */
  symbol?: string | undefined;
  /** A second place that the message speaks of. */
  related?: Place | undefined;
}

export function toDiagnostic({ severity, code, message, source, offset, details }: Note): Diagnostic {
  const origin = source.origin(offset);
  return {
    severity,
    code,
    message,
    filename: origin.source.filename,
    loc: origin.source.position(origin.offset),
    ...details,
  };
}

/** The code at a note's place, and at its related one. */
export function framesOf(note: Note): string {
  const origins = [note, ...(note.related ? [note.related] : [])].map(({ source, offset }) => source.origin(offset));
  return origins.map(({ source, offset }) => codeFrame(source, source.position(offset))).join('\n\n');
}

/** One line, with the column counted from 1 as editors and terminals expect it. */
export function formatDiagnostic({ severity, message, filename, loc }: Diagnostic): string {
  return `${filename}:${loc.line}:${loc.column + 1}: ${severity}: ${message}`;
}

/** A fault in a source file or, without a place, in the options. */
export class HashifError extends Error {
  override name = 'HashifError';
  readonly filename?: string;
  readonly loc?: Position;
  readonly #note?: Note;

  constructor(
    readonly code: DiagnosticCode,
    message: string,
    place?: Place & Pick<Note, 'related'>,
  ) {
    const note: Note | undefined = place && { ...place, severity: 'error', code, message };
    super(note ? describe(note) : message);
    if (!note) return;
    ({ filename: this.filename, loc: this.loc } = toDiagnostic(note));
    this.#note = note;
  }

  get note(): Note | undefined {
    return this.#note;
  }
}

function describe(note: Note): string {
  const { filename, message, loc } = toDiagnostic(note);
  return `${filename}: ${message} (${loc.line}:${loc.column})\n\n${framesOf(note)}`;
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | null | undefined)?.message ?? error);
}

/** Throws an error on, unless it tells of a fault in a source file. */
export function rethrowUnlessFault(error: unknown): asserts error is HashifError & { note: Note } {
  if (!(error instanceof HashifError && error.note)) throw error;
}

/** The note of a fault in a source file. Any other error is thrown on. */
export function noteOf(error: unknown): Note {
  rethrowUnlessFault(error);
  return error.note;
}

/** Hands a file's warnings and infos to the user. If the rules have made one an error, that is thrown instead. */
export function deliver(notes: readonly Note[], onDiagnostic?: (diagnostic: Diagnostic) => void): Diagnostic[] {
  const fatal = notes.find((note) => note.severity === 'error');
  if (fatal) throw new HashifError(fatal.code, fatal.message, fatal);
  const diagnostics = notes.map(toDiagnostic);
  diagnostics.forEach((diagnostic, index) => {
    const note = notes[index]!;
    if (onDiagnostic) onDiagnostic(diagnostic);
    else console.warn(formatDiagnostic(diagnostic) + (note.related ? `\n\n${framesOf(note)}\n` : ''));
  });
  return diagnostics;
}
