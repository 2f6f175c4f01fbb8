import { resolve } from 'node:path';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { HashifError } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import type { Build } from '../config/build';
import { anchored, matcherOf } from '../config/patterns';
import { isFile, realPathOf } from '../files/stats';
import type { ProjectFiles } from './files';
import type { Edge, Module, Modules } from './modules';

/** Which file imports which in one build. Files are known by their real paths, and read when they are first asked about. */
export class ModuleGraph {
  private readonly known = new Map<string, Module>();
  private readonly live = new Map<string, string[]>();

  constructor(
    readonly build: Build,
    readonly files: ProjectFiles,
    private readonly modules: Modules,
  ) {}

  moduleAt(path: string): Module {
    if (!this.known.has(path)) this.known.set(path, this.modules.moduleOf(path, this.build));
    return this.known.get(path)!;
  }

  isAbsent(path: string): boolean {
    return this.build.project.absenceOf(path) !== undefined;
  }

  /** The live imports of a file. A picture or a file of no known kind has none, and is not read. */
  importsOf(path: string): Edge[] {
    return this.mayImport(path) ? this.moduleAt(path).imports : [];
  }

  /** The files that live code imports. An import that could not be resolved keeps alive all files that it may mean. */
  readonly liveTargets = (path: string): string[] => {
    if (!this.live.has(path)) this.live.set(path, this.possibleTargetsOf(this.importsOf(path), path));
    return this.live.get(path)!;
  };

  /** The same for all branches of a file. */
  readonly targetsOfAnyBranch = (path: string): string[] => [
    ...this.liveTargets(path),
    ...this.possibleTargetsOf(this.lostImportsOf(path), path),
  ];

  readonly lostTargets = (path: string): string[] => targetsOf(this.lostImportsOf(path));

  readonly allTargets = (path: string): string[] => [...this.liveTargets(path), ...this.lostTargets(path)];

  /** The files that the option `entry` names, if it is set. */
  readonly entries = lazy((): string[] | undefined => {
    const { entry } = this.build.project.options;
    return entry === undefined ? undefined : this.filesMatching([entry].flat());
  });

  /** The files that the build reaches from its `entry`, if it has one. */
  readonly reached = lazy((): Set<string> | undefined => this.entries() && liveFrom(this.entries()!, this));

  /** How many imports of these files lead to no known place. An address may well be a link to a page. */
  countUnresolved(paths: Iterable<string>): number {
    return [...paths]
      .flatMap((path) => this.importsOf(path))
      .filter(({ kind, resolution }) => resolution === 'unresolved' && kind !== 'address').length;
  }

  private lostImportsOf(path: string): Edge[] {
    return this.mayImport(path) ? this.moduleAt(path).lostImports() : [];
  }

  private possibleTargetsOf(edges: Edge[], importer: string): string[] {
    const unresolved = edges.filter(({ kind, resolution }) => resolution === 'unresolved' && kind !== 'computed');
    return [...targetsOf(edges), ...unresolved.flatMap((edge) => this.files.guessesFor(edge, importer))];
  }

  private mayImport(path: string): boolean {
    return knownLanguageOf(path, this.build.context.settings) !== undefined && !path.endsWith('.json');
  }

  private filesMatching(globs: string[]): string[] {
    const { folder } = this.files;
    const negatives = globs.filter((glob) => glob.startsWith('!'));
    return globs
      .filter((glob) => !negatives.includes(glob))
      .flatMap((glob) => {
        // A file that is named outright may be one that git ignores, or have brackets in its name.
        if (isFile(resolve(folder, glob))) return [realPathOf(resolve(folder, glob))];
        const found = this.files.all().filter(matcherOf(anchored([glob, ...negatives], folder))!);
        if (found.length > 0) return found.filter((path) => !this.files.isTest(path));
        throw new HashifError(
          'invalid-option',
          `The hashif option \`entry\` names \`${glob}\`, which matches no file. Correct it.`,
        );
      });
  }
}

/** The files that a build has if it starts at these. */
export function liveFrom(starts: string[], graph: Pick<ModuleGraph, 'liveTargets' | 'isAbsent'>): Set<string> {
  const present = (paths: string[]): string[] => paths.filter((path) => !graph.isAbsent(path));
  return closureOf(present(starts), (path) => present(graph.liveTargets(path)));
}

export function targetOf({ resolution }: Edge): string | undefined {
  return typeof resolution === 'string' ? undefined : resolution.path;
}

function targetsOf(edges: Edge[]): string[] {
  return edges.flatMap((edge) => targetOf(edge) ?? []);
}

/** These, and all that `next` leads to from them, however indirectly. */
export function closureOf<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
