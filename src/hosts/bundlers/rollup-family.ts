import { readFileSync } from 'node:fs';
import { type Channel, parseId, type Processor } from './processor';

const TAG_MODULE = /^\0hashif-tag:(.*?):(.*)\.js$/;

interface Resolver {
  resolve(source: string, importer: string | undefined, options: object): Promise<{ id: string } | null>;
}

/** What a bundler of this family has of its own. */
interface Adapter {
  /** Narrows the files, beyond the options. */
  takes?(query: URLSearchParams): boolean;
  /** Default: always, since Rollup does not know until the output is written. */
  wantsMap?(): boolean;
}

/** What Rollup, Rolldown and Vite share. It runs before all other plugins, on the text that the user wrote. */
export function rollupFamily(processor: Processor, { takes, wantsMap }: Adapter = {}): { name: string } {
  function transform(this: Channel & { cache?: Map<string, boolean> }, code: string, id: string): object | undefined {
    const { path, query, tag } = parseId(id);
    const isOurs = tag !== undefined || (processor.isOurs(path) && (takes?.(query) ?? true));
    const processed = isOurs ? processor.module(code, path, tag, this) : undefined;
    if (!processed) return undefined;
    // Rollup's cache knows nothing of the options, but skips a module for which a plugin has used its own.
    this.cache?.set('hashif', true);
    return { code: processed.code, map: ((wantsMap?.() ?? true) && processed.map?.()) || null };
  }
  const hooks = { enforce: 'pre', transform, ...tagImports(processor) };
  return { name: 'hashif', ...hooks };
}

/** Imports such as `./buttons.html?tag=A`, under an id that no other plugin takes for HTML or CSS. */
function tagImports(processor: Processor): object {
  return {
    resolveId: {
      filter: { id: /[?&]tag=/ },
      async handler(this: Resolver, source: string, importer: string | undefined): Promise<string | null> {
        const { path, tag } = parseId(source);
        const file = tag === undefined ? null : await this.resolve(path, importer, { skipSelf: true });
        return file && `\0hashif-tag:${encodeURIComponent(tag!)}:${file.id}.js`;
      },
    },
    load: {
      filter: { id: /hashif-tag:/ },
      handler(this: Channel, id: string): string | null {
        const [, tag, path] = TAG_MODULE.exec(id) ?? [];
        if (tag === undefined || path === undefined) return null;
        this.addWatchFile?.(path);
        return processor.module(readFileSync(path, 'utf8'), path, decodeURIComponent(tag), this)!.code;
      },
    },
  };
}
