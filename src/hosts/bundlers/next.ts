import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type { BundlerOptions } from '../../project/config/options';
import { pathOfUrl } from '../../project/files/paths';
import { refuseOlder } from '../../tools/transform/advice';
import { announce } from '../../tools/transform/announce';
import { Instance } from '../../tools/transform/instance';
import { packOptions } from './loader-options';
import { LOADER, webpackFamily } from './webpack-family';

type Config = Record<string, unknown> & {
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => { plugins: unknown[] }) | null;
  turbopack?: { rules?: Record<string, unknown> };
  sassOptions?: { implementation?: string };
};

/** Adds hashif to a Next configuration, for Turbopack and for webpack. The configuration may be a function or a promise. */
function withHashif<T extends object>(nextConfig: T = {} as T, options: BundlerOptions = {}): T {
  return extended(nextConfig, options, projectFolder());
}

function extended<T extends object>(nextConfig: T, options: BundlerOptions, root: string): T {
  if (typeof nextConfig === 'function')
    return (async (...input: unknown[]) =>
      extended(await (nextConfig as (...input: unknown[]) => object)(...input), options, root)) as T;
  if (nextConfig instanceof Promise) return nextConfig.then((config) => extended(config, options, root)) as T;
  const config = nextConfig as Config;
  const mode = process.env.NODE_ENV;
  const isOlder = majorVersionAt(root) < 16;
  if (process.env.TURBOPACK && isOlder) refuseOlder('Next with Turbopack at version', '16');
  const transformer = new Instance(options).transformerAt(root, mode);
  // Next loads its configuration again in each worker, and those inherit the environment.
  const isTold = process.env.HASHIF_ANNOUNCED === transformer.project.build;
  const log = isTold ? (): void => undefined : console.warn;
  announce(transformer.project, { info: log, warn: log });
  if (transformer.project.build) process.env.HASHIF_ANNOUNCED = transformer.project.build;
  const packed = packOptions(options, transformer, root, mode);
  const rule = {
    condition: { all: [...(options.nodeModules ? [] : [{ not: 'foreign' }]), { path: SOURCE }] },
    loaders: [{ loader: LOADER, options: { ...packed, mode: mode ?? null } }],
  };
  const { '*': others = [], ...rules } = config.turbopack?.rules ?? {};
  // Next copies its `.env` files into the environment while it runs, and its webpack would mix the old build with the new.
  const mayBeInEnvFile = transformer.project.options.envFiles || process.env.HASHIF_BUILD;
  const plugin = webpackFamily(mayBeInEnvFile ? { ...options, build: transformer.project.build } : options);
  return {
    ...config,
    // The first rule is the first to run.
    ...(!isOlder && { turbopack: { ...config.turbopack, rules: { '*': [rule, ...[others].flat()], ...rules } } }),
    // Turbopack takes no function among the options for Sass, but it does take the path of an implementation.
    ...(process.env.TURBOPACK && {
      sassOptions: {
        ...config.sassOptions,
        implementation: require.resolve('./next-sass'),
        hashif: packed,
      },
    }),
    webpack(webpackConfig: { plugins: unknown[] }, context: unknown) {
      const result = config.webpack?.(webpackConfig, context) ?? webpackConfig;
      result.plugins.push(plugin);
      return result;
    },
  } as T;
}

/** Turbopack takes the result of any loader for code, unless the extension says otherwise, so assets are left out. */
const SOURCE = /\.(?:[cm]?[jt]sx?|json|mdx?|css|s[ac]ss)$/;

/** Next may be started from another folder, and does not tell its configuration. That is the file which has called us. */
function projectFolder(): string {
  const caller = callers().find((file) => basename(file).startsWith('next.config.'));
  return caller === undefined ? process.cwd() : dirname(caller);
}

/** The files on the stack. They are asked of V8, since the text of a stack cannot be told apart from the paths in it. */
function callers(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites, stackTraceLimit: 50 });
  const sites = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return sites
    .map((site) => site.getFileName() ?? '')
    .map((name) => (name.startsWith('file:') ? pathOfUrl(name) : name));
}

function majorVersionAt(root: string): number {
  try {
    return parseInt((createRequire(join(root, 'index.js'))('next/package.json') as { version: string }).version);
  } catch {
    return NaN;
  }
}

export = withHashif;
