import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from 'unplugin';
import { type Channel, parseId, type Processor } from './processor';

/** What a bundler has of its own. */
export interface Adapter {
  /** Narrows the files, beyond the options. */
  takes?(path: string, query: URLSearchParams): boolean;
  /** The bundler has been asked for a source map of this file. */
  wantsMap(path: string): boolean;
  /** Hooks in the bundler's own terms. */
  hooks: Partial<UnpluginOptions>;
}

export function pluginWith(hooks: Partial<UnpluginOptions>): UnpluginInstance<undefined, false> {
  return createUnplugin<undefined, false>(() => ({ name: 'hashif', enforce: 'pre', ...hooks }));
}

/** The transform behind the plugins. It runs before all others, on the text that the user wrote. */
export function unpluginFor(processor: Processor, adapter: Adapter): UnpluginInstance<undefined, false> {
  return pluginWith({
    transformInclude(id) {
      const { path, query, tag } = parseId(id);
      return tag !== undefined || (processor.wants(path) && (adapter.takes?.(path, query) ?? true));
    },
    transform(code, id) {
      const { path, tag } = parseId(id);
      const processed = processor.module(code, path, tag, this as Channel);
      if (!processed) return undefined;
      // Rollup's cache knows nothing of the options, but skips a module for which a plugin has used its own.
      (this as { cache?: Map<string, boolean> }).cache?.set('hashif', true);
      // unplugin takes an empty result for none, and would hand esbuild the file with all its branches.
      return { code: processed.code || '\n', map: (adapter.wantsMap(path) && processed.map?.()) || null };
    },
    ...adapter.hooks,
  });
}
