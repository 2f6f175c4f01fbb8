import type { BundlerOptions } from './options';
import { type Channel, Processor } from './processor';
import { rollupFamily } from './rollup-family';
import { optimizerOptions } from './vite-scan';

interface Config {
  root: string;
  command: string;
  build: { sourcemap: unknown };
  logger: Channel;
}

interface HotUpdate {
  file: string;
  read(): string | Promise<string>;
  server: { ws: { send(payload: object): void } };
}

/** The Vite plugin. */
function hashif(options?: BundlerOptions): { name: string } {
  const processor = new Processor(options);
  let config: Config;
  const includedInPages = new Set<string>();

  const hooks = {
    config(this: { meta?: { rolldownVersion?: string } } | undefined): object {
      // Workers are built with a list of plugins of their own.
      return {
        optimizeDeps: optimizerOptions(processor, Boolean(this?.meta?.rolldownVersion)),
        worker: { plugins: () => [transformer()] },
      };
    },

    configResolved(resolved: Config): void {
      config = resolved;
      processor.setRoot(resolved.root);
    },

    // In a build a page passes through `transform`; the dev server shows it only here.
    transformIndexHtml: {
      order: 'pre',
      handler(html: string, { filename }: { filename: string }): string | undefined {
        if (config.command === 'build' || !processor.wants(filename)) return undefined;
        const { logger } = config;
        const channel: Channel = {
          warn: (message) => logger.warn(message),
          addWatchFile: (path) => includedInPages.add(path),
        };
        return processor.process(html, filename, channel)?.code;
      },
    },

    // Vue's plugin compares what it reads here with the version before, to see which blocks have changed.
    handleHotUpdate(update: HotUpdate): void {
      const { file, read } = update;
      if (includedInPages.has(file)) update.server.ws.send({ type: 'full-reload' });
      if (!processor.wants(file)) return;
      update.read = async () => {
        const code = await read();
        return processor.process(code, file)?.code ?? code;
      };
    },
  };

  const transformer = (): { name: string } =>
    rollupFamily(processor, {
      takes: (query) => !isDerived(query),
      wantsMap: () => config.command === 'serve' || Boolean(config.build.sourcemap),
    });
  return { ...transformer(), ...hooks };
}

/** The blocks of a component or page that has been processed as a whole, and modules that only point at their file. */
function isDerived(query: URLSearchParams): boolean {
  const isBlock = (query.has('vue') || query.has('svelte')) && query.has('type') && !query.has('src');
  return isBlock || ['html-proxy', 'raw', 'url', 'worker', 'sharedworker'].some((name) => query.has(name));
}

export = hashif;
