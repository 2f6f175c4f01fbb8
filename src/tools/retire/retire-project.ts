import { createTwoFilesPatch } from 'diff';
import type { Context } from '../../compiler/3-plan/types';
import { formatDiagnostic, HashifError, type Note, toDiagnostic } from '../../compiler/core/diagnostics';
import { bisect } from '../../compiler/core/ranges';
import { applyRules } from '../../compiler/core/rules';
import { Source } from '../../compiler/core/source';
import { didYouMean } from '../../compiler/core/suggest';
import { type Builds, isCovered } from '../../project/config/build';
import type { Project } from '../../project/config/project';
import { encode } from '../../project/files/encoding';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import { slashed } from '../../project/files/paths';
import type { Reporter } from '../../project/files/reporter';
import { writeIfChanged } from '../../project/files/write';
import { configuredSymbols, reportConfigured } from './configuration';
import { OrphanFinder } from './orphans';
import { emptinessOf, newlyUnusedImports } from './remains';
import { type Retired, retireSymbols } from './retire';

export interface Retirement {
  /** The symbols to take out, with the values that they have for good. */
  symbols: Record<string, unknown>;
  /** Print a diff, and change no file. */
  isDryRun: boolean;
  /** Takes the diffs, and the result for a text that is no file. */
  print(bytes: Buffer): void;
}

/**
 * Rewrites the sources without some symbols, and reports what is left for the user to do. A file that is refused stays as
 * it is, and the others go ahead.
 */
export function retireInProject(
  sources: Input[],
  { symbols, isDryRun, print }: Retirement,
  builds: Builds,
  reporter: Reporter,
): { files: number; changed: number; succeeded: boolean } {
  const { project, context } = builds.chosen;
  const inputs = sources.filter((input) => isCovered(input, project));
  // One text on stdin says nothing about the project.
  const isOfProject = inputs.every(({ relative }) => relative !== undefined);
  const finder = isOfProject ? new OrphanFinder(inputs, builds) : undefined;
  let changed = 0;
  const occurring = new Set<string>();
  const succeeded = eachInput(inputs, reporter, (input) => {
    const decoded = decodeInput(input, input.read(), context.settings);
    if (!decoded) return;
    const { source, encoding } = decoded;
    const retired = retireSymbols(source, symbols, context);
    for (const name of retired.symbols) occurring.add(name);
    const { text } = retired.result;
    const isRewritten = !isDryRun && input.relative !== undefined;
    const notes = notesOf(source, retired, context);

    if (isDryRun) print(encode(diffOf(input.path, source.text, text), encoding === 'latin1' ? encoding : 'utf8'));
    else if (isRewritten) writeIfChanged(input.path, encode(text, encoding));
    else print(encode(text, encoding));
    for (const note of isRewritten ? inNewText(notes, retired.result) : notes) reporter.note(note);
    if (text === source.text) return;
    changed++;
    finder?.addChange(input, source, text);
    const emptiness = input.relative !== undefined && emptinessOf(retired.result, context);
    if (emptiness) reporter.problem(input.path, 'warning', emptiness);
  });

  for (const note of finder?.orphans() ?? []) reporter.note(note);
  const names = Object.keys(symbols);
  if (isOfProject) reportConfigured(names, project, reporter);
  // A file that was refused may be the one that has the symbol.
  const missing = succeeded ? names.filter((name) => !occurring.has(name)) : [];
  for (const name of missing) reporter.problem('hashif', 'warning', foundNowhere(name, occurring, project));
  return { files: inputs.length, changed, succeeded };
}

/** The warnings of one file under the user's rules. One that would stop a build is thrown, so that the file stays. */
function notesOf(file: Source, { result, notes }: Retired, context: Context): Note[] {
  const byText = new Map(notes.map((note) => [formatDiagnostic(toDiagnostic(note)), note]));
  const ruled = applyRules([...byText.values()], context.settings);
  const fatal = ruled.find(({ severity }) => severity === 'error');
  if (fatal) throw new HashifError(fatal.code, fatal.message, fatal);
  // An import can be removed only after the rewrite, so no rule lets one stand in its way.
  const unused = result.text === file.text ? [] : newlyUnusedImports(file, result, context);
  for (const note of applyRules(unused, context.settings)) ruled.push({ ...note, severity: 'warning' });
  return ruled.sort((a, b) => a.source.origin(a.offset).offset - b.source.origin(b.offset).offset);
}

/** Moves each note to the line that its text has now. A note about text that is gone keeps the line that it had. */
function inNewText(notes: Note[], result: Source): Note[] {
  const source = new Source(result.text, result.filename, result.legacy);
  return notes.map((note) => {
    const old = note.source.origin(note.offset).offset;
    const offset = bisect(result.text.length, (at) => result.origin(at).offset >= old);
    const isKept = offset < result.text.length && result.origin(offset).offset === old;
    return isKept ? { ...note, source, offset } : note;
  });
}

function foundNowhere(name: string, occurring: ReadonlySet<string>, project: Project): string {
  const configured = configuredSymbols(project);
  // A name that the configuration has is spelt right. It may have been retired before.
  const suggestion = configured.includes(name) ? '' : didYouMean(name, [...occurring, ...configured]);
  return `No directive in these files uses the symbol \`${name}\`.${suggestion}`;
}

/** In the form that `git apply` takes, which has no rule of `=` above each file. */
function diffOf(path: string, before: string, after: string): string {
  if (before === after) return '';
  const name = slashed(path);
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 3 });
  return patch.replace(/^=+\n/, '');
}
