import { statSync } from 'node:fs';
import { relative } from 'node:path';
import type { Note } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import type { Builds } from '../../project/config/build';
import { copyAround } from '../../project/config/copy-marker';
import { UsageError } from '../../project/files/errors';
import { eachInput, type Input } from '../../project/files/input';
import { packageAround } from '../../project/files/manifests';
import { isInside } from '../../project/files/paths';
import type { Reporter } from '../../project/files/reporter';
import { keyOf } from '../../project/graph/files';
import { closureOf, type ModuleGraph } from '../../project/graph/graph';
import { Graphs } from '../../project/graph/graphs';
import { type BuiltFile, builtFilesOf, MEDIA } from './built-files';
import { Copies } from './copies';
import { Dependencies, packagesOf } from './dependencies';
import { Detours } from './detours';
import type { Loss } from './losses';
import { MapEvidence } from './maps/evidence';
import { type Proof, proofOf } from './proof';
import { ReceiptEvidence } from './receipt-evidence';
import { expectationOf } from './sources';
import { TextEvidence } from './text-evidence';
import { type Evidence, leaksAmong } from './verdict';

/** The paths that a user has named, and the files in them. */
export interface Selection {
  paths: string[];
  files: Input[];
}

export interface Audited {
  /** How many built files were searched. */
  searched: number;
  /** How many losing branches, orphans and absent files have leaked. */
  leaked: number;
  /** For each of those that are verified absent, its evidence. */
  verified: string[];
  /** The others. The message of each note is the reason. */
  unverified: { note: Note; isWholeFile: boolean }[];
  /** What else the user should know of the receipts and the maps, as sentences. */
  remarks: string[];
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
  const graphs = new Graphs(builds, named ?? [], built.paths);
  const graph = graphs.of(chosen);
  const paths = sourcesIn(graph, named).filter((path) => !outputs.has(path));
  if (paths.every((path) => MEDIA.test(path)))
    throw new UsageError(
      `There is no source file in ${source?.paths.join(', ') ?? 'the project'}, apart from the built ones.`,
    );
  const expectation = expectationOf(paths, graph, graphs.orphansIn(chosen), reporter);
  const { losses, live, bytes } = expectation;
  const others = graphs.othersThan(chosen);
  const tests = (named?.map(keyOf) ?? graph.files.all()).filter(
    (path) => graph.files.isTest(path) && !graph.isAbsent(path),
  );
  const evidence: Evidence = {
    receipt: new ReceiptEvidence([...outputs], graph, others),
    maps: new MapEvidence(losses, [...graph.files.all(), ...paths], [graph, ...others]),
    text: new TextEvidence(losses, live),
    copies: new Copies(live, [...live.map(({ path }) => path), ...tests], graph),
    bytes,
  };
  const { searched, archives, readAll } = search(builtFilesOf(built.files), evidence, reporter);
  if (searched === 0 && readAll)
    throw new UsageError(
      `${built.paths.join(', ')} has only archives, such as ${archives[0]}, which hashif does not open. Unpack them, and audit that.`,
    );

  const { receipt, maps, text } = evidence;
  const packages = new Set(packagesOf(live.flatMap(({ imports }) => imports)));
  const dependencies = new Dependencies(packages, source?.paths ?? [graph.files.folder]);
  text.excuse((texts) => dependencies.having(texts, { whole: !text.unreadable }));
  const { leaks, suspects } = leaksAmong(losses, evidence);
  const findings = applyRules([...leaks.values()], chosen.context.settings);
  for (const note of findings) reporter.note(note);

  const detours = new Detours(
    paths,
    receipt.holds ? receipt.sources : [...closureOf(paths, graph.liveTargets)],
    receipt.isOfOtherBuild,
    graph,
  );
  const judge = (loss: Loss): Proof => {
    if (suspects.has(loss)) return { doubt: 'A built file has the comment that opens the block.' };
    const proof = proofOf(loss, evidence, detours);
    if ('doubt' in proof || proof.evidence === 'receipt') return proof;
    // Anything may be in a file that was not searched.
    if (archives[0]) return { doubt: `${archives[0]} is an archive. Unpack it, or leave it out of the call.` };
    return readAll ? proof : { doubt: 'A built file could not be read.' };
  };
  const proofs = losses.filter((loss) => !leaks.has(loss)).map((loss) => ({ loss, proof: judge(loss) }));
  const unverified = [
    ...proofs.flatMap(({ loss, proof }) => ('doubt' in proof ? [unverifiedOf(loss, proof.doubt)] : [])),
    ...expectation.doubts.map((doubt) => unverifiedOf({ ...doubt, kind: 'branch' }, doubt.message)),
  ];
  const makers = receipt.strangers.map(
    ({ path, build }) => `By its receipt, ${relative('.', path)} is the build \`${build}\`.`,
  );
  return {
    searched,
    leaked: findings.length,
    verified: proofs.flatMap(({ proof }) => ('evidence' in proof ? [proof.evidence] : [])),
    unverified,
    remarks: [...makers, ...(receipt.holds || unverified.length === 0 ? [] : [receipt.flaw!, ...maps.faults])],
    unresolved: graph.countUnresolved(paths),
    readAll: readAll && expectation.readAll,
  };
}

/**
 * The files that were named, or else those of the project with what they import. A test counts only if a source imports it.
 * A built file of another package stands for all sources of that package.
 */
function sourcesIn(graph: ModuleGraph, named: Input[] | undefined): string[] {
  const { files } = graph;
  const within = (folder: string): string[] =>
    files.all().filter((path) => isInside(folder, path) && !files.isTest(path));
  const targetsOf = (path: string): string[] => {
    const folder = !named && files.isGenerated(path) && packageAround(path);
    const isOther = folder && isInside(files.root, folder) && !isInside(folder, files.folder);
    return [...graph.allTargets(path), ...(isOther ? within(folder) : [])];
  };
  const candidates = named?.map(keyOf);
  const reached = closureOf(candidates?.filter((path) => !files.isTest(path)) ?? within(files.folder), targetsOf);
  return candidates?.filter((path) => reached.has(path)) ?? [...reached];
}

function search(
  files: BuiltFile[],
  { maps, text, bytes, copies }: Evidence,
  reporter: Reporter,
): { searched: number; archives: string[]; readAll: boolean } {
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
    if (!copies.add(file)) maps.add(file);
    file.release();
    result.searched++;
  });
  return { ...result, readAll };
}

function unverifiedOf(
  { kind, source, offset }: Pick<Loss, 'kind' | 'source' | 'offset'>,
  message: string,
): Audited['unverified'][number] {
  return { note: { severity: 'info', code: 'unverified', message, source, offset }, isWholeFile: kind !== 'branch' };
}
