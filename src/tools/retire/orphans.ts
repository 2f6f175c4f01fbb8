import type { Note } from '../../compiler/core/diagnostics';
import { applyRules } from '../../compiler/core/rules';
import { Source } from '../../compiler/core/source';
import type { Builds } from '../../project/config/build';
import type { Input } from '../../project/files/input';
import { keyOf } from '../../project/graph/files';
import type { ModuleGraph } from '../../project/graph/graph';
import { Graphs } from '../../project/graph/graphs';
import { orphansByLinks } from '../../project/graph/orphans';

/** Finds the files that nothing imports any more once some others are rewritten. It is told of each, so a dry run works too. */
export class OrphanFinder {
  private readonly before: Graphs;
  private readonly after: Graphs;
  private readonly entries: string[];
  private readonly changed: string[] = [];

  /** A wrong `entry` is refused here, before any file has been rewritten. */
  constructor(
    files: Input[],
    private readonly builds: Builds,
  ) {
    this.before = new Graphs(builds, files);
    this.after = new Graphs(builds, files);
    this.entries = [builds.chosen, ...builds.all()].flatMap((build) => this.after.of(build).entries() ?? []);
  }

  addChange(input: Input, before: Source, after: string): void {
    this.changed.push(keyOf(input));
    this.before.modules.provide(keyOf(input), before);
    this.after.modules.provide(keyOf(input), new Source(after, before.filename, before.legacy));
  }

  orphans(): Note[] {
    const { chosen } = this.builds;
    const [before, after] = [this.before.of(chosen), this.after.of(chosen)];
    const lost = new Map(this.changed.map((path) => [path, lostTargetsOf(path, before, after)]));
    if ([...lost.values()].every((targets) => targets.length === 0)) return [];

    // An import in any branch that is left keeps its file, whichever build has that branch.
    const orphans = orphansByLinks(
      {
        files: after.files,
        liveTargets: after.targetsOfAnyBranch,
        lostTargets: (path) => lost.get(path) ?? [],
        isAbsent: () => false,
      },
      this.entries,
    );
    const notes = [...orphans].sort().map((path): Note => ({
      severity: 'warning',
      code: 'orphan',
      message: 'Nothing that stays imports this file any more. Delete it, unless a build starts at it.',
      source: new Source('', after.files.inputAt(path).path),
      offset: 0,
    }));
    // The files have been rewritten, so no rule can make this stop anything.
    return applyRules(notes, chosen.context.settings).map((note) => ({ ...note, severity: 'warning' }));
  }
}

function lostTargetsOf(path: string, before: ModuleGraph, after: ModuleGraph): string[] {
  const kept = new Set(after.targetsOfAnyBranch(path));
  return before.allTargets(path).filter((target) => !kept.has(target));
}
