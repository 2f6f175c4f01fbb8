import { readFileSync } from 'node:fs';
import { type Channel, parseId, type Processor } from './processor';
import type { Adapter } from './unplugin';

const TAG_MODULE = /^\0hashif-tag:(.*?):(.*)\.js$/;

interface Resolver {
  resolve(source: string, importer: string | undefined, options: object): Promise<{ id: string } | null>;
}

/** Imports such as `./buttons.html?tag=A`, under an id that no other plugin takes for HTML or CSS. */
export function tagImports(processor: Processor): object {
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

/** For Rollup and Rolldown. Whether maps are wanted is not known until the output is written. */
export function rollupAdapter(processor: Processor): Adapter {
  const hooks = {
    ...tagImports(processor),
    // What was no directive when Rollup cached a module may be one under today's options.
    shouldTransformCachedModule: ({ id, code }: { id: string; code: string }): true | null =>
      processor.wants(parseId(id).path) && processor.mayHaveDirectives(code) ? true : null,
  };
  return {
    wantsMap: () => true,
    hooks: { rollup: hooks, rolldown: tagImports(processor) },
  };
}
