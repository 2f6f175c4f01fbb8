import { statSync } from 'node:fs';
import { applyRules } from '../../compiler/core/rules';
import type { Place } from '../../compiler/core/source';
import { eachInput } from '../../project/files/input';
import type { Reporter } from '../../project/files/reporter';
import type { ModuleGraph } from '../../project/graph/graph';
import type { Module } from '../../project/graph/modules';
import { MEDIA } from './built-files';
import { ByteEvidence } from './byte-evidence';
import { idleModulesOf } from '../../project/graph/idle-modules';
import { branchesLostBy, type Loss, lossOfFile } from './losses';

/** What the sources say that a build should have, and should not. */
export interface Expectation {
  losses: Loss[];
  live: Module[];
  /** Places at which code may have shipped that we cannot look for, each with the reason. */
  doubts: (Place & { message: string })[];
  /** It knows the bytes of the lost files. */
  bytes: ByteEvidence;
  /** False if some file could not be read, or has a fault. */
  readAll: boolean;
}

/** A build ships the text of a directive that it has not read, with all its branches. */
const UNREAD = ['skipped', 'near-miss'];

/** `paths` are real ones. */
export function expectationOf(
  paths: string[],
  graph: ModuleGraph,
  orphans: Set<string>,
  reporter: Reporter,
): Expectation {
  const { files, build } = graph;
  const expectation: Expectation = {
    losses: [],
    live: [],
    doubts: [],
    bytes: new ByteEvidence(),
    readAll: true,
  };
  const byInput = new Map(paths.map((path) => [files.inputAt(path), path]));
  const kept: string[] = [];
  const { idle, unfollowed } = idleModulesOf(paths, graph);
  for (const { source, offset, specifier } of unfollowed) {
    const message = `Only removed code uses \`${specifier}\`, which hashif cannot find. Put its import under the same \`#if\`.`;
    expectation.doubts.push({ source, offset, message });
  }

  expectation.readAll = eachInput([...byInput.keys()], reporter, (input) => {
    const path = byInput.get(input)!;
    const about = wholeLossOf(path, graph, orphans, idle);
    if (about) {
      const loss = lossOfFile(graph.moduleAt(path), about, build.context);
      expectation.losses.push(loss);
      return expectation.bytes.addLoss(loss, input.read());
    }
    // It may be from another edition, so its text excuses nothing.
    if (files.isGenerated(path)) return;
    kept.push(path);
    if (MEDIA.test(path)) return;
    const module = graph.moduleAt(path);
    expectation.live.push(module);
    if (module.fault) throw module.fault;
    for (const loss of branchesLostBy(module)) expectation.losses.push(loss);
    const notes = module.applied?.notes ?? [];
    const inLiterals = notes.filter(({ code }) => code === 'in-literal');
    expectation.doubts.push(...applyRules(inLiterals, build.context.settings));
    const unread = notes.filter(({ code }) => UNREAD.includes(code));
    for (const note of applyRules(
      unread.map((each) => ({ ...each, severity: 'error' })),
      build.context.settings,
    ))
      reporter.note(note);
  });

  for (const path of expectation.bytes.isEmpty ? [] : kept)
    expectation.bytes.excuse(statSync(path, { throwIfNoEntry: false })?.size ?? 0, files.inputAt(path).read);
  return expectation;
}

function wholeLossOf(
  path: string,
  graph: ModuleGraph,
  orphans: Set<string>,
  idle: Set<string>,
): Pick<Loss, 'kind' | 'path' | 'claim'> | undefined {
  const rule = graph.build.project.absenceOf(path);
  if (rule)
    return {
      kind: 'absent',
      path,
      claim: `The option \`only\` keeps this file for builds where \`${rule.condition}\` is true`,
    };
  if (orphans.has(path)) return { kind: 'orphan', path, claim: 'Nothing in this build imports this file' };
  return idle.has(path)
    ? { kind: 'idle', path, claim: 'This build imports this file only for code that it removes' }
    : undefined;
}
