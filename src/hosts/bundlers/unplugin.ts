import { createUnplugin, type UnpluginOptions } from 'unplugin';
import { type Channel, parseId, type Processor } from './processor';

/** What a bundler has of its own. */
export interface Adapter {
  /** Narrows the files, beyond the options. */
  takes?(path: string, query: URLSearchParams): boolean;
  /** The bundler has been asked for source maps. */
  wantsMap(native: Native, path: string): boolean;
  /** The place to keep a changed module out of the bundler's cache. */
  onResult?(native: Native, volatile: boolean): void;
  /** Hooks in the bundler's own terms. */
  hooks?: Partial<UnpluginOptions>;
}

/** The bundler's own context, as far as it is used. */
export interface Native {
  cache?: { set(key: string, value: unknown): void };
  loaderContext?: { sourceMap?: boolean; cacheable(flag: boolean): void };
  build?: { initialOptions: { sourcemap?: unknown } };
}

/** The one transform behind every bundler's plugin. It runs before all others, on the text that the user wrote. */
export function unpluginFor(
  processor: Processor,
  adapter: Adapter,
): ReturnType<typeof createUnplugin<undefined, false>> {
  return createUnplugin<undefined, false>(() => ({
    name: 'hashif',
    enforce: 'pre',
    // Without a filter, webpack would pass its binary assets through the transform as text.
    transformInclude(id) {
      const { path, query, tag } = parseId(id);
      return tag !== undefined || (processor.wants(path) && (adapter.takes?.(path, query) ?? true));
    },
    transform(code, id) {
      const { path, tag } = parseId(id);
      const native = (this.getNativeBuildContext?.() ?? this) as Native;
      const channel = this as Channel;
      const processed = tag === undefined ? processor.process(code, path, channel) : undefined;
      const result = processed ?? (tag === undefined ? undefined : processor.tagModule(code, path, tag, channel));
      if (!result) return undefined;
      adapter.onResult?.(native, result.volatile);
      // unplugin takes an empty result for none, and would hand esbuild the file with all its branches.
      return { code: result.code || '\n', map: processed && adapter.wantsMap(native, path) ? processed.map() : null };
    },
    ...adapter.hooks,
  }));
}
