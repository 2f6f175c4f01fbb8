import type { BundlerOptions } from './options';
import { Processor } from './processor';
import { rollupAdapter } from './rollup-family';
import { unpluginFor } from './unplugin';

/** The Rolldown plugin. List it first. */
function hashif(options?: BundlerOptions): { name: string } {
  const processor = new Processor(options);
  return unpluginFor(processor, rollupAdapter(processor)).rolldown();
}

export = hashif;
