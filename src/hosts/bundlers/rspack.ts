import type { BundlerOptions } from '../../project/config/options';
import { webpackFamily } from './webpack-family';

/** The Rspack plugin. */
function hashif(options?: BundlerOptions): { apply(compiler: object): void } {
  return webpackFamily(options);
}

export = hashif;
