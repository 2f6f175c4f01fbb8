import { resolve } from 'node:path';
import { EnvFiles, envFilesOf } from '../../project/config/env-files';
import type { BundlerOptions } from '../../project/config/options';
import { slashed } from '../../project/files/paths';
import { isFile } from '../../project/files/stats';
import { refuseOlder } from '../../tools/transform/advice';
import { announce } from '../../tools/transform/announce';
import type { Channel } from '../../tools/transform/channel';
import { Instance } from '../../tools/transform/instance';
import { rawReadersAmong } from '../../tools/transform/raw-readers';
import type { Transformer } from '../../tools/transform/transformer';
import { rollupFamily } from './rollup-family';
import type { ReadStyle } from './styles/sass';
import { assertAssetsPresent, reportPublicFiles } from './vite-assets';
import { interceptModule } from './vite-modules';
import { optimizerOptions } from './vite-scan';
import { addStylePlugins, prepareStyle, type StyleConfig } from './vite-styles';

interface UserConfig extends StyleConfig {
  root?: string;
  mode?: string;
  plugins?: unknown[];
}

interface Config extends StyleConfig {
  root: string;
  mode: string;
  command: string;
  publicDir: string;
  envDir: string | false;
  build: { sourcemap: unknown; copyPublicDir?: boolean };
  logger: Required<Pick<Channel, 'info' | 'warn'>>;
  plugins: unknown[];
  mainConfig?: Config | null;
  /** Vite 5 has none. */
  environments?: object;
  configFileDependencies: string[];
}

interface Server {
  config: Config;
  ws: { send(payload: object): void };
}

interface HotUpdate {
  file: string;
  read(): string | Promise<string>;
  server: Server;
}

/** The Vite plugin. */
function hashif(options?: BundlerOptions): { name: string } {
  const instance = new Instance(options);
  /** One plugin may serve several configurations. Since Vite 6 a hook can tell which is its own. */
  let latest: Config;
  const configOf = (context: unknown): Config =>
    (context as { environment?: { config?: Config } }).environment?.config ?? latest;
  const transformers = new WeakMap<Config, Transformer>();
  const transformerOf = (config: Config): Transformer => {
    // A worker's configuration has other plugins than the one that it belongs to.
    const { plugins } = config.mainConfig ?? config;
    if (!transformers.has(config))
      transformers.set(config, instance.transformerAt(resolve(config.root), config.mode, plugins));
    return transformers.get(config)!;
  };
  /** Nothing before Vite 7. */
  let version: string | undefined;
  const majorOf = ({ environments }: Config): number => (version ? parseInt(version) : environments ? 6 : 5);
  const includedInPages = new Set<string>();
  const entries = new Set<string>();

  const transformHooks = (): { name: string } =>
    rollupFamily({
      transformerOf: (context) => transformerOf(configOf(context)),
      intercept: (context, code, id) => interceptModule(transformerOf(configOf(context)), context, code, id),
      ships: (context) => configOf(context).command === 'build',
      wantsMap: (context) => configOf(context).command === 'serve' || Boolean(configOf(context).build.sourcemap),
      styleReader(context, code, path) {
        entries.add(path);
        return prepareStyle(configOf(context), majorOf(configOf(context)), code, path);
      },
    });

  const hooks = {
    async config(
      this: { meta?: { rolldownVersion?: string; viteVersion?: string } } | undefined,
      user: UserConfig,
      env: { mode: string },
    ): Promise<object> {
      // Vite 5 has renamed this.
      if ('ssrBuild' in env) refuseOlder('Vite', '5');
      version = this?.meta?.viteVersion;
      const root = resolve(user.root ?? '');
      const transformer = instance.transformerAt(root, user.mode ?? env.mode, user.plugins).refresh();
      const optimizeDeps = (): object => optimizerOptions(transformer, Boolean(this?.meta?.rolldownVersion));
      const read: ReadStyle = (text, path) =>
        transformer.text(text, path, { warn: (message) => latest.logger.warn(message) });
      await addStylePlugins(user, root, read, (path) => entries.has(path));
      // Workers are built with a list of plugins of their own.
      return {
        optimizeDeps: optimizeDeps(),
        ssr: { optimizeDeps: optimizeDeps() },
        worker: { plugins: () => [transformHooks()] },
      };
    },

    configResolved(config: Config): void {
      latest = config;
      announce(transformerOf(config).project, config.logger, envFilesOf(config.envDir || config.root, config.mode));
      if (parseInt(version ?? '') >= 8) reportDisputedVariables(transformerOf(config), config.logger);
      // The dev server restarts when one of these changes.
      config.configFileDependencies.push(...transformerOf(config).project.files.map(slashed));
    },

    buildStart(this: Channel): void {
      const config = configOf(this);
      const { files } = transformerOf(config).refresh().project;
      if (config.command === 'build') for (const file of files.filter(isFile)) this.addWatchFile?.(file);
    },

    generateBundle(this: Channel, _options: unknown, bundle: Parameters<typeof assertAssetsPresent>[2]): void {
      const config = configOf(this);
      assertAssetsPresent(transformerOf(config), config.root, bundle);
      if (config.build.copyPublicDir) reportPublicFiles(transformerOf(config), config.publicDir, this);
    },

    // Some plugins make further builds at the end, which may have hashif too.
    closeBundle: {
      order: 'post',
      sequential: true,
      handler(this: Channel): void {
        const config = configOf(this);
        if (config.command !== 'build') return;
        for (const reader of rawReadersAmong(config.plugins))
          transformerOf(config).advice.aboutReader(reader, config.logger);
      },
    },

    configureVitest(
      context: { project: { vite: Server } } & Partial<Record<string, (key: () => string) => void>>,
    ): void {
      const { fingerprint } = transformerOf(context.project.vite.config);
      (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(() => fingerprint);
    },

    // In a build a page passes through `transform`; the dev server shows it only here, and for SSR under its address.
    transformIndexHtml: {
      order: 'pre',
      handler(html: string, { filename, server }: { filename: string; server?: Server }): string | undefined {
        if (!server) return undefined;
        const channel: Channel = {
          warn: (message) => server.config.logger.warn(message),
          addWatchFile: (path) => includedInPages.add(path),
        };
        const page = /\.html?$/.test(filename) ? filename : resolve(server.config.root, 'index.html');
        return transformerOf(server.config).text(html, page, channel);
      },
    },

    // Vue's plugin compares what it reads here with the version before, to see which blocks have changed.
    handleHotUpdate(update: HotUpdate): void {
      const { file, read, server } = update;
      if (includedInPages.has(file)) server.ws.send({ type: 'full-reload' });
      update.read = async () => transformerOf(server.config).text(await read(), file);
    },
  };
  return { ...transformHooks(), ...hooks, ...instance.mark };
}

function reportDisputedVariables({ project }: Transformer, channel: Channel): void {
  const names = project.options.envFiles ? new EnvFiles(project.envPaths).disputedByNode(project.settings.env) : [];
  if (names.length === 0) return;
  channel.warn(
    `hashif: Vite and hashif read different values of ${names.join(', ')} from the .env files. ` +
      'Write each as NAME=value without escaped quotes, refer to no other variable of these files, and save them without a byte-order mark.',
  );
}

export = hashif;
