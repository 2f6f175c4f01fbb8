import { fileURLToPath } from 'node:url';
import type { BundlerOptions } from '../../project/config/options';
import { transformersFor } from '../../tools/transform/transformer';
import { packOptions } from './loader-options';
import { LOADER, webpackFamily } from './webpack-family';

type Config = Record<string, unknown> & {
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => { plugins: unknown[] }) | null;
  turbopack?: { rules?: Record<string, unknown> };
  sassOptions?: { implementation?: string };
};

/** Adds hashif to a Next configuration, for Turbopack and for webpack. The configuration may be a function or a promise. */
function withHashif<T extends object>(nextConfig: T = {} as T, options: BundlerOptions = {}): T {
  if (typeof nextConfig === 'function')
    return (async (...input: unknown[]) =>
      withHashif(await (nextConfig as (...input: unknown[]) => object)(...input), options)) as T;
  if (nextConfig instanceof Promise) return nextConfig.then((config) => withHashif(config, options)) as T;
  const config = nextConfig as Config;
  const root = projectFolder();
  const mode = process.env.NODE_ENV;
  const packed = packOptions(options, transformersFor(options)(root, mode), root, mode);
  const rule = {
    condition: { all: [...(options.nodeModules ? [] : [{ not: 'foreign' }]), { path: SOURCE }] },
    loaders: [{ loader: LOADER, options: { ...packed, mode: mode ?? null } }],
  };
  const { '*': others = [], ...rules } = config.turbopack?.rules ?? {};
  const plugin = webpackFamily(options);
  return {
    ...config,
    // The first rule is the first to run.
    turbopack: { ...config.turbopack, rules: { '*': [rule, ...[others].flat()], ...rules } },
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
  const caller = /((?:file:\/\/)?(?:[A-Z]:)?[\\/][^()\n]*?)[\\/]next\.config\.[\w.]+/.exec(
    new Error().stack ?? '',
  )?.[1];
  return caller === undefined ? process.cwd() : caller.startsWith('file:') ? fileURLToPath(caller) : caller;
}

export = withHashif;
