import { readFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import type { BundlerOptions } from './options';
import { type Channel, parseId, Processor } from './processor';

interface Build {
  initialOptions: { absWorkingDir?: string; loader?: Record<string, string>; sourcemap?: unknown };
  onLoad(options: object, callback: (args: { path: string; suffix: string }) => object | undefined): void;
}

const LOADERS: Record<string, string> = {
  ...{ '.js': 'js', '.mjs': 'js', '.cjs': 'js', '.jsx': 'jsx', '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx' },
  ...{ '.css': 'css', '.module.css': 'local-css', '.json': 'json', '.txt': 'text' },
};

/** The esbuild plugin. It takes only files that esbuild has a loader for, since the first plugin to load a file wins it. */
function hashif(options?: BundlerOptions): { name: string; setup(build: object): void | Promise<void> } {
  const processor = new Processor(options);
  return { name: 'hashif', setup: (build) => setUp(build as Build, processor) };
}

function setUp({ initialOptions, onLoad }: Build, processor: Processor): void {
  const loaders = { ...LOADERS, ...initialOptions.loader };
  processor.setRoot(initialOptions.absWorkingDir ?? '.');
  onLoad({ filter: /./ }, ({ path, suffix }) => {
    const { tag } = parseId(path + suffix);
    const loader = tag ? 'js' : (loaders[/\.[^./\\]+\.[^./\\]+$/.exec(path)?.[0] ?? ''] ?? loaders[extname(path)]);
    if (!loader || !(tag ?? processor.wants(path))) return undefined;
    const warnings: { text: string }[] = [];
    const watchFiles: string[] = [];
    const channel: Channel = { warn: (text) => warnings.push({ text }), addWatchFile: (file) => watchFiles.push(file) };
    const processed = processor.module(readFileSync(path, 'utf8'), path, tag, channel);
    if (!processed) return undefined;
    const map = initialOptions.sourcemap && /^[jt]sx?$/.test(loader) ? processed.map?.() : undefined;
    const contents = processed.code + (map ? `\n//# sourceMappingURL=${map.toUrl()}` : '');
    return { contents, loader, warnings, watchFiles, resolveDir: dirname(path) };
  });
}

export = hashif;
