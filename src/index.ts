import type * as diagnostics from './compiler/core/diagnostics';
import { stampAtStart } from './hosts/babel/caches';
import { plugin } from './hosts/babel/plugin';
import type * as options from './project/config/options';

stampAtStart();

/**
 * The Babel plugin. A file with directives takes this way to the visitor:
 *
 * 1. `parserOverride` in `hosts/babel/plugin.ts` is given its text.
 * 2. `compileSource` in `hosts/babel/compile.ts` parses it, and evaluates its directives.
 * 3. `applyToTree` in `compiler/pipeline/tree.ts` finds the ranges that go.
 * 4. `prune` in `compiler/5-visitor/prune.ts` removes their nodes.
 */
const hashif = plugin as unknown as (
  api: object,
  options: hashif.Options,
  dirname: string,
) => { name: string; visitor: object };

// eslint-disable-next-line @typescript-eslint/no-namespace -- the one way to export types beside `export =`
declare namespace hashif {
  type Options = options.PluginOptions;
  type Diagnostic = diagnostics.Diagnostic;
}

export = hashif;
