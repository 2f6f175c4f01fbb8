import type { BundlerOptions } from './options';
import { parseId, Processor } from './processor';
import { rollupFamily } from './rollup-family';

/** The Rollup plugin. List it first. */
function hashif(options?: BundlerOptions): { name: string } {
  const processor = new Processor(options);
  // What was no directive when Rollup cached a module may be one under today's options.
  const shouldTransformCachedModule = ({ id, code }: { id: string; code: string }): true | null =>
    processor.wants(parseId(id).path) && processor.mayHaveDirectives(code) ? true : null;
  return Object.assign(rollupFamily(processor), { shouldTransformCachedModule });
}

export = hashif;
