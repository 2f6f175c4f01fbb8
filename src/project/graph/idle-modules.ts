import { AllBranches } from '../../compiler/6-verify/all-branches';
import { builtScript } from '../../compiler/6-verify/built-script';
import { idleImportsOf } from '../../compiler/6-verify/idle-imports';
import { rethrowUnlessFault } from '../../compiler/core/diagnostics';
import { liveFrom, type ModuleGraph, targetOf } from './graph';
import type { Edge, Module } from './modules';
import { type Links, orphansByLinks } from './orphans';

/**
 * The files that a build imports, but only for the sake of removed code. They are orphans once those imports count as lost.
 * `unfollowed` are the imports of that kind that lead to no known place.
 */
export function idleModulesOf(paths: string[], graph: ModuleGraph): { idle: Set<string>; unfollowed: Edge[] } {
  const edges = paths.map((path) => (graph.importsOf(path).length > 0 ? idleEdgesOf(graph.moduleAt(path)) : []));
  const targets = new Map(paths.map((path, index) => [path, edges[index]!.flatMap((edge) => targetOf(edge) ?? [])]));
  return {
    idle: orphansWithout(targets, graph),
    unfollowed: edges.flat().filter(({ resolution }) => resolution === 'unresolved'),
  };
}

function orphansWithout(idle: Map<string, string[]>, graph: ModuleGraph): Set<string> {
  if ([...idle.values()].every((targets) => targets.length === 0)) return new Set();
  const links: Links = {
    files: graph.files,
    isAbsent: (path) => graph.isAbsent(path),
    liveTargets: (path) => graph.liveTargets(path).filter((target) => !idle.get(path)?.includes(target)),
    lostTargets: (path) => [...graph.lostTargets(path), ...(idle.get(path) ?? [])],
  };
  const entries = graph.entries();
  if (!entries) return orphansByLinks(links);
  const needed = liveFrom(entries, links);
  return new Set([...graph.reached()!].filter((path) => !needed.has(path)));
}

function idleEdgesOf({ applied, imports }: Module): Edge[] {
  if (!applied) return [];
  const { edits, unit } = applied;
  const scripts = edits.scripts.filter(({ parse, fragment }) => parse && !fragment);
  const allBranches = scripts.map((script) => new AllBranches(script, edits.expanded, script.parse!));
  try {
    const built = scripts.map((script, index) => builtScript(script, edits, allBranches[index]!));
    const idle = idleImportsOf(built, allBranches, edits, unit.language).map(({ imported }) => imported.specifier);
    return imports.filter(({ specifier }) => idle.includes(specifier));
  } catch (error) {
    // `check` reports a script that does not parse.
    rethrowUnlessFault(error);
    return [];
  }
}
