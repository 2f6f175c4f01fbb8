import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { Source } from '../../compiler/core/source';
import type { BundlerOptions } from '../../project/config/options';
import { sourceOnDisk } from '../../project/files/read';
import { isFile } from '../../project/files/stats';
import { announce } from '../../tools/transform/announce';
import type { Channel } from '../../tools/transform/channel';
import { Instance } from '../../tools/transform/instance';
import { type RawReader, rawReadersAmong } from '../../tools/transform/raw-readers';
import type { Transformer } from '../../tools/transform/transformer';
import { parseId, tagModule } from './ids';
import { reportReadersOf } from './readers';
import { reportImports, STYLE } from './styles/unreached';

const TAG_MODULE = /^\0hashif-tag:(.*?):(.*)\.js$/;

/** The files that become modules with a source map, as against assets. */
const MAPPED = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx|p?css|s[ac]ss|less|styl)$/;

const COMPONENT = /\.(?:vue|svelte|astro)$/;

export interface PluginContext extends Channel {
  resolve(source: string, importer: string | undefined, options: object): Promise<{ id: string } | null>;
  cache?: Map<string, boolean>;
}

/** What a bundler of this family has of its own. */
export interface Adapter {
  transformerOf(context: PluginContext): Transformer;
  /** Takes a module over. It returns `undefined` to leave it to the usual way, and `null` to leave it alone. */
  intercept?(context: PluginContext, code: string, id: string): object | null | undefined;
  /** Default: always. What a dev server or a test runner gets wrong does not ship. */
  ships?(context: PluginContext): boolean;
  /** Default: always, since Rollup does not know until the output is written. */
  wantsMap?(context: PluginContext): boolean;
  /** Told of the live text of a stylesheet or a component. Returns the tool that reads its imports out of our reach, if one does. */
  styleReader(context: PluginContext, code: string, path: string): string | undefined;
}

/** What Rollup, Rolldown and Vite share. It runs before all other plugins, on the text that the user wrote. */
export function rollupFamily(adapter: Adapter): { name: string } {
  const { transformerOf } = adapter;
  /** What `load` has made of each file, which `transform` must not process again. */
  const loaded = new Map<string, string>();

  function apply(context: PluginContext, code: string, path: string): { code: string; map: object | null } | null {
    const transformer = transformerOf(context);
    const processed = transformer.offer(new Source(code, path), context);
    const reader =
      (STYLE.test(path) || COMPONENT.test(path)) && adapter.styleReader(context, processed?.code ?? code, path);
    if (reader) reportImports(transformer, processed?.code ?? code, path, reader, context);
    if (adapter.ships?.(context) ?? true) reportReadersOf(transformer, processed?.code ?? code, path, context);
    if (!processed) return null;
    // Rollup's cache knows nothing of the options, but skips a module for which a plugin has used its own.
    context.cache?.set('hashif', true);
    return { code: processed.code, map: (adapter.wantsMap?.(context) ?? true) ? processed.map() : null };
  }

  const hooks = {
    enforce: 'pre',
    // Imports such as `./buttons.html?tag=A` get an id that no other plugin takes for HTML or CSS.
    resolveId: {
      filter: { id: /[?&]tag=/ },
      async handler(this: PluginContext, source: string, importer: string | undefined): Promise<string | null> {
        const { path, tag } = parseId(source);
        const file = tag === undefined ? null : await this.resolve(path, importer, { skipSelf: true });
        return file && isAbsolute(file.id) && isFile(file.id)
          ? `\0hashif-tag:${encodeURIComponent(tag!)}:${file.id}.js`
          : null;
      },
    },

    load(this: PluginContext, id: string): object | string | null {
      const transformer = transformerOf(this);
      const [, tag, path] = TAG_MODULE.exec(id) ?? [];
      if (tag !== undefined && path !== undefined) {
        this.addWatchFile?.(path);
        return tagModule(
          transformer,
          new Source(readFileSync(path, 'utf8'), path),
          decodeURIComponent(tag),
          this,
          'module',
        ).code;
      }
      transformer.assertPresent(parseId(id).path);
      // The bundler's map shows the text that was loaded, whatever a transform's map says.
      const file = transformer.project.settings.redact && MAPPED.test(id) && transformer.wants(id) && sourceOnDisk(id);
      const result =
        file && transformer.mayHaveDirectives(file.text, file.filename) ? apply(this, file.text, id) : null;
      if (result) loaded.set(id, result.code);
      return result;
    },

    transform: {
      order: 'pre',
      handler(this: PluginContext, code: string, id: string): object | null {
        if (loaded.get(id) === code) return null;
        // An earlier plugin may have loaded the file, so that `load` has not seen it.
        transformerOf(this).assertPresent(parseId(id).path);
        const intercepted = adapter.intercept?.(this, code, id);
        if (intercepted !== undefined) return intercepted;
        // With a query, the module may well be something else than the file's text.
        if (!id.includes('?') && (adapter.ships?.(this) ?? true) && transformerOf(this).wants(id))
          transformerOf(this).advice.aboutCompiled(code, id, this);
        return apply(this, code, parseId(id).path);
      },
    },
  };
  return { name: 'hashif', ...hooks };
}

/** The plugin for Rollup or Rolldown by themselves. */
export function standalone(options: BundlerOptions | undefined): { name: string } {
  const instance = new Instance(options);
  let current: Transformer | undefined;
  let readers: RawReader[] = [];
  const transformerOf = (): Transformer => (current ??= instance.transformerAt(process.cwd()));
  const hooks = {
    buildStart(this: Channel, { cwd = process.cwd(), plugins }: { cwd?: string; plugins?: unknown[] }): void {
      current = instance.transformerAt(cwd, undefined, plugins).refresh();
      readers = rawReadersAmong(plugins);
      for (const file of current.project.files.filter(isFile)) this.addWatchFile?.(file);
      // Rolldown would print an info to stdout, where the bundle may be.
      announce(current.project, { info: console.warn, warn: (message) => this.warn(message) });
    },
    renderStart(this: Channel): void {
      for (const reader of readers) transformerOf().advice.aboutReader(reader, this);
    },
    // What was no directive when Rollup cached a module may be one under today's options.
    shouldTransformCachedModule({ id, code }: { id: string; code: string }): true | null {
      const { path } = parseId(id);
      return (transformerOf().wants(path) && transformerOf().mayHaveDirectives(code, path)) || null;
    },
  };
  return {
    ...rollupFamily({ transformerOf, styleReader: () => 'the plugin for stylesheets' }),
    ...hooks,
    ...instance.mark,
  };
}
