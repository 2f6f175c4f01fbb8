import type { BundlerOptions } from './options';
import { Processor } from './processor';
import { unpluginFor } from './unplugin';
import { webpackAdapter } from './webpack-family';

/** The webpack plugin. */
function hashif(options?: BundlerOptions): { apply(compiler: object): void } {
  const processor = new Processor(options);
  return unpluginFor(processor, webpackAdapter(processor)).webpack() as { apply(compiler: object): void };
}

export = hashif;
