import type { BundlerOptions } from '../../project/config/options';
import { webpackFamily } from './webpack-family';

/** The webpack plugin. */
function hashif(options?: BundlerOptions): { apply(compiler: object): void } {
  return webpackFamily(options);
}

export = hashif;
