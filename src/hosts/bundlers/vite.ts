import { resolve } from 'node:path';
import type { BundlerOptions } from '../config/options';
import { type Channel, type Processor, processorsFor } from '../processor/processor';
import { isFile, type ReadStyle } from '../styles/sass';
import { rollupFamily } from './rollup-family';
import { interceptModule } from './vite-modules';
import { optimizerOptions } from './vite-scan';
import { addStylePlugins, prepareStyle, type StyleConfig } from './vite-styles';

interface UserConfig extends StyleConfig {
  root?: string;
  mode?: string;
}

interface Config extends StyleConfig {
  root: string;
  mode: string;
  command: string;
  build: { sourcemap: unknown };
  logger: Channel;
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
  const processorAt = processorsFor(options);
  /** One plugin may serve several configurations. Since Vite 6 a hook can tell which is its own. */
  let latest: Config;
  const configOf = (context: unknown): Config =>
    (context as { environment?: { config?: Config } }).environment?.config ?? latest;
  const processorOf = ({ root, mode }: Config): Processor => processorAt(resolve(root), mode);
  const includedInPages = new Set<string>();
  const entries = new Set<string>();

  const transformer = (): { name: string } =>
    rollupFamily({
      processorOf: (context) => processorOf(configOf(context)),
      intercept: (context, code, id) => interceptModule(processorOf(configOf(context)), context, code, id),
      wantsMap: (context) => configOf(context).command === 'serve' || Boolean(configOf(context).build.sourcemap),
      styleReader(context, code, path) {
        entries.add(path);
        return prepareStyle(configOf(context), code, path);
      },
    });

  const hooks = {
    async config(
      this: { meta?: { rolldownVersion?: string } } | undefined,
      user: UserConfig,
      env: { mode: string },
    ): Promise<object> {
      const root = resolve(user.root ?? '');
      const processor = processorAt(root, user.mode ?? env.mode).refresh();
      const optimizeDeps = (): object => optimizerOptions(processor, Boolean(this?.meta?.rolldownVersion));
      const read: ReadStyle = (text, path) =>
        processor.text(text, path, { warn: (message) => latest.logger.warn(message) });
      await addStylePlugins(user, root, read, (path) => entries.has(path));
      // Workers are built with a list of plugins of their own.
      return {
        optimizeDeps: optimizeDeps(),
        ssr: { optimizeDeps: optimizeDeps() },
        worker: { plugins: () => [transformer()] },
      };
    },

    configResolved(config: Config): void {
      latest = config;
      // The dev server restarts when one of these changes.
      config.configFileDependencies.push(
        ...processorOf(config).project.files.map((file) => file.replaceAll('\\', '/')),
      );
    },

    buildStart(this: Channel): void {
      const config = configOf(this);
      const { files } = processorOf(config).refresh().project;
      if (config.command === 'build') for (const file of files.filter(isFile)) this.addWatchFile?.(file);
    },

    configureVitest(
      context: { project: { vite: Server } } & Partial<Record<string, (key: () => string) => void>>,
    ): void {
      const { fingerprint } = processorOf(context.project.vite.config);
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
        return processorOf(server.config).text(html, page, channel);
      },
    },

    // Vue's plugin compares what it reads here with the version before, to see which blocks have changed.
    handleHotUpdate(update: HotUpdate): void {
      const { file, read, server } = update;
      if (includedInPages.has(file)) server.ws.send({ type: 'full-reload' });
      update.read = async () => processorOf(server.config).text(await read(), file);
    },
  };
  return { ...transformer(), ...hooks };
}

export = hashif;
