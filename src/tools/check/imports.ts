import type { Note } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import type { Build } from '../../project/config/build';
import { type ModuleGraph, targetOf } from '../../project/graph/graph';
import type { Graphs } from '../../project/graph/graphs';
import type { Edge } from '../../project/graph/modules';
import { Exports } from './exports';

/** A fault of one import in one build. Its message is written once all builds that have it are known. */
interface Finding extends Omit<Note, 'message'> {
  build: Build;
  message(inBuilds: string): string;
}

/** Finds the imports of what a build lacks: a file that `only` keeps out, or an export that only other builds have. */
export class ImportChecker {
  private readonly exports = new Map<ModuleGraph, Exports>();

  constructor(private readonly graphs: Graphs) {}

  check(path: string, builds: Build[]): Note[] {
    if (this.graphs.files.isTest(path)) return [];
    const byPlace = new Map<string, Finding[]>();
    for (const build of builds) {
      for (const finding of this.graphs
        .of(build)
        .importsOf(path)
        .flatMap((edge) => this.findingsOf(edge, path, build))) {
        const { source, offset } = finding.source.origin(finding.offset);
        const key = `${finding.code} ${source.filename} ${offset}`;
        byPlace.set(key, [...(byPlace.get(key) ?? []), finding]);
      }
    }
    return [...byPlace.values()].flatMap((findings) => {
      const { build, message, ...note } = findings.find(({ severity }) => severity === 'error') ?? findings[0]!;
      return applyRules(
        [{ ...note, message: message(namesOf(findings.map((each) => each.build))) }],
        build.context.settings,
      );
    });
  }

  private findingsOf(edge: Edge, importer: string, build: Build): Finding[] {
    const target = targetOf(edge);
    if (target === undefined) return [];
    const { source, specifier } = edge;
    const rule = build.project.absenceOf(target);
    if (rule) {
      const message = (inBuilds: string): string =>
        `\`${specifier}\` is not part of ${inBuilds}: the option \`only\` keeps \`${rule.pattern}\` for builds where \`${rule.condition}\` is true. ` +
        `Put \`#if ${rule.condition}\` around this import, or name this file in \`only\` too.`;
      return [{ severity: 'error', code: 'absent-file', build, message, source, offset: edge.offset }];
    }

    const graph = this.graphs.of(build);
    const own = this.exportsIn(graph);
    if (!edge.names || !own.mayHaveLostAny(target)) return [];
    return edge.names().flatMap(({ name, offset }): Finding[] => {
      if (!own.mayHaveLost(target, name) || own.has(target, name) !== false) return [];
      const having = this.graphs.othersThan(build).filter((other) => this.exportsIn(other).has(target, name));
      if (having.length === 0) return [];
      // Without `entry` it is not known whether the build uses this file at all.
      const isCertain = graph.reached()?.has(importer) === true;
      const message = (inBuilds: string): string =>
        `\`${specifier}\` exports \`${name}\` in ${namesOf(having.map((other) => other.build))}, but not in ${inBuilds}. ` +
        `Guard this import in the same way, or export the name in every build.` +
        (graph.entries() ? '' : ' If no such build uses this file, the option `entry` lets hashif see that.');
      return [
        {
          severity: isCertain ? 'error' : 'warning',
          code: 'missing-export',
          build,
          message,
          source,
          offset,
        },
      ];
    });
  }

  private exportsIn(graph: ModuleGraph): Exports {
    if (!this.exports.has(graph)) this.exports.set(graph, new Exports(graph));
    return this.exports.get(graph)!;
  }
}

function namesOf(builds: Build[]): string {
  const names = builds.flatMap(({ name }) => (name === undefined ? [] : `\`${name}\``));
  if (names.length === 0) return 'this build';
  return `the build${names.length > 1 ? 's' : ''} ${names.join(', ')}`;
}
