import { formatDiagnostic, framesOf, type Note, type Severity, toDiagnostic } from '../../compiler/core/diagnostics';
import type { Reporter } from '../../project/files/reporter';

const COLOURS: Record<Severity, number> = { error: 31, warning: 33, info: 36 };
const CLEAR_LINE = '\r\x1b[K';

/** Tells the user on stderr, so that stdout is left to the result. */
export const terminal: Reporter = {
  note: (note) => printNote(note, process.stderr),
  problem: (path, severity, message) => printLine(`${path}: ${severity}: ${message}`),
  progress: showProgress,
};

export function printResult(bytes: Buffer): void {
  process.stdout.write(bytes);
}

export function printLine(text: string): void {
  showProgress('');
  process.stderr.write(`${text}\n`);
}

/** Prints a note. All but an info come with their code. */
export function printNote(note: Note, stream: NodeJS.WriteStream): void {
  const { severity } = note;
  let line = formatDiagnostic(toDiagnostic(note));
  if (stream.isTTY && !process.env.NO_COLOR)
    line = line.replace(` ${severity}:`, ` \x1b[1;${COLOURS[severity]}m${severity}\x1b[0m:`);
  showProgress('');
  stream.write(severity === 'info' ? `${line}\n` : `${line}\n${framesOf(note)}\n\n`);
}

let isShowingProgress = false;

function showProgress(text: string): void {
  if (!process.stderr.isTTY || (text === '' && !isShowingProgress)) return;
  isShowingProgress = text !== '';
  process.stderr.write(CLEAR_LINE + text);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A sentence to append to a summary, or nothing. */
export function unresolvedRemark(count: number): string {
  return count === 0
    ? ''
    : ` ${plural(count, 'import')} could not be resolved; any file that ${count === 1 ? 'it' : 'they'} may lead to counts as used.`;
}
