import { existsSync } from 'node:fs';
import { oneOf } from '../../compiler/core/search';
import { Source } from '../../compiler/core/source';
import type { BundlerOptions } from '../../project/config/options';
import { refuseOlder } from '../../tools/transform/advice';
import { processBytes } from '../../tools/transform/bytes';
import type { Channel } from '../../tools/transform/channel';
import type { Transformer } from '../../tools/transform/transformer';
import { parseId, TAG_FORMAT, tagModule } from './ids';
import { type LoaderContext, serveLaterLoaders } from './later-loaders';
import { type PackedOptions, transformerOfOptions } from './loader-options';
import { STYLE } from './styles/unreached';

/** The loader, for webpack, Rspack, Turbopack and thread-loader. Its options are those of the plugins, as plain JSON. */
function loader(this: object, content: Buffer, earlierMap?: object): void {
  const context = this as LoaderContext;
  if (!context.getOptions) refuseOlder('webpack', '5.61');
  const options = context.getOptions() as PackedOptions | BundlerOptions;
  const transformer = transformerOfOptions(options, { root: context.rootContext, mode: context.mode });
  const { resourcePath: path, resourceQuery } = context;
  const { tag, query } = parseId(path + resourceQuery);
  const channel: Channel = {
    warn: (message) => context.emitWarning(Object.assign(new Error(message), { stack: undefined })),
    addWatchFile: (file) => (existsSync(file) ? context.addDependency(file) : context.addMissingDependency(file)),
  };
  transformer.project.files.forEach(channel.addWatchFile!);
  transformer.assertPresent(path);
  const bytes = Buffer.from(content);

  if (tag !== undefined && query.has(TAG_FORMAT)) {
    const { code, volatile } = tagModule(
      transformer,
      new Source(bytes.toString(), path),
      tag,
      channel,
      query.get(TAG_FORMAT) as 'module',
    );
    if (volatile) context.cacheable(false);
    return context.callback(null, code);
  }

  const earlier = typeof earlierMap === 'string' ? (JSON.parse(earlierMap) as object) : (earlierMap ?? undefined);
  const processed = processBytes(transformer, bytes, path, channel, { wantsMap: Boolean(context.sourceMap), earlier });
  // Without a plugin to put the build into the cache's key, only leaving the cache keeps another build from coming out.
  if (processed?.volatile || (!('packed' in options) && dependsOnEnvironment(transformer, bytes, path)))
    context.cacheable(false);
  serveLaterLoaders(context, transformer, channel, processed?.bytes ?? bytes);
  context.callback(null, processed?.bytes ?? content, processed ? processed.map && { ...processed.map } : earlierMap);
}

/** Another build may lack the file. A stylesheet may import directives, and a name may be a directive in another build only. */
function dependsOnEnvironment(transformer: Transformer, bytes: Buffer, path: string): boolean {
  const { config, settings, only } = transformer.project;
  if (only.some(({ matches }) => matches(path))) return true;
  if (!transformer.covers(path) || (!config && settings.env !== true && !(settings.env as string[]).length))
    return false;
  const text = bytes.toString();
  const names = Object.values(config?.options.builds ?? {}).flatMap(({ directives, tags, markers = [] }) => [
    ...Object.keys({ ...directives, ...tags }),
    ...markers.map(({ end }) => end),
  ]);
  return STYLE.test(path) || transformer.mayHaveDirectives(text, path) || new RegExp(oneOf(names), 'i').test(text);
}

// A plain assignment would show in the types as a named export, which Node cannot see.
Object.assign(loader, { raw: true });

export = loader;
