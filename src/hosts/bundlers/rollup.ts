import type { BundlerOptions } from './options';
import { Processor } from './processor';
import { rollupAdapter } from './rollup-family';
import { unpluginFor } from './unplugin';

/** The Rollup plugin. List it first. */
function hashif(options?: BundlerOptions): { name: string } {
  const processor = new Processor(options);
  return unpluginFor(processor, rollupAdapter(processor)).rollup();
}

export = hashif;
