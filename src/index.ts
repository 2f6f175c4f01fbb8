import type * as diagnostics from './core/diagnostics';
import { plugin } from './hosts/babel/plugin';
import type * as options from './hosts/config/options';

/** The Babel plugin. */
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
