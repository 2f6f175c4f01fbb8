import { formatDiagnostic, type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import { lineEnd } from '../../compiler/core/lines';
import { type Range, rangeAt } from '../../compiler/core/ranges';
import { followsFromAppendix, followsFromFault, isNeededElsewhere } from '../type-check/false-errors';
import { inactiveIn } from '../view/view';
import type { Variants } from './variants';

// An editor shows three things in a file: the faults of its directives, the errors of the chosen build, and greyed text.

/** What hashif itself has to say about a range of a file. */
export interface Remark extends Range {
  severity: Note['severity'];
  message: string;
}

/** The faults of a file's directives in one build, and those of its configuration. */
export function faultsIn(path: string, variants: Variants, build = variants.chosen): (Remark & Pick<Note, 'code'>)[] {
  const view = build.viewAt(path);
  if (!view) return [];
  const { file, directives } = view;
  const lineAt = (start: number): Range => ({ start, end: lineEnd(file.text, start) });
  const first = lineAt(directives[0]?.start ?? 0);
  const include = directives.find(({ kind }) => kind === 'include');

  const ofDirectives = [...(view.fault ? [view.fault] : []), ...view.notes].map((note) => {
    const { source, offset } = note.source.origin(note.offset);
    const isOwn = source === file;
    const { start, end } = isOwn ? (rangeAt(directives, offset) ?? lineAt(offset)) : (include ?? first);
    const message = isOwn ? note.message : formatDiagnostic(toDiagnostic(note));
    return { start, end, severity: note.severity, code: note.code, message };
  });
  const { fault, notice } = variants.workspaces.of(path);
  const aboutOptions = (severity: Remark['severity'], message: string | undefined): typeof ofDirectives =>
    message === undefined ? [] : [{ ...first, severity, code: 'invalid-option', message }];
  return [...aboutOptions('error', fault), ...aboutOptions('warning', notice), ...ofDirectives];
}

/** The text that the chosen build lacks, for the editor to grey. */
export function greyedIn(path: string, { chosen, workspaces, options }: Variants): Remark[] {
  if (options.dim === false) return [];
  const view = chosen.viewAt(path);
  const { name } = workspaces.of(path).builds[0];
  const message = name === undefined ? 'Not in this build.' : `Not in the build \`${name}\`.`;
  return (view ? inactiveIn(view) : []).map((range) => ({ ...range, severity: 'info', message }));
}

/** Whether an error that TypeScript has found in the chosen build is one of the file, and not of how we have served it. */
export function isTrueError(path: string, code: number, { start, end }: Range, { chosen }: Variants): boolean {
  const view = chosen.viewAt(path);
  if (!view) return true;
  if (view.isAbsent || end > view.file.text.length) return false;
  const flagged = view.text.slice(start, end);
  return !(
    followsFromFault(view, code) ||
    followsFromAppendix(view, view.text, code, flagged) ||
    isNeededElsewhere(view, code, flagged)
  );
}
