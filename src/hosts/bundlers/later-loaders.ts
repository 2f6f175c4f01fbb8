import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Channel } from '../../tools/transform/channel';
import { TS_LOADER } from '../../tools/transform/raw-readers';
import type { Transformer } from '../../tools/transform/transformer';
import { reportReadersOf } from './readers';
import { lessPlugin, postcssPlugin } from './styles/plugins';
import { findSass, hookSass, type ReadStyle, type Sass } from './styles/sass';
import { closedReaderOf, reportImports, STYLE } from './styles/unreached';

type LoaderOptions = Record<string, unknown>;

export interface LoaderContext {
  resourcePath: string;
  resourceQuery: string;
  rootContext: string;
  mode?: string;
  sourceMap?: boolean;
  loaders?: { path: string; options?: LoaderOptions | string }[];
  loaderIndex: number;
  _compiler?: { options?: { plugins?: unknown[] } };
  getOptions(schema?: unknown): object;
  addDependency(path: string): void;
  addMissingDependency(path: string): void;
  cacheable(flag: boolean): void;
  emitWarning(warning: Error): void;
  callback(error: null, content: string | Buffer, map?: object): void;
}

const NAME = /[\\/](sass-loader|less-loader|postcss-loader|ts-loader|html-(?:web|rs)pack-plugin)[\\/]/;

/**
 * The loaders that run after ours share its context. Those that read files by themselves get us into their options
 * there, which reaches them in another process too. Where that cannot be done, it is reported.
 */
export function serveLaterLoaders(
  context: LoaderContext,
  transformer: Transformer,
  channel: Channel,
  live: Buffer,
): void {
  const { resourcePath: path, loaders = [], getOptions } = context;
  const nameAt = (index: number): string | undefined => NAME.exec(loaders[index]?.path ?? '')?.[1];
  const read: ReadStyle = (text, file) => transformer.text(text, file, channel);
  const unreached = (reader: string): void => reportImports(transformer, live.toString(), path, reader, channel);
  const reader = STYLE.test(path) && closedReaderOf(live.toString(), path);
  if (reader) unreached(reader);
  const modules =
    process.env.TURBOPACK && path.endsWith('.css') && live.toString().match(/@import[^;]*\.module\.css["']/g);
  if (modules) reportImports(transformer, modules.join(';'), path, 'Turbopack', channel);
  if (context.mode !== 'development') reportReadersOf(transformer, live.toString(), path, channel);
  if (!loaders.some((_, index) => nameAt(index))) return;

  context.getOptions = function (this: LoaderContext, schema) {
    const options = getOptions.call(this, schema) as LoaderOptions;
    const name = nameAt(context.loaderIndex);
    if (name === 'sass-loader') return withSass(options, loaders[context.loaderIndex]!.path, read, unreached);
    if (name === 'less-loader') return { ...options, lessOptions: withPlugin(options.lessOptions, lessPlugin(read)) };
    if (name === 'postcss-loader')
      return {
        ...options,
        postcssOptions: withPlugin(
          options.postcssOptions,
          postcssPlugin(read, (file) => file === path),
        ),
      };
    // This loader stands back if there is any other, expecting that one to make a script of the page.
    if (name?.startsWith('html-') && loaders.length === 2) return { ...options, force: true };
    if (name === 'ts-loader' && readsRawFiles(options, context)) transformer.advice.aboutReader(TS_LOADER, channel);
    return options;
  };
}

/** Options for a tool may be a function of the loader's context. */
function extended(given: unknown, extend: (options: LoaderOptions) => LoaderOptions): unknown {
  return typeof given === 'function'
    ? (...input: unknown[]) => extend((given(...input) ?? {}) as LoaderOptions)
    : extend((given ?? {}) as LoaderOptions);
}

function withPlugin(given: unknown, plugin: object): unknown {
  // postcss-loader also takes its plugins as an object of names and options.
  return extended(given, (options) => ({ ...options, plugins: [plugin, ...[options.plugins ?? []].flat()] }));
}

function withSass(
  options: LoaderOptions,
  loaderPath: string,
  read: ReadStyle,
  unreached: (reader: string) => void,
): LoaderOptions {
  const { implementation, api } = options;
  const sass = (
    typeof implementation === 'string'
      ? createRequire(loaderPath)(implementation)
      : (implementation ?? findSass(dirname(loaderPath), '.'))
  ) as Sass | undefined;
  if (!sass?.compileStringAsync || api === 'legacy') {
    unreached("Sass's legacy interface");
    return options;
  }
  const hooked = hookSass(sass);
  // Before version 16, sass-loader used that interface by default.
  if (api === undefined)
    Object.defineProperty(hooked, 'render', {
      value: (...input: unknown[]) => (
        unreached("Sass's legacy interface"),
        Reflect.apply(Reflect.get(sass, 'render'), sass, input)
      ),
    });
  return {
    ...options,
    implementation: hooked,
    sassOptions: extended(options.sassOptions, (given) => ({ ...given, hashif: read })),
  };
}

function readsRawFiles({ transpileOnly, happyPackMode }: LoaderOptions, { _compiler }: LoaderContext): boolean {
  const checksApart = _compiler?.options?.plugins?.some(
    (plugin) => plugin?.constructor.name === 'ForkTsCheckerWebpackPlugin',
  );
  return !(happyPackMode ?? false) && !(transpileOnly ?? checksApart);
}
