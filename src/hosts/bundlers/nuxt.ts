import type { BundlerOptions } from '../../project/config/options';
import rollup from './rollup';
import rspack from './rspack';
import vite from './vite';
import webpack from './webpack';

interface WithPlugins {
  plugins?: unknown[];
}

interface Nuxt {
  options: { hashif?: BundlerOptions; rootDir?: string; vite: WithPlugins };
  hook(name: string, listener: (config: never) => void): void;
}

/** The Nuxt module. Its options are given with it in `modules`, or under the key `hashif`. */
function hashif(inline: BundlerOptions | undefined, nuxt?: object): unknown {
  // Called by the user, as the other plugins are.
  if (!nuxt) return (_: unknown, instance: object) => hashif(inline, instance);
  const { options: config, hook } = nuxt as Nuxt;
  const options = { root: config.rootDir, ...config.hashif, ...inline };
  const prepend = (target: WithPlugins, plugin: unknown): void =>
    void (target.plugins = [plugin, ...[target.plugins ?? []].flat()]);

  prepend(config.vite, vite(options));
  hook('webpack:config', (configs: WithPlugins[]) => configs.forEach((each) => prepend(each, webpack(options))));
  hook('rspack:config', (configs: WithPlugins[]) => configs.forEach((each) => prepend(each, rspack(options))));
  // Server routes are bundled by Nitro, where they must pass here before their types are stripped.
  hook('nitro:init', (nitro: { hooks: Pick<Nuxt, 'hook'> }) =>
    nitro.hooks.hook('rollup:before', ((_: unknown, rollupConfig: WithPlugins) =>
      prepend(rollupConfig, rollup(options))) as never),
  );
  return undefined;
}

export = hashif;
