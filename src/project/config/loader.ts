import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { HashifError, messageOf } from '../../compiler/core/diagnostics';
import { lazy } from '../../compiler/core/lazy';
import { splitLines } from '../../compiler/core/lines';
import { escapeRegExp } from '../../compiler/core/search';
import { isInside } from '../files/paths';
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
}

/** Thrown where a module has a top-level `await`, and the loader may not wait. */
export class NeedsWaiting extends Error {}

const NEEDS_COMPILING = /\b(?:import|export)\b/;
const IS_TYPESCRIPT = /\.[cm]?ts$/;
/** What jiti gives in place of the code of a file that does not parse. */
const PARSE_FAULT = /^exports\.__JITI_ERROR__ = (.*)/;
/** hashif itself, which is in no `node_modules` where it is linked. */
const OWN_CODE = resolve(__dirname, '../..');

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
      const module: Loaded = { exports: {} };
      this.modules.set(path, module);
      if (isModule(path)) module.done = this.run(path, module, mayWait);
      else module.exports = readJson(path);
    }
    return this.modules.get(path)!;
  }

  private async loadWaiting(path: string): Promise<unknown> {
    // To wait for a module that has begun already would never end where imports form a circle.
    const hasBegun = this.modules.has(path);
    const module = this.load(path, true);
    if (!hasBegun) await module.done;
    return module.exports;
  }

  private run(path: string, module: Loaded, mayWait: boolean): unknown {
    const { text } = readCode(path);
    const jiti = lazy(() => (require('jiti') as typeof import('jiti')).createJiti(path, { interopDefault: true }));
    const isCompiled = IS_TYPESCRIPT.test(path) || NEEDS_COMPILING.test(text);
    const isAsync = mayWait && isCompiled;
    const code = isCompiled ? compiled(text, path, jiti(), isAsync) : text;

    const ownFileFor = (request: string): string | undefined => {
      const found = isBuiltin(request) ? '' : resolved(request, path, jiti());
      const isOwn = !found.includes(`${sep}node_modules${sep}`) && !isInside(OWN_CODE, found);
      return isOwn && (isModule(found) || found.endsWith('.json')) ? found : undefined;
    };
    const requireAfresh = (request: string): unknown => {
      const own = ownFileFor(request);
      if (own) return guarded(this.load(own, false).exports, request, text, code);
      return isBuiltin(request) ? require(request) : jiti()(request);
    };
    const importAfresh = async (request: string): Promise<unknown> => {
      const own = ownFileFor(request);
      return own ? this.loadWaiting(own) : jiti().import(request);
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
    return functionOf(code, Object.keys(scope), path, isAsync).apply(module.exports, Object.values(scope));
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

/** tsconfig's `paths` are asked last, so that a tsconfig.json which cannot be read yet does no harm. */
function resolved(request: string, importer: string, jiti: Jiti): string {
  try {
    return jiti.resolve(request.startsWith('file:') ? fileURLToPath(request) : request);
  } catch {
    return (require('jiti') as typeof import('jiti'))
      .createJiti(importer, { tsconfigPaths: dirname(importer) })
      .resolve(request);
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

function compiled(source: string, filename: string, jiti: Jiti, async: boolean): string {
  const code = jiti.transform({ source, filename, ts: IS_TYPESCRIPT.test(filename), async, interopDefault: true });
  const fault = PARSE_FAULT.exec(code)?.[1];
  if (fault === undefined) return code;
  const { message, line } = JSON.parse(fault) as { message: string; line: number };
  throw new SyntaxError(`${message}\n${filename}:${line}`);
}

function functionOf(
  code: string,
  names: string[],
  filename: string,
  isAsync: boolean,
): (...values: unknown[]) => unknown {
  const wrapped = (kind: string): string => `(${kind} (${names.join(', ')}) {${code.replace(/^#!/, '//')}\n})`;
  try {
    return runInThisContext(wrapped(isAsync ? 'async function' : 'function'), { filename });
  } catch (error) {
    if (isAsync) throw error;
    // If it does not parse as an async function either, that is the fault to tell.
    runInThisContext(wrapped('async function'), { filename });
    throw new NeedsWaiting();
  }
}

/** Compiled to CommonJS, the import of a name that is not exported would give `undefined`, and a symbol would be false. */
function guarded(exports: unknown, request: string, text: string, code: string): unknown {
  const isImportedByName =
    new RegExp(`\\bfrom\\s*['"]${escapeRegExp(request)}['"]`).test(text) &&
    !code.includes(`_interopRequireWildcard(require(${JSON.stringify(request)}))`);
  if (!isImportedByName || !(exports as Exports | undefined)?.__esModule) return exports;
  return new Proxy(exports as Exports, {
    get(target, name): unknown {
      if (typeof name === 'string' && !(name in target)) throw new Error(`${request} has no export \`${name}\``);
      return Reflect.get(target, name);
    },
  });
}
