import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { changeNextRead } from './reads';
import { directedFile, liveModule, type Loaded, reportImportsOfRequired, withLiveSource } from './source';

// `node --import babel-plugin-hashif/register app.js`

interface Internals {
  registerHooks?(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
  }): void;
  prototype: { load(filename: string): unknown; _compile(code: string, filename: string, ...rest: unknown[]): unknown };
}

const internals = Module as unknown as Internals;

if (internals.registerHooks)
  internals.registerHooks({ load: (url, context, next) => withLiveSource(url, next(url, context)) });
else if (Module.register) Module.register(pathToFileURL(require.resolve('./hooks.js')).href);
else
  throw new Error('babel-plugin-hashif/register needs Node 20.6 or later. Upgrade it, or use `hashif run -- node …`.');

const { load } = internals.prototype;
internals.prototype.load = function (filename) {
  const restore = directedFile(filename) && changeNextRead(filename, (text) => liveModule(text, filename));
  try {
    return load.call(this, filename);
  } finally {
    restore?.();
  }
};

const { _compile } = internals.prototype;
internals.prototype._compile = function (code, filename, ...rest) {
  if (!internals.registerHooks) reportImportsOfRequired(code, filename);
  return _compile.call(this, liveModule(code, filename), filename, ...rest);
};
