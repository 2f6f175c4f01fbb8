import { resolve } from 'node:path';
import { applyRules } from '../../compiler/core/rules';
import { type Build, isCovered } from '../../project/config/build';
import { UsageError } from '../../project/files/errors';
import { decodeInput, eachInput, type Input } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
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
  const outputs = built.files.filter(({ path }) => !MEDIA.test(path));
  if (outputs.length === 0) throw new UsageError(`There is no built file in ${built.paths.join(', ')}. Build first.`);
  const outputPaths = new Set(outputs.map(({ path }) => resolve(path)));
  const sources = source.files.filter(({ path }) => !outputPaths.has(resolve(path)) && !MEDIA.test(path));
  if (sources.length === 0)
    throw new UsageError(`There is no source file in ${source.paths.join(', ')}, apart from the built ones.`);

  const audit = new Audit(context);
  const imports = new Set<string>();
  const readSources = eachInput(sources, reporter, (input) => {
    const file = decodeInput(input, input.read(), context.settings)?.source;
    if (!file) return;
    for (const name of packagesImportedBy(file.text)) imports.add(name);
    if (isCovered(input, project)) audit.addSource(file);
    else audit.addLive(file);
  });
  let archives = 0;
  const readOutputs = eachInput(outputs, reporter, (input) => {
    const { texts, isArchive } = textsOf(input);
    if (isArchive) archives++;
    for (const text of texts) audit.addOutput(input.path, text);
  });

  const { notes, branches, withoutWitness } = audit.verdict((texts) => inDependencies(texts, imports, source.paths));
  for (const note of applyRules(notes, context.settings)) reporter.note(note);
  return {
    searched: outputs.length - archives,
    archives,
    branches,
    withoutWitness,
    readAll: readSources && readOutputs,
  };
}
