import { resolve } from 'node:path';
import { applyRules } from '../../compiler/core/rules';
import { Source } from '../../compiler/core/source';
import { type Build, isAbsent, isCovered } from '../../project/config/build';
import { copyAround } from '../../project/config/copy-marker';
import { UsageError } from '../../project/files/errors';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
import { AbsentFiles } from './absent-files';
import { Audit } from './audit';
import { inDependencies, packagesImportedBy } from './dependencies';
import { MEDIA, textsOf } from './outputs';

/** The paths that a user has named, and the files in them. */
export interface Selection {
  paths: string[];
  files: Input[];
}

export interface Audited {
  /** How many built files were searched, and how many more were archives that could not be. */
  searched: number;
  archives: number;
  branches: number;
  withoutWitness: number;
  /** False if some file could not be looked at. */
  readAll: boolean;
}

/** Reports each losing branch of the sources whose text is in the built files. */
export function auditProject(
  built: Selection,
  source: Selection,
  { project, context }: Build,
  reporter: Reporter,
): Audited {
  if (copyAround('.', project.config?.path))
    throw new UsageError(
      'In a copy of `hashif run` no losing text is left to search for. Run `hashif audit` in the project itself.',
    );
  const outputs = built.files.filter(({ path }) => !MEDIA.test(path));
  if (outputs.length === 0) throw new UsageError(`There is no built file in ${built.paths.join(', ')}. Build first.`);
  const outputPaths = new Set(built.files.map(({ path }) => resolve(path)));
  const sources = source.files.filter(({ path }) => !outputPaths.has(resolve(path)));
  if (sources.every(({ path }) => MEDIA.test(path)))
    throw new UsageError(`There is no source file in ${source.paths.join(', ')}, apart from the built ones.`);

  const audit = new Audit(context);
  const absentFiles = new AbsentFiles();
  const absent = sources.filter((input) => isAbsent(input, project));
  const readAbsent = eachInput(absent, reporter, (input) => {
    const { pattern, condition } = project.absenceOf(resolve(input.path))!;
    const [bytes, label] = [input.read(), `only: { '${pattern}': '${condition}' }`];
    absentFiles.add(input.path, bytes, label);
    audit.addAbsent(decodeInput(input, bytes, context.settings)?.source ?? new Source('', input.path), label);
  });

  // Pictures have no text, so they are read only to be compared with absent files.
  const isWorthReading = ({ path }: Input): boolean => !absentFiles.isEmpty || !MEDIA.test(path);
  const imports = new Set<string>();
  const present = sources.filter((input) => !isAbsent(input, project) && isWorthReading(input));
  const readSources = eachInput(present, reporter, (input) => {
    const bytes = input.read();
    absentFiles.excuse(bytes);
    const file = MEDIA.test(input.path) ? undefined : decodeInput(input, bytes, context.settings)?.source;
    if (!file) return;
    for (const name of packagesImportedBy(file.text)) imports.add(name);
    if (isCovered(input, project)) audit.addSource(file);
    else audit.addLive(file);
  });

  let archives = 0;
  const readOutputs = eachInput(built.files.filter(isWorthReading), reporter, (input) => {
    if (!absentFiles.isEmpty) absentFiles.search(input.path, input.read());
    if (MEDIA.test(input.path)) return;
    const { texts, isArchive } = textsOf(input);
    if (isArchive) archives++;
    for (const text of texts) audit.addOutput(input.path, text);
  });

  const { notes, branches, withoutWitness } = audit.verdict((texts) => inDependencies(texts, imports, source.paths));
  const shipped = new Set(absentFiles.notes.map((note) => note.source.filename));
  const leaks = [...absentFiles.notes, ...notes.filter((note) => !shipped.has(note.source.filename))];
  for (const note of applyRules(leaks, context.settings)) reporter.note(note);
  return {
    searched: outputs.length - archives,
    archives,
    branches,
    withoutWitness,
    readAll: readAbsent && readSources && readOutputs,
  };
}
