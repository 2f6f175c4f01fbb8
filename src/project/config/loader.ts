import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { splitLines } from '../../compiler/core/lines';
import { escapeRegExp } from '../../compiler/core/search';
import { isInPackages, isInside, pathOfUrl } from '../files/paths';
import { isModule } from './names';
import { readCode, readJson } from './texts';

// Babel's plugins cannot wait, Node 20 reads no TypeScript, and neither Node nor jiti loads a module and its imports
// afresh. So jiti only compiles and resolves here, and we run the project's own files ourselves.

type Jiti = ReturnType<typeof import('jiti').createJiti>;
type Exports = Record<string, unknown>;

interface Loaded {
  exports: unknown;
  /** A promise, if the module may wait. */
  done?: unknown;
  isComplete: boolean;
}

/** Thrown where a module has a top-level `await`, and the loader may not wait. */
export class NeedsWaiting extends Error {}

const NEEDS_COMPILING = /\b(?:import|export)\b/;
const IS_TYPESCRIPT = /\.[cm]?ts$/;
/** hashif itself, which is in no `node_modules` where it is linked. */
const OWN_CODE = resolve(__dirname, '../..');
const OWN_NAME = /^babel-plugin-hashif(?:$|\/)/;

/** Runs one configuration, with fresh copies of the project's files that it imports. Packages are loaded as usual. */
export class ModuleLoader {
  private readonly modules = new Map<string, Loaded>();

  /** Each file that has been read, also if that has failed. */
  get files(): string[] {
    return [...this.modules.keys()];
  }

  /** The default export of a module, or else its exports. */
  read(path: string): unknown {
    try {
      return dataOf(this.load(path, false).exports, path);
    } catch (error) {
      throw error instanceof NeedsWaiting ? error : this.placed(error, path);
    }
  }

  /** The same for one that may have a top-level `await`. */
  async readWaiting(path: string): Promise<unknown> {
    try {
      return dataOf(await this.loadWaiting(path), path);
    } catch (error) {
      throw this.placed(error, path);
    }
  }

  private load(path: string, mayWait: boolean): Loaded {
    if (!this.modules.has(path)) {
      const module: Loaded = { exports: {}, isComplete: false };
      this.modules.set(path, module);
      if (isModule(path)) module.done = this.run(path, module, mayWait);
      else module.exports = readJson(path);
      module.isComplete = !module.done;
    }
    return this.modules.get(path)!;
  }

  private async loadWaiting(path: string): Promise<unknown> {
    // To wait for a module that has begun already would never end where imports form a circle.
    const hasBegun = this.modules.has(path);
    const module = this.load(path, true);
    if (!hasBegun) {
      await module.done;
      module.isComplete = true;
    }
    return module.exports;
  }

  private run(path: string, module: Loaded, mayWait: boolean): unknown {
    const { text } = readCode(path);
    const jiti = lazy(() => (require('jiti') as typeof import('jiti')).createJiti(path, { interopDefault: true }));
    const syntax = lazy(() =>
      (require('./module-syntax') as typeof import('./module-syntax')).moduleSyntaxOf(text, path),
    );
    const waits = /\bawait\b/.test(text) && syntax().hasTopLevelAwait;
    if (waits && !mayWait) throw new NeedsWaiting();
    const isCompiled = IS_TYPESCRIPT.test(path) || NEEDS_COMPILING.test(text);
    const isAsync = mayWait && isCompiled;
    const code = isCompiled ? compiled(text, path, jiti(), isAsync) : text;

    /** Nothing for a module that is only required. Node's and our own need no look at the syntax, which takes a parser. */
    const importedFrom = (request: string): string[] | undefined =>
      isCompiled && !isBuiltin(request) && !OWN_NAME.test(request) ? syntax().imports.get(request) : undefined;
    const checked = (exports: unknown, request: string, file: string): unknown => {
      // In a circle of imports, a module that is still running may not have all its exports yet.
      if (this.modules.get(file)?.isComplete !== false) assertExports(exports, importedFrom(request) ?? [], request);
      return exports;
    };
    const requireAfresh = (request: string): unknown => {
      if (isBuiltin(request)) return require(request);
      const file = resolved(request, path, jiti(), { isImport: importedFrom(request) !== undefined });
      return checked(isOwnFile(file) ? this.load(file, false).exports : jiti()(file), request, file);
    };
    const importAfresh = async (request: string): Promise<unknown> => {
      if (isBuiltin(request) || request.startsWith('data:')) return jiti().import(request);
      const file = resolved(request, path, jiti(), { isImport: true });
      return checked(await (isOwnFile(file) ? this.loadWaiting(file) : jiti().import(file)), request, file);
    };
    const scope = {
      exports: module.exports,
      require: Object.assign(requireAfresh, createRequire(path)),
      module,
      __filename: path,
      __dirname: dirname(path),
      // jiti's compiled code calls these for `import()` and `import.meta.resolve()`.
      jitiImport: importAfresh,
      jitiESMResolve: (request: string) => jiti().esmResolve(request, pathToFileURL(path).href),
    };
    const wrapped = `(${isAsync ? 'async ' : ''}function (${Object.keys(scope).join(', ')}) {${code.replace(/^#!/, '//')}\n})`;
    const done: unknown = runInThisContext(wrapped, { filename: path }).apply(module.exports, Object.values(scope));
    return isAsync ? done : undefined;
  }

  /** An error at the first place in one of the files that its stack names. */
  private placed(error: unknown, path: string): HashifError {
    if (error instanceof HashifError && error.note) return error;
    const place = new RegExp(`(${this.files.map(escapeRegExp).join('|')}):(\\d+)`);
    const [, file = path, line = 1] = place.exec(`${messageOf(error)} ${(error as Error)?.stack}`) ?? [];
    const source = readCode(file);
    const offset = splitLines(source.text, { start: 0, end: source.text.length })[Number(line) - 1]?.start ?? 0;
    const cause = messageOf(error).split('\n')[0]!.trim().replace(/\.$/, '');
    return new HashifError('invalid-option', `The configuration failed: ${cause}.`, { source, offset });
  }
}

function isOwnFile(path: string): boolean {
  return !isInPackages(path) && !isInside(OWN_CODE, path) && (isModule(path) || path.endsWith('.json'));
}

/**
 * A package may have other files for `import` than for `require`. tsconfig's `paths` are asked last, so that a tsconfig.json
 * which cannot be read yet does no harm.
 */
function resolved(request: string, importer: string, jiti: Jiti, { isImport }: { isImport: boolean }): string {
  const name = request.startsWith('file:') ? pathOfUrl(request) : request;
  const url = isImport ? jiti.esmResolve(name, { try: true }) : undefined;
  if (url?.startsWith('file:')) return pathOfUrl(url);
  // jiti separates folders by `/`, also on Windows.
  try {
    return resolve(jiti.resolve(name));
  } catch {
    const { createJiti } = require('jiti') as typeof import('jiti');
    return resolve(createJiti(importer, { tsconfigPaths: dirname(importer) }).resolve(name));
  }
}

function dataOf(exports: unknown, path: string): unknown {
  const module = exports as Exports | undefined;
  const data = module?.__esModule ? (module.default ?? { ...module }) : module;
  const { text } = readCode(path);
  if (/\b(?:symbols|builds)\s*[:=]/.test(text) && !/\bexports?\b/.test(text))
    throw new Error('it exports nothing. Write `export default` before its options');
  return data;
}

/** jiti throws nothing for a file that does not parse, but gives code that exports the fault. */
function compiled(source: string, filename: string, jiti: Jiti, async: boolean): string {
  const code = jiti.transform({ source, filename, ts: IS_TYPESCRIPT.test(filename), async, interopDefault: true });
  const fault = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)?.[1];
  if (fault === undefined) return code;
  const { message, line } = JSON.parse(fault) as { message: string; line: number };
  throw new SyntaxError(`${message}\n${filename}:${line}`);
}

/** Compiled to CommonJS, the import of a name that is not exported would give `undefined`, and a symbol would be false. */
function assertExports(exports: unknown, names: string[], request: string): void {
  const all = Object(exports) as Exports;
  // Any module that is no ES module is its own default.
  const missing = names.find(
    (name) => !(name in all) && all[name] === undefined && (name !== 'default' || all.__esModule),
  );
  if (missing !== undefined) throw new Error(`${request} has no export \`${missing}\``);
}
