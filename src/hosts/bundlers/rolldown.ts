import type { BundlerOptions } from './options';
import { Processor } from './processor';
import { rollupFamily } from './rollup-family';

/** The Rolldown plugin. List it first. */
function hashif(options?: BundlerOptions): { name: string } {
  return rollupFamily(new Processor(options));
}

export = hashif;
