import { readFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { messageOf } from '../../compiler/core/diagnostics';
import { Source } from '../../compiler/core/source';
import type { BundlerOptions } from '../../project/config/options';
import { sourceOnDisk } from '../../project/files/read';
import { USE_RUN } from '../../tools/transform/advice';
import { announce } from '../../tools/transform/announce';
import { processBytes } from '../../tools/transform/bytes';
import type { Channel } from '../../tools/transform/channel';
import { Instance } from '../../tools/transform/instance';
import { rawReadersAmong } from '../../tools/transform/raw-readers';
import type { Transformer } from '../../tools/transform/transformer';
import { isOffInBrowsers, laterLoadersAmong, type Plugin } from './esbuild-neighbours';
import { formatForRequire, parseId, tagModule } from './ids';

interface LoadArguments {
  path: string;
  suffix?: string;
  with?: { type?: string };
}

interface Build {
  initialOptions?: {
    absWorkingDir?: string;
    loader?: Record<string, string>;
    sourcemap?: unknown;
    metafile?: boolean;
    logLevel?: string;
    platform?: string;
    plugins?: Plugin[];
  };
  resolve(path: string, options: object): Promise<{ path: string; errors: unknown[] }>;
  onStart(callback: () => void): void;
  onResolve(
    options: object,
    callback: (args: { path: string; kind: string; importer: string; resolveDir: string }) => unknown,
  ): void;
  onLoad(options: object, callback: (args: LoadArguments) => object | undefined): void;
  onEnd(callback: (result: { metafile?: { inputs: object } }) => object): void;
}

const LOADERS: Record<string, string> = {
  ...{ '.js': 'js', '.mjs': 'js', '.cjs': 'js', '.jsx': 'jsx', '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx' },
  ...{ '.css': 'css', '.module.css': 'local-css', '.json': 'json', '.txt': 'text' },
};

/** The plugin for esbuild, `Bun.build` and `Bun.plugin`. */
function hashif(options?: BundlerOptions): { name: string; setup(build: object): void | Promise<void> } {
  const instance = new Instance(options);
  const plugin = {
    ...instance.mark,
    name: 'hashif',
    setup(object: object): void {
      const build = object as Build;
      const root = build.initialOptions?.absWorkingDir ?? process.cwd();
      const transformer = instance.transformerAt(root, undefined, build.initialOptions?.plugins);
      // Only Bun's runtime has no end, and there a load must always give a result.
      if (typeof build.onEnd === 'function') setUp(build, transformer, root, plugin);
      else setUpBunRuntime(build, transformer);
    },
  };
  return plugin;
}

function setUp(build: Build, transformer: Transformer, root: string, own: Plugin): void {
  const { initialOptions: options = {} } = build;
  const laterLoaderOf = laterLoadersAmong(options.plugins ?? [], own);
  const starved = new Set<string>();
  const loaders = { ...LOADERS, ...options.loader };
  /** The files that came by us, each with whether we have taken it. */
  const seen = new Map<string, boolean>();
  // The first plugin to load a file wins it, so only the list of inputs shows what an earlier one has taken.
  if (options.plugins?.[0]?.name !== 'hashif') options.metafile = true;

  const isQuiet = options.logLevel === 'silent' || options.logLevel === 'error';
  build.onStart(() => {
    const { project } = transformer.refresh();
    if (!isQuiet) announce(project, { info: console.warn, warn: console.warn });
  });

  build.onResolve({ filter: /[?&]tag=/ }, async ({ path: request, kind, importer, resolveDir }) => {
    const { path, tag } = parseId(request);
    if (!tag || kind !== 'require-call' || formatForRequire(importer, request) === 'module') return undefined;
    const found = await build.resolve(path, { kind, importer, resolveDir });
    return found.errors.length > 0
      ? undefined
      : { path: found.path, suffix: `?tag=${encodeURIComponent(tag)}&commonjs` };
  });

  build.onLoad({ filter: /./, namespace: 'file' }, ({ path, suffix = '', with: attributes }) => {
    const { tag, query } = parseId(path + suffix);
    const loader = loaders[/\.[^./\\]+\.[^./\\]+$/.exec(path)?.[0] ?? ''] ?? loaders[extname(path)];
    const isData = attributes?.type === 'text' || attributes?.type === 'bytes';
    if (transformer.lacks(path)) return withMessages(transformer, () => void transformer.assertPresent(path));
    if (!tag && !transformer.covers(path)) return undefined;
    seen.set(path, Boolean(tag ?? (isData || (loader && transformer.wants(path)))));
    if (!tag && (isData || !seen.get(path))) return undefined;

    return withMessages(transformer, (channel) => {
      const bytes = readFileSync(path);
      if (tag)
        return {
          contents: tagModule(
            transformer,
            new Source(bytes.toString(), path),
            tag,
            channel,
            query.has('commonjs') ? 'commonjs' : 'module',
          ).code,
          loader: 'js',
        };
      const wantsMap = Boolean(options.sourcemap) && /^(?:[jt]sx?|.*css)$/.test(loader!);
      const processed = processBytes(transformer, bytes, path, channel, { wantsMap });
      if (processed && (options.platform ?? 'browser') === 'browser' && isOffInBrowsers(path)) return undefined;
      const other = processed && laterLoaderOf(path);
      if (other && !starved.has(other)) {
        starved.add(other);
        const reason = `esbuild gives a file to one plugin only, so \`${other}\` does not get those that have directives. ${USE_RUN}`;
        transformer.advice.aboutFile(path, reason, channel);
      }
      const link = processed?.map ? `\n/*# sourceMappingURL=${processed.map.toUrl()} */` : '';
      return (
        processed && {
          contents: Buffer.concat([processed.bytes, Buffer.from(link)]),
          loader,
          resolveDir: dirname(path),
        }
      );
    });
  });

  // To return a warning with a file would be to load it, so those of the files that we have not taken wait for the end.
  build.onEnd(({ metafile }) => {
    const inputs = Object.keys(metafile?.inputs ?? {}).map((input) => resolve(root, parseId(input).path));
    const missed = [...new Set([...seen.keys(), ...inputs])].filter(
      (path) => !seen.get(path) && transformer.covers(path),
    );
    seen.clear();
    const { warnings, errors } = withMessages(transformer, (channel) => {
      for (const path of inputs) transformer.assertPresent(path);
      for (const file of missed.flatMap((path) => sourceOnDisk(path) ?? [])) {
        if (!transformer.wants(file.filename)) transformer.offer(file, channel);
        else
          transformer.report(
            file,
            channel,
            `another plugin loads it, as Angular's does, and esbuild gives a file to one plugin only. ${USE_RUN}`,
          );
      }
      for (const reader of rawReadersAmong(options.plugins)) transformer.advice.aboutReader(reader, channel);
      return {};
    })!;
    // esbuild has printed its log by now.
    if (!isQuiet) for (const { text } of warnings) console.warn(`hashif: ${text}`);
    return { warnings, errors };
  });
}

/** Adds to a result its warnings and the files to watch. Those count too if it fails, or the watcher would never recover. */
function withMessages(
  transformer: Transformer,
  action: (channel: Channel) => object | undefined,
): { warnings: { text: string }[]; errors?: object[] } | undefined {
  const more = { warnings: [] as { text: string }[], watchFiles: [...transformer.project.files] };
  try {
    const result = action({
      warn: (text) => more.warnings.push({ text }),
      addWatchFile: (file) => more.watchFiles.push(file),
    });
    return result || more.warnings.length > 0 ? { ...more, ...result } : undefined;
  } catch (error) {
    return { ...more, errors: [{ text: messageOf(error), detail: error }] };
  }
}

function setUpBunRuntime(build: Build, transformer: Transformer): void {
  const outsidePackages = transformer.project.settings.nodeModules ? '' : String.raw`^(?!.*[\\/]node_modules[\\/]).*`;
  build.onLoad({ filter: new RegExp(String.raw`${outsidePackages}\.(?:m?[jt]s|[jt]sx)$`) }, ({ path }) => ({
    contents: transformer.text(readFileSync(path, 'utf8'), path, { warn: console.warn }),
    loader: extname(path) === '.js' ? 'jsx' : LOADERS[extname(path)],
  }));
}

export = hashif;
