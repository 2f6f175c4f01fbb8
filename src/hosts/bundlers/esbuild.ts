import { existsSync, readFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import type { BundlerOptions } from './options';
import { type Channel, parseId, Processor } from './processor';

interface Build {
  initialOptions: { absWorkingDir?: string; loader?: Record<string, string>; sourcemap?: unknown };
  onEnd(callback: () => object): void;
  onLoad(options: object, callback: (args: { path: string; suffix: string }) => object | undefined): void;
}

const LOADERS: Record<string, string> = {
  ...{ '.js': 'js', '.mjs': 'js', '.cjs': 'js', '.jsx': 'jsx', '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx' },
  ...{ '.css': 'css', '.module.css': 'local-css', '.json': 'json', '.txt': 'text' },
};

const NO_LOADER =
  'another plugin loads it, and esbuild gives a file to one plugin only. Build from a mirror that `hashif --out-dir` writes.';

/** The esbuild plugin. It takes only files that esbuild has a loader for, since the first plugin to load a file wins it. */
function hashif(options?: BundlerOptions): { name: string; setup(build: object): void | Promise<void> } {
  const processor = new Processor(options);
  return { name: 'hashif', setup: (build) => setUp(build as Build, processor) };
}

function setUp({ initialOptions, onLoad, onEnd }: Build, processor: Processor): void {
  const loaders = { ...LOADERS, ...initialOptions.loader };
  processor.setRoot(initialOptions.absWorkingDir ?? '.');
  // To return a warning with a file would be to load it, so those of the files that we leave wait for the end.
  const leftAlone = new Set<string>();
  onEnd(() => {
    const warnings: { text: string }[] = [];
    const paths = [...leftAlone];
    leftAlone.clear();
    for (const path of paths.filter(existsSync))
      processor.pass(
        readFileSync(path, 'utf8'),
        path,
        { warn: (text) => warnings.push({ text }) },
        processor.wants(path) ? NO_LOADER : undefined,
      );
    return { warnings };
  });
  onLoad({ filter: /./ }, ({ path, suffix }) => {
    const { tag } = parseId(path + suffix);
    const loader = tag ? 'js' : (loaders[/\.[^./\\]+\.[^./\\]+$/.exec(path)?.[0] ?? ''] ?? loaders[extname(path)]);
    if (!tag && !processor.isOurs(path)) return undefined;
    if (!loader || !(tag ?? processor.wants(path))) return void leftAlone.add(path);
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
