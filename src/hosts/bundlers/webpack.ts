import type { BundlerOptions } from '../config/options';
import { webpackFamily } from './webpack-family';

/** The webpack plugin. */
function hashif(options?: BundlerOptions): { apply(compiler: object): void } {
  return webpackFamily(options);
}

export = hashif;
