import type * as diagnostics from './compiler/core/diagnostics';
import { plugin } from './hosts/babel/plugin';
import type * as options from './project/config/options';

/** The Babel plugin. Its hooks are in `hosts/babel/plugin.ts`, and its visitor is `compiler/5-visitor/prune.ts`. */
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
