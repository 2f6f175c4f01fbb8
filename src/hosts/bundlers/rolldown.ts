import type { BundlerOptions } from '../../project/config/options';
import { standalone } from './rollup-family';

/** The Rolldown plugin. */
function hashif(options?: BundlerOptions): { name: string } {
  return standalone(options);
}

export = hashif;
