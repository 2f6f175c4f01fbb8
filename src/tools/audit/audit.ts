import { statSync } from 'node:fs';
import { applyRules } from '../../compiler/core/rules';
import { lineOf } from '../../compiler/core/source';
import type { Builds } from '../../project/config/build';
import { copyAround } from '../../project/config/copy-marker';
import { UsageError } from '../../project/files/errors';
import { eachInput, type Input } from '../../project/files/input';
import { isInside } from '../../project/files/paths';
import type { Reporter } from '../../project/files/reporter';
import { keyOf } from '../../project/graph/files';
import { closureOf, type ModuleGraph } from '../../project/graph/graph';
import { Graphs } from '../../project/graph/graphs';
import { type BuiltFile, builtFilesOf, MEDIA } from './built-files';
import { Copies } from './copies';
import { Dependencies } from './dependencies';
import type { Loss } from './losses';
import { MapEvidence } from './maps/evidence';
import { expectationOf } from './sources';
import { TextEvidence } from './text-evidence';
import { type Evidence, verdictOn } from './verdict';

/** The paths that a user has named, and the files in them. */
export interface Selection {
  paths: string[];
  files: Input[];
}

export interface Audited {
  /** How many built files were searched, and those that are archives and could not be. */
  searched: number;
  archives: string[];
  /** How many losing branches, orphans and absent files have leaked, and how many are verified absent. */
  leaked: number;
  verified: number;
  /** The others. A whole file has no line. */
  unverified: { filename: string; line: number | undefined }[];
  /** Why source maps could not verify them, as a sentence about each built file. */
  gaps: string[];
  /** How many imports could not be resolved, and so count as live. */
  unresolved: number;
  /** False if some file could not be looked at. */
  readAll: boolean;
}

/** Reports what the built files have and the chosen build should not. Without `source`, the sources are the project's. */
export function auditProject(
  built: Selection,
  source: Selection | undefined,
  builds: Builds,
  reporter: Reporter,
): Audited {
  const { chosen } = builds;
  if (copyAround('.', chosen.project.config?.path))
    throw new UsageError(
      'In a copy of `hashif run` the code of other builds is gone, so there is nothing to search for. Run `hashif audit` in the project itself.',
    );
  if (built.files.every(({ path }) => MEDIA.test(path)))
    throw new UsageError(`There is no built file in ${built.paths.join(', ')}. Build first.`);
  const outputs = new Set(built.files.map(keyOf));
  const named = source?.files.filter((input) => !outputs.has(keyOf(input)));
  if (named?.every(({ path }) => MEDIA.test(path)))
    throw new UsageError(`There is no source file in ${source!.paths.join(', ')}, apart from the built ones.`);

  const graphs = new Graphs(builds, named ?? [], built.paths);
  const graph = graphs.of(chosen);
  const paths = sourcesIn(graph, named).filter((path) => !outputs.has(path));
  const expectation = expectationOf(paths, graph, graphs.orphansIn(chosen), reporter);
  const { losses, live, bytes, packages } = expectation;
  const maps = new MapEvidence(losses, live, [...graph.files.all(), ...paths], graph, graphs.othersThan(chosen));
  const evidence = { maps, text: new TextEvidence(losses, live), bytes };
  const tests = (named?.map(keyOf) ?? graph.files.all()).filter(
    (path) => graph.files.isTest(path) && !graph.isAbsent(path),
  );
  const copies = new Copies(live, [...live.map(({ path }) => path), ...tests], graph);
  const { searched, archives, readAll } = search(builtFilesOf(built.files), evidence, copies, reporter);
  if (searched === 0 && readAll)
    throw new UsageError(
      `${built.paths.join(', ')} has only archives, such as ${archives[0]}, which hashif does not open. Unpack them, and audit that.`,
    );

  const dependencies = new Dependencies(packages, source?.paths ?? [graph.files.folder]);
  evidence.text.excuse((texts) => dependencies.having(texts));
  maps.excuse((file) => dependencies.hasFile(file.bytes()));
  const verdict = verdictOn(losses, evidence);
  const leaks = applyRules(verdict.leaks, chosen.context.settings);
  for (const note of leaks) reporter.note(note);
  // Anything may be in a file that was not searched.
  const isComplete = readAll && archives.length === 0;
  const unverified = isComplete ? verdict.unverified : [...verdict.unverified, ...verdict.verified];
  return {
    searched,
    archives,
    leaked: leaks.length,
    verified: isComplete ? verdict.verified.length : 0,
    unverified: unverified.map(placeOf),
    gaps: gapsFor(verdict.unverified, maps),
    unresolved: graph.countUnresolved(paths),
    readAll: readAll && expectation.readAll,
  };
}

/** The files that were named, or else those of the project with what they import. A test counts only if a source imports it. */
function sourcesIn(graph: ModuleGraph, named: Input[] | undefined): string[] {
  const { files } = graph;
  const candidates = named?.map(keyOf) ?? files.all().filter((path) => isInside(files.folder, path));
  const reached = closureOf(
    candidates.filter((path) => !files.isTest(path)),
    graph.allTargets,
  );
  return named ? candidates.filter((path) => reached.has(path)) : [...reached];
}

function search(
  files: BuiltFile[],
  { maps, text, bytes }: Evidence,
  copies: Copies,
  reporter: Reporter,
): Pick<Audited, 'searched' | 'archives' | 'readAll'> {
  const byInput = new Map(files.map((file) => [file.input, file]));
  const result = { searched: 0, archives: [] as string[] };
  const readAll = eachInput([...byInput.keys()], reporter, (input) => {
    const file = byInput.get(input)!;
    if (!bytes.isEmpty)
      bytes.compare(
        input.path,
        statSync(input.path, { throwIfNoEntry: false })?.size ?? input.read().length,
        input.read,
      );
    if (MEDIA.test(input.path)) return;
    if (file.isArchive) return void result.archives.push(input.path);
    if (!bytes.isEmpty) bytes.search(input.path, file.bytes());
    text.add(file);
    const originals = copies.sourcesOf(file);
    if (originals.length > 0) maps.addCopy(file, originals);
    else maps.add(file);
    file.release();
    result.searched++;
  });
  return { ...result, readAll };
}

function placeOf({ kind, source, offset }: Loss): Audited['unverified'][number] {
  return {
    filename: source.origin(offset).source.filename,
    line: kind === 'branch' ? lineOf(source, offset) : undefined,
  };
}

function gapsFor(unverified: Loss[], maps: MapEvidence): string[] {
  if (!maps.hasSeenScripts && unverified.some(({ medium }) => medium === 'script'))
    return ['The output has no script file. Code that is inlined into a page cannot be traced.'];
  const media = new Set(unverified.map(({ medium }) => medium));
  return [
    ...(['script', 'style'] as const).flatMap((medium) => (media.has(medium) ? [...maps.gaps[medium].values()] : [])),
    ...new Set(unverified.flatMap((loss) => maps.doubts.about(loss) ?? [])),
  ];
}
