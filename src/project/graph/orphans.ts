import { closureOf, liveFrom, type ModuleGraph } from './graph';

/** Which imports stay and which are lost: in a build, or in an edit of the sources. */
export type Links = Pick<ModuleGraph, 'files' | 'liveTargets' | 'lostTargets' | 'isAbsent'>;

/**
 * The orphans of a build: the files that only losing text, absent files and other orphans import. With `entry` they are
 * the files that this build does not reach, and that its losing text or one of the `others` does.
 */
export function orphansOf(graph: ModuleGraph, others: ModuleGraph[]): Set<string> {
  const reached = graph.reached();
  return reached ? notLive(reachedByAny(graph, others), reached, graph) : orphansByLinks(graph);
}

function notLive(suspects: Set<string>, live: Set<string>, links: Links): Set<string> {
  return new Set([...suspects].filter((path) => !live.has(path) && !links.isAbsent(path) && !links.files.isTest(path)));
}

function reachedByAny(graph: ModuleGraph, others: ModuleGraph[]): Set<string> {
  return new Set([
    ...closureOf(graph.entries()!, graph.allTargets),
    ...others.flatMap((other) => [...(other.reached() ?? [])]),
  ]);
}

/** Any file may be where a build starts, unless a lost import or an absent file leads to it. `entries` surely are. */
export function orphansByLinks(links: Links, entries: string[] = []): Set<string> {
  const files = links.files.all().filter((path) => !links.files.isTest(path));
  const lost = new Set([...files.flatMap(links.lostTargets), ...files.filter((path) => links.isAbsent(path))]);
  const suspects = closureOf(lost, allTargetsIn(links));
  const starts = [
    ...files.filter((path) => !suspects.has(path)),
    ...[...entries, ...links.files.published()].filter((path) => suspects.has(path)),
  ];
  return notLive(suspects, liveFrom([...starts, ...startsInCircles(links, suspects, lost, starts)], links), links);
}

function allTargetsIn({ liveTargets, lostTargets }: Links): (path: string) => string[] {
  return (path) => [...liveTargets(path), ...lostTargets(path)];
}

/**
 * Say that `main.js` imports `pro.js` in a losing branch, and `pro.js` imports `main.js`. Then both are suspects, and no
 * start leads to `main.js`. Such a file, which holds a losing import, is taken for a start, as are those that import it.
 */
function startsInCircles(links: Links, suspects: Set<string>, lost: Set<string>, starts: string[]): Set<string> {
  const explained = closureOf(starts, allTargetsIn(links));
  const unexplained = [...suspects].filter((path) => !explained.has(path) && !lost.has(path));
  const importers = new Map(unexplained.map((path) => [path, [] as string[]]));
  for (const path of unexplained) for (const target of links.liveTargets(path)) importers.get(target)?.push(path);
  const holders = unexplained.filter((path) => links.lostTargets(path).length > 0);
  return closureOf(holders, (path) => importers.get(path)!);
}
