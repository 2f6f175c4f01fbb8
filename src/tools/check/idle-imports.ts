import { resolve } from 'node:path';
import type { Note } from '../../compiler/core/diagnostics';
import type { Place } from '../../compiler/core/source';
import type { Build } from '../../project/config/build';
import { realPathOf } from '../../project/files/stats';
import { targetOf } from '../../project/graph/graph';
import type { Graphs } from '../../project/graph/graphs';
import type { Edge } from '../../project/graph/modules';

/**
 * Of the imports that only losing code uses, those that make a module ship for nothing. In a build where another file needs
 * the module, the import costs nothing.
 */
export function costlyImports(idle: Note[], builds: Build[], graphs: Graphs): Note[] {
  if (idle.length === 0) return [];
  const idlePlaces = new Set(idle.map(placeOf));
  const costly = new Set<string>();
  for (const build of builds) {
    const graph = graphs.of(build);
    const orphans = graphs.orphansIn(build);
    const shipping = graph.files
      .all()
      .filter((path) => !graph.files.isTest(path) && !graph.isAbsent(path) && !orphans.has(path));
    const edges = shipping.flatMap((path) => graph.importsOf(path)).filter(({ isType }) => !isType);
    const idleEdges = new Set(edges.filter((edge) => idlePlaces.has(placeOf(edge))));
    const needed = new Set(edges.filter((edge) => !idleEdges.has(edge)).map(moduleOf));
    for (const edge of idleEdges) if (!needed.has(moduleOf(edge))) costly.add(placeOf(edge));
  }
  return idle.filter((note) => costly.has(placeOf(note)));
}

function moduleOf(edge: Edge): string {
  return targetOf(edge) ?? edge.specifier;
}

const realPaths = new Map<string, string>();

function placeOf(place: Place): string {
  const { source, offset } = place.source.origin(place.offset);
  if (!realPaths.has(source.filename)) realPaths.set(source.filename, realPathOf(resolve(source.filename)));
  return `${realPaths.get(source.filename)} ${offset}`;
}
