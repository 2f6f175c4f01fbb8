import { extname } from 'node:path';
import type { BundlerOptions } from './options';
import { isTagModule, Processor } from './processor';
import { unpluginFor } from './unplugin';

type Loader = 'js';

const LOADERS: Record<string, string> = {
  ...{ '.js': 'js', '.mjs': 'js', '.cjs': 'js', '.jsx': 'jsx', '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx' },
  ...{ '.css': 'css', '.module.css': 'local-css', '.json': 'json', '.txt': 'text' },
};

/** The esbuild plugin. It takes only files that esbuild has a loader for, since the first plugin to load a file wins it. */
function hashif(options?: BundlerOptions): { name: string; setup(build: object): void | Promise<void> } {
  const processor = new Processor(options);
  let loaders = LOADERS;
  let makesMaps = false;
  const loaderOf = (path: string): string | undefined =>
    loaders[/\.[^./\\]+\.[^./\\]+$/.exec(path)?.[0] ?? ''] ?? loaders[extname(path)];

  return unpluginFor(processor, {
    takes: (path) => loaderOf(path) !== undefined,
    wantsMap: (path) => makesMaps && /^[jt]sx?$/.test(loaderOf(path)!),
    hooks: {
      esbuild: {
        config({ absWorkingDir = '.', loader, sourcemap }) {
          makesMaps = Boolean(sourcemap);
          processor.setRoot(absWorkingDir);
          loaders = { ...LOADERS, ...loader };
        },
        loader: (code: string, path: string) => (isTagModule(code) ? 'js' : loaderOf(path)) as Loader,
      },
    },
  }).esbuild() as ReturnType<typeof hashif>;
}

export = hashif;
