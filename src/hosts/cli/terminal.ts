import {
  formatDiagnostic,
  framesOf,
  HashifError,
  type Note,
  type Severity,
  toDiagnostic,
} from '../../compiler/core/diagnostics';
import { type Input, InputError } from './inputs';

const COLOURS: Record<Severity, number> = { error: 31, warning: 33, info: 36 };
const CLEAR_LINE = '\r\x1b[K';

/** Prints a note. All but an info come with their code. */
export function printNote(note: Note, stream: NodeJS.WriteStream): void {
  const { severity } = note;
  let line = formatDiagnostic(toDiagnostic(note));
  if (stream.isTTY && !process.env.NO_COLOR)
    line = line.replace(` ${severity}:`, ` \x1b[1;${COLOURS[severity]}m${severity}\x1b[0m:`);
  clearProgress();
  stream.write(severity === 'info' ? `${line}\n` : `${line}\n${framesOf(note)}\n\n`);
}

/** Works through the inputs, and reports the fault of each that has one. Returns whether none had. */
export function eachInput(
  inputs: readonly Input[],
  work: (input: Input) => void,
  onFault = (note: Note): void => printNote(note, process.stderr),
): boolean {
  let succeeded = true;
  inputs.forEach((input, index) => {
    if (inputs.length > 1) showProgress(`${index + 1}/${inputs.length} files`);
    try {
      work(input);
    } catch (error) {
      if (error instanceof HashifError && error.note) onFault(error.note);
      else if (error instanceof InputError || isSystemError(error))
        process.stderr.write(`${input.path}: error: ${explain(error)}\n`);
      else throw error;
      succeeded = false;
    }
  });
  clearProgress();
  return succeeded;
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof (error as NodeJS.ErrnoException | undefined)?.syscall === 'string';
}

const SYSTEM_ERRORS: Record<string, string> = {
  EACCES: 'may not be opened. Change its permissions, or leave it out',
  EEXIST: 'is a file, where a folder is needed. Choose another path',
  EISDIR: 'is a folder, where a file is needed. Choose another path',
  ELOOP: 'is a link that leads back to itself. Mend or remove it',
  ENOTDIR: 'leads through a file, where a folder is needed. Choose another path',
};

export function explain(error: NodeJS.ErrnoException): string {
  const cause = SYSTEM_ERRORS[error.code ?? ''];
  return cause && error.path ? `${error.path} ${cause}.` : error.message;
}

export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

export function clearProgress(): void {
  showProgress('');
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
