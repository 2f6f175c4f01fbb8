import type { Node } from '@babel/types';
import { lazy } from '../../compiler/core/lazy';
import type { Import } from '../../compiler/javascript/imports';
import type { BabelFile, Compilation, PassOptions } from './compilation';
import { publishMore, type Removal } from './metadata';

const idleImports = lazy(() => require('./idle-imports') as typeof import('./idle-imports'));

interface Watched {
  compilation: Compilation;
  removal: Removal;
  /** The imports that may be idle, each with the place that it had before any plugin changed it. */
  suspects: Map<Import, Node['loc']>;
}

/**
 * Follows the imports of each compiled file through Babel's other plugins, and warns of those that only removed code uses
 * and that are still there in the end. The TypeScript preset drops most of them, and then nothing ships.
 */
export class ImportWatch {
  private readonly files = new WeakMap<PassOptions, Watched>();

  add(compilation: Compilation, removal: Removal): void {
    if (compilation.context.settings.rules.get('idle-import') === 'off') return;
    if (removal.imports.length > 0 && removal.drops.some(({ kind }) => kind !== 'directive'))
      this.files.set(compilation.pass, { compilation, removal, suspects: new Map() });
  }

  /** Babel's bindings are fresh only now, before a plugin has changed the tree. */
  beforePlugins(file: BabelFile): void {
    const watched = this.files.get(file.opts);
    if (!watched) return;
    for (const suspect of idleImports().suspectsIn(file, watched.removal))
      watched.suspects.set(suspect, suspect.node.loc);
  }

  afterPlugins(file: BabelFile): void {
    const watched = this.files.get(file.opts);
    this.files.delete(file.opts);
    if (!watched?.suspects.size) return;
    publishMore(
      idleImports().warningsFor(watched.suspects, file, watched.removal),
      file,
      watched.compilation.context.settings,
    );
  }
}
