import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { type NapiResolveOptions, ResolverFactory } from 'oxc-resolver';
import { isInPackages } from '../files/paths';
import { isFile, realPathOf } from '../files/stats';
import type { Import } from './imports';
import { TsconfigPaths } from './tsconfig-paths';

/** A file of the project by its real path, something that is none of the project's, or what could not be found. */
export type Resolution = { path: string } | 'external' | 'unresolved';

const SCRIPTS: NapiResolveOptions = {
  extensions: ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json', '.vue', '.svelte', '.d.ts'],
  // TypeScript's sources name each other by what they will be compiled to.
  extensionAlias: {
    '.js': ['.js', '.ts', '.tsx', '.jsx', '.d.ts'],
    '.jsx': ['.jsx', '.tsx'],
    '.mjs': ['.mjs', '.mts'],
    '.cjs': ['.cjs', '.cts'],
  },
  conditionNames: ['source', 'import', 'module', 'require', 'browser', 'node'],
  mainFields: ['source', 'module', 'main'],
};

const STYLES: NapiResolveOptions = {
  extensions: ['.scss', '.sass', '.less', '.styl', '.css'],
  mainFiles: ['index', '_index'],
  conditionNames: ['sass', 'style'],
  mainFields: ['sass', 'style', 'main'],
  preferRelative: true,
};

/** `https://a`, `//a`, `node:fs`, `virtual:a` or `data:a`, but not the `C:` of a path on Windows. */
const HAS_SCHEME = /^(?:[a-z][\w+.-]+:|\/\/)/i;
/** What is said to a bundler and not to the resolver: the loaders of `raw!./a.txt`, and the query of `./a.svg?url`. */
const FOR_THE_BUNDLER = /^.*!|(?<=.)[?#].*$/g;

/** Finds the file that an import means, through tsconfig's `paths` and the links to workspace packages. */
export class Resolver {
  private readonly scripts = resolversWith(SCRIPTS);
  private readonly styles = resolversWith(STYLES);
  private readonly tsconfigPaths = new TsconfigPaths();

  private readonly known = new Map<string, Resolution>();

  /** The files of one folder mean the same by a relative path. For any other, each may have its own tsconfig. */
  resolve(imported: Import, importer: string): Resolution {
    const { kind, specifier } = imported;
    const key = `${kind} ${specifier.startsWith('.') ? dirname(importer) : importer}\0${specifier}`;
    if (!this.known.has(key)) this.known.set(key, this.resolveAnew(imported, importer));
    return this.known.get(key)!;
  }

  private resolveAnew({ kind, specifier: written }: Import, importer: string): Resolution {
    const specifier = pathOf(written);
    if (kind === 'prefix' || kind === 'computed') return 'unresolved';
    if (HAS_SCHEME.test(specifier) || (kind === 'address' && specifier.startsWith('#'))) return 'external';
    const path = this.find(kind, specifier, importer);
    if (path === undefined) return isBuiltin(specifier) ? 'external' : 'unresolved';
    return isInPackages(path) && !isInPackages(importer) ? 'external' : { path };
  }

  private find(kind: Import['kind'], specifier: string, importer: string): string | undefined {
    if (kind === 'address') {
      const path = resolve(dirname(importer), specifier);
      return !specifier.startsWith('/') && isFile(path) ? realPathOf(path) : undefined;
    }
    // To Sass, `a/b` may be `a/_b.scss`, and to its loader `~a` is a package.
    const names =
      kind === 'style' ? [specifier, specifier.replace(/[^/]+$/, '_$&'), specifier.replace(/^~/, '')] : [specifier];
    for (const name of names) {
      const { plain, withPaths } = kind === 'style' ? this.styles : this.scripts;
      const lookups = [() => withPaths.resolveFileSync(importer, name), () => plain.sync(dirname(importer), name)];
      // To find a file's tsconfig takes time, and a relative path seldom needs it.
      for (const lookUp of name.startsWith('.') ? lookups.reverse() : lookups) {
        const { path } = lookUp();
        if (path) return path;
      }
      const folder = dirname(importer);
      for (const aliased of name.startsWith('.') ? [] : this.tsconfigPaths.of(name, folder)) {
        const { path } = plain.sync(folder, aliased);
        if (path) return path;
      }
    }
    return undefined;
  }
}

export function pathOf(specifier: string): string {
  return specifier.replace(FOR_THE_BUNDLER, '');
}

/** The plain one also serves where the tsconfig.json cannot be read, as when it extends one that a framework has yet to write. */
function resolversWith(options: NapiResolveOptions): Record<'plain' | 'withPaths', ResolverFactory> {
  return { plain: new ResolverFactory(options), withPaths: new ResolverFactory({ ...options, tsconfig: 'auto' }) };
}
