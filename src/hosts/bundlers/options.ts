import type { Options } from '../../core/options';

/** Globs, relative to the working directory unless they start with `**`, or regular expressions for the whole path. */
export type Patterns = string | RegExp | (string | RegExp)[];

export interface BundlerOptions extends Options {
  /** The files to process. Default: those whose kind hashif knows. */
  include?: Patterns;
  exclude?: Patterns;
}
