import { dirname } from 'node:path';
import { Source } from '../../compiler/core/source';
import { findConfig } from '../../project/config/names';
import type { Scripts } from '../../tools/editor/variant';
import { Variants } from '../../tools/editor/variants';

/** The configurations that the files stand under. In an editor ESLint runs for days, and they may change. */
export class Projects implements Scripts {
  private readonly roots = new Map<string, string>();
  private readonly byRoot = new Map<string, Variants>();
  private file = new Source('', '');

  /** They know of this file alone, until the next call. */
  variantsOf(file: Source): Variants {
    this.file = file;
    const folder = dirname(file.filename);
    if (!this.roots.has(folder)) this.roots.set(folder, dirname(findConfig(folder) ?? file.filename));
    const root = this.roots.get(folder)!;
    if (this.byRoot.get(root)?.isStale !== false) this.byRoot.set(root, new Variants(root, { isTrusted: true }, this));
    return this.byRoot.get(root)!;
  }

  paths(): string[] {
    return [this.file.filename];
  }

  sourceAt(path: string): Source | undefined {
    return path === this.file.filename ? this.file : undefined;
  }
}
