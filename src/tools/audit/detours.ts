import { dirname, extname, join, relative } from 'node:path';
import { lazy } from '../../compiler/core/lazy';
import { manifestIn, packageAround } from '../../project/files/manifests';
import { findUpward } from '../../project/files/paths';
import { realPathOf } from '../../project/files/stats';
import type { ModuleGraph } from '../../project/graph/graph';
import { MEDIA, NO_CODE } from './built-files';

/** These hold no code that could ship. */
const HARMLESS = /\.d\.[cm]?ts$|[\\/]\.(?:pnp\.|yarn[\\/])/;

/**
 * Finds the ways in which a source could have reached a build without passing through hashif for it: as a part of an
 * earlier output of its package, which has been carried along or installed. Such an output may be of any edition.
 */
export class Detours {
  private readonly packages = new Map<string, string | undefined>();
  private readonly outputs = new Map<string | undefined, string[]>();

  /** `sources` are the project's. `inputs` are known to have gone into the build, and `isDelivered` says if a run has made one. */
  constructor(
    private readonly sources: string[],
    private readonly inputs: string[],
    private readonly isDelivered: (path: string) => boolean,
    private readonly graph: ModuleGraph,
  ) {}

  /** The reason, as a sentence. */
  of(source: string): string | undefined {
    const folder = this.packageOf(source);
    if (!this.outputs.has(folder)) {
      const built = this.built().filter((path) => this.packageOf(path) === folder);
      this.outputs.set(folder, [...built, ...[this.installed(folder) ?? []].flat()]);
    }
    const output = this.outputs.get(folder)!.find((path) => !NO_CODE.test(path) || extname(path) === extname(source));
    const reason = 'may have been built from these sources as another edition.';
    return (
      output &&
      `${relative('.', output)} ${reason} Keep it out of the build, or let the command of \`hashif run\` make it.`
    );
  }

  private readonly built = lazy(() =>
    this.inputs
      .filter((path) => !HARMLESS.test(path) && !MEDIA.test(path))
      .filter((path) => this.isDelivered(path) || this.graph.files.isGenerated(realPathOf(path))),
  );

  /** Where some package of the project finds another folder under the name of this one. */
  private installed(folder: string | undefined): string | undefined {
    const { name } = folder === undefined ? {} : manifestIn(folder);
    if (typeof name !== 'string') return undefined;
    return [...this.users()]
      .map((user) => user !== folder && user && findUpward(user, join('node_modules', name)))
      .find((path): path is string => typeof path === 'string' && realPathOf(path) !== folder);
  }

  private readonly users = lazy(() => new Set([...this.sources, ...this.inputs].map((path) => this.packageOf(path))));

  private packageOf(path: string): string | undefined {
    const folder = dirname(path);
    if (!this.packages.has(folder)) this.packages.set(folder, packageAround(folder));
    return this.packages.get(folder);
  }
}
