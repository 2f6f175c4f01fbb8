import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pathOfUrl } from '../../../project/files/paths';
import { isFile } from '../../../project/files/stats';

// Sass reads partials by itself, and asks an importer only about what it cannot find. So each importer of a compilation
// is wrapped, and files are read through one of ours.

/** Applies the directives of an imported file. */
export type ReadStyle = (text: string, path: string) => string;

type Maybe<T> = T | Promise<T>;

interface Importer {
  canonicalize?(url: string, context: { fromImport: boolean }): Maybe<URL | null>;
  load?(url: URL): Maybe<{ contents: string } | null>;
  findFileUrl?(url: string, context: object): Maybe<URL | null>;
}

interface SassOptions {
  url?: URL;
  importer?: Importer;
  importers?: Importer[];
  loadPaths?: string[];
  /** Only compilations that have this are touched. */
  hashif?: unknown;
}

type Compile = (source: string, options?: SassOptions) => unknown;

export interface Sass {
  /** Starts with the name of the package. */
  info?: string;
  compileStringAsync: Compile;
  initAsyncCompiler?(): unknown;
  AsyncCompiler?: { prototype: { compileStringAsync: Compile } };
}

const HOOKED = Symbol.for('hashif.sass');

/** The Sass that tools prefer, as found from a folder. */
export function findSass(...folders: string[]): Sass | undefined {
  for (const name of ['sass-embedded', 'sass']) {
    for (const folder of folders) {
      try {
        return createRequire(join(folder, 'index.js'))(name) as Sass;
      } catch {
        // Not installed there, or not for this platform.
      }
    }
  }
  return undefined;
}

/** Sass with its compile functions wrapped. `readerOf` turns the option `hashif` of a compilation into its reader. */
export function hookSass(sass: Sass, readerOf = (option: unknown): ReadStyle => option as ReadStyle): Sass {
  const wrap = (compile: Compile): Compile =>
    function (this: unknown, source, options) {
      if (!options?.hashif) return compile.call(this, source, options);
      const { hashif, ...rest } = options;
      return compile.call(
        this,
        source,
        withImporters(rest, typeof hashif === 'function' ? (hashif as ReadStyle) : readerOf(hashif)),
      );
    };
  // Vite and sass-loader keep a compiler of their own, and offer no other way to its importers.
  const shared = sass.AsyncCompiler?.prototype;
  if (shared && !(HOOKED in shared))
    Object.assign(shared, { [HOOKED]: true, compileStringAsync: wrap(shared.compileStringAsync) });
  return Object.create(sass, { compileStringAsync: { value: wrap(sass.compileStringAsync) } }) as Sass;
}

function withImporters(options: SassOptions, read: ReadStyle): SassOptions {
  const { url, importer, importers = [], loadPaths = [] } = options;
  const inFolder = (folder: string): Importer => ({
    findFileUrl: (request) => new URL(request, pathToFileURL(`${resolve(folder)}/`)),
  });
  const own = importer ?? (url?.protocol === 'file:' ? { findFileUrl: () => null } : undefined);
  return {
    ...options,
    ...(own && { importer: wrapped(own, read) }),
    importers: [...importers, ...loadPaths.map(inFolder)].map((each) => wrapped(each, read)),
  };
}

function wrapped(importer: Importer, read: ReadStyle): Importer {
  const { findFileUrl, load } = importer;
  if (!findFileUrl && !load) return importer;
  return {
    ...(load && importer),
    async canonicalize(url, context) {
      if (!findFileUrl) return importer.canonicalize!(url, context);
      const found = url.startsWith('file:') ? new URL(url) : await findFileUrl.call(importer, url, context);
      const path = found?.protocol === 'file:' && partialAt(pathOfUrl(found), context);
      return path ? pathToFileURL(path) : null;
    },
    async load(url) {
      const syntax = url.pathname.endsWith('.sass') ? 'indented' : url.pathname.endsWith('.css') ? 'css' : 'scss';
      const loaded = load
        ? await load.call(importer, url)
        : { contents: readFileSync(url, 'utf8'), syntax, sourceMapUrl: url };
      return loaded && url.protocol === 'file:'
        ? { ...loaded, contents: read(loaded.contents, pathOfUrl(url)) }
        : loaded;
    },
  };
}

/** The file that Sass takes a path for. */
export function partialAt(path: string, { fromImport }: { fromImport: boolean }): string | undefined {
  const endings = ['.sass', '.scss', '.css'];
  const stems = [path, join(path, 'index')].flatMap((stem) => (fromImport ? [`${stem}.import`, stem] : [stem]));
  const names = endings.some((ending) => path.endsWith(ending))
    ? [path]
    : stems.flatMap((stem) => endings.map((ending) => stem + ending));
  return names.flatMap((name) => [join(dirname(name), `_${basename(name)}`), name]).find(isFile);
}
