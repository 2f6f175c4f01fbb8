import type { Note } from '../../compiler/core/diagnostics';

/** Hears what happens while a project's files are worked through. The command prints it; nothing below the hosts does. */
export interface Reporter {
  /** A diagnostic at a place in a source. */
  note(note: Note): void;
  /** Something about a whole file or folder, such as that it cannot be read. */
  problem(path: string, severity: 'error' | 'warning', message: string): void;
  /** How far the work has come. Each text replaces the last, and an empty one says that the work is done. */
  progress(text: string): void;
}

/** For work whose troubles are told elsewhere, or are none of the user's. */
export const SILENT: Reporter = { note() {}, problem() {}, progress() {} };
