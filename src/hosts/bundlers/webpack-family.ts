import { resolve } from 'node:path';
import { knownLanguageOf } from '../../compiler/1-scan/languages';
import { noteKeyedCache } from '../../project/config/cache-key';
import type { BundlerOptions } from '../../project/config/options';
import { sourceOnDisk } from '../../project/files/read';
import { isFile } from '../../project/files/stats';
import { refuseOlder } from '../../tools/transform/advice';
import { announce } from '../../tools/transform/announce';
import { Instance } from '../../tools/transform/instance';
import { rawReadersAmong } from '../../tools/transform/raw-readers';
import type { Transformer } from '../../tools/transform/transformer';
import { formatForRequire, parseId, TAG_FORMAT } from './ids';
import { packOptions } from './loader-options';

// The parts that webpack and Rspack have in common.

interface Hook<T> {
  tap(name: string, listener: (value: T) => void): void;
}

interface Resolution {
  request: string;
  context: string;
  contextInfo: { issuer: string };
  dependencyType?: string;
}

interface Cache {
  type?: string;
  version?: string;
}

interface Compiler {
  /** webpack 4 has none. */
  webpack?: unknown;
  context: string;
  getInfrastructureLogger(name: string): Record<'info' | 'warn', (message: string) => void>;
  options: {
    mode?: string;
    plugins?: unknown[];
    module: { rules: object[] };
    cache?: Cache | boolean;
    experiments?: { cache?: Cache | boolean };
  };
  hooks: {
    initialize: Hook<void>;
    afterCompile: Hook<{ warnings: Error[]; compiler: { parentCompilation?: object } }>;
    normalModuleFactory: Hook<{ hooks: { beforeResolve: Hook<Resolution> } }>;
  };
}

export const LOADER = require.resolve('./loader');

export function webpackFamily(own: BundlerOptions = {}): { apply(compiler: object): void } {
  const instance = new Instance(own);
  const apply = (object: object): void => {
    const compiler = object as Compiler;
    if (!compiler.webpack) refuseOlder('webpack', '5.61');
    const { context, options, hooks } = compiler;
    const mode = options.mode ?? 'production';
    const transformer = instance.transformerAt(context, mode, options.plugins).refresh();
    const packed = packOptions(instance.optionsAmong(options.plugins), transformer, context, mode);
    noteKeyedCache();
    // The log is set up after the plugins.
    hooks.initialize.tap('hashif', () => {
      const logger = compiler.getInfrastructureLogger('hashif');
      const withoutName = (message: string): string => message.replace(/^hashif: /, '');
      announce(transformer.project, {
        info: (message) => logger.info(withoutName(message)),
        warn: (message) => logger.warn(withoutName(message)),
      });
    });
    const use = { loader: LOADER, ident: `hashif-${packed.fingerprint}`, options: packed };
    options.module.rules.push(
      // This rule only makes the options known by their name, for the requests that name our loader themselves.
      { test: /\.hashif-never$/, use: [use] },
      // The last of the `pre` rules is the first to run.
      {
        enforce: 'pre',
        use: ({ resource = '', resourceQuery = '' }: Record<string, string | undefined>) =>
          resourceQuery.includes(TAG_FORMAT) || takes(resource, transformer) ? [use] : [],
      },
    );
    for (const cache of [options.cache, options.experiments?.cache]) {
      const persists = typeof cache === 'object' && (cache.type === 'filesystem' || cache.type === 'persistent');
      if (persists) cache.version = `${cache.version ?? ''}|${use.ident}`;
    }
    hooks.afterCompile.tap('hashif', ({ warnings, compiler: { parentCompilation } }) => {
      if (mode === 'development' || parentCompilation) return;
      const warn = (message: string): void =>
        void warnings.push(Object.assign(new Error(message), { stack: undefined }));
      for (const reader of rawReadersAmong(options.plugins)) transformer.advice.aboutReader(reader, { warn });
    });
    hooks.normalModuleFactory.tap('hashif', (factory) =>
      factory.hooks.beforeResolve.tap('hashif', (resolution) => {
        treatTagAsScript(resolution);
        joinInlineLoaders(resolution, `${LOADER}??${use.ident}`, transformer);
      }),
    );
  };
  return { ...instance.mark, apply };
}

/** A loader more changes how some plugins read a page, and costs time for an image, so those are looked at first. */
function takes(path: string, transformer: Transformer): boolean {
  if (transformer.lacks(path)) return true;
  if (!transformer.covers(path)) return false;
  if (knownLanguageOf(path, transformer.project.settings) && !/\.html?$/i.test(path)) return true;
  const file = sourceOnDisk(path);
  return file ? transformer.mayHaveDirectives(file.text, path) : transformer.wants(path) && !isFile(path);
}

/** `./buttons.html?tag=A` becomes a script, so the user's rules for HTML must not apply to it. */
function treatTagAsScript(resolution: Resolution): void {
  const { request, contextInfo, dependencyType } = resolution;
  const { path, tag } = parseId(request);
  if (tag === undefined || request.includes('!') || dependencyType === 'url') return;
  // Rspack does not say how a module is asked for.
  const isRequired = dependencyType
    ? dependencyType === 'commonjs'
    : sourceOnDisk(contextInfo.issuer)
        ?.text.split(request)
        .slice(0, -1)
        .every((before) => /require\(\s*.$/.test(before.slice(-30)));
  const query = `?tag=${encodeURIComponent(tag)}&${TAG_FORMAT}=${isRequired ? formatForRequire(contextInfo.issuer, request) : 'module'}`;
  resolution.request = `${path}.js${query}!=!${path}${query}`;
}

/** `!!` and `-!` switch the `pre` rules off, as css-loader does for each `@import`. Then we must be named in the request. */
function joinInlineLoaders(resolution: Resolution, loader: string, transformer: Transformer): void {
  const [, head, resource] = /^((?:[^!]*!=!)?[-!]!(?:.*!)?)([^!]+)$/.exec(resolution.request) ?? [];
  if (!head || !resource || head.includes(loader.slice(LOADER.length)) || /^[\w+-]{2,}:/.test(resource)) return;
  const path = resolve(resolution.context, parseId(resource).path);
  if (isFile(path) ? takes(path, transformer) : transformer.covers(path))
    resolution.request = `${head}${loader}!${resource}`;
}
