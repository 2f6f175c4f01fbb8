import type { BundlerOptions } from './options';
import { Processor } from './processor';
import { webpackFamily } from './webpack-family';

/** The webpack plugin. */
function hashif(options?: BundlerOptions): { apply(compiler: object): void } {
  return webpackFamily(new Processor(options));
}

export = hashif;
