import fs from 'node:fs';
import path from 'node:path';
import { name } from '../../package.json';
import { babel, babelOptions } from './babel';

// Each stand-in asks one entry point for one file, as its tool would from the working directory, and returns
// `{ code, map }`. The real tools are in __tests__/hosts, and take minutes.

export const entry = (subpath = '') => require(name + subpath);

const read = (file) => fs.readFileSync(file.replace(/\?.*/, ''), 'utf8');
const ignore = () => {};
const callHook = (hook, ...values) => (hook.handler ?? hook).call({ warn: ignore, addWatchFile: ignore }, ...values);

function viaRollup(plugin, file) {
  callHook(plugin.buildStart, {});
  return callHook(plugin.transform, read(file), file) ?? { code: read(file) };
}

function viaVite(plugin, file) {
  const config = { root: process.cwd(), mode: 'test', command: 'serve', build: {}, configFileDependencies: [] };
  callHook(plugin.configResolved, { ...config, logger: { info: ignore, warn: ignore } });
  return viaRollup(plugin, file);
}

function viaEsbuild(plugin, file) {
  const loads = [];
  plugin.setup({
    initialOptions: { sourcemap: true, loader: { [path.extname(file)]: 'js' } },
    ...{ onStart: ignore, onResolve: ignore, onEnd: ignore },
    onLoad: ({ filter }, load) => filter.test(file) && loads.push(load),
  });
  const { contents = read(file), errors } = loads.map((load) => load({ path: file })).find(Boolean) ?? {};
  if (errors) throw errors[0].detail;
  const [code, map] = String(contents).split(/\/\*# sourceMappingURL=.*base64,(\S+)/);
  return { code, map: map && JSON.parse(Buffer.from(map, 'base64')) };
}

function viaLoader(loader, options, file) {
  let result;
  const context = {
    ...{ resourcePath: file, resourceQuery: '', rootContext: process.cwd(), mode: 'test', sourceMap: true },
    ...{ addDependency: ignore, addMissingDependency: ignore, cacheable: ignore, emitWarning: ignore },
    getOptions: () => options,
    callback: (_, code, map) => (result = { code: String(code), map }),
  };
  loader.call(context, loader.raw ? fs.readFileSync(file) : read(file));
  return result;
}

const viaUse = (use, file) => (use ? viaLoader(require(use.loader), use.options, file) : { code: read(file) });

function viaWebpack(plugin, file) {
  const rules = [];
  const hooks = { initialize: { tap: ignore }, afterCompile: { tap: ignore }, normalModuleFactory: { tap: ignore } };
  plugin.apply({ webpack: {}, context: process.cwd(), options: { mode: 'test', module: { rules } }, hooks });
  return viaUse(rules.find(({ enforce }) => enforce === 'pre').use({ resource: file })[0], file);
}

function viaNuxt(inline, hashif, file) {
  const options = { rootDir: process.cwd(), vite: {}, hashif };
  entry('/nuxt')(inline, { options, hook: ignore });
  return viaVite(options.vite.plugins[0], file);
}

export const viaBabel = (options, file) =>
  babel.transformSync(read(file), babelOptions(file, { plugins: [[entry(), options]], sourceMaps: true }));

export const viaPreprocess = (options, file) =>
  entry('/api').preprocess(read(file), { ...options, filename: file, sourceMap: true });

export const BUNDLERS = {
  '/vite': (options, file) => viaVite(entry('/vite')(options), file),
  '/rollup': (options, file) => viaRollup(entry('/rollup')(options), file),
  '/rolldown': (options, file) => viaRollup(entry('/rolldown')(options), file),
  '/webpack': (options, file) => viaWebpack(entry('/webpack')(options), file),
  '/rspack': (options, file) => viaWebpack(entry('/rspack')(options), file),
  '/esbuild': (options, file) => viaEsbuild(entry('/esbuild')(options), file),
  '/loader': (options, file) => viaLoader(entry('/loader'), options, file),
  '/nuxt': (options, file) => viaNuxt(options, undefined, file),
  '/nuxt, under the key `hashif`': (options, file) => viaNuxt({}, options, file),
  '/next with Turbopack': (options, file) =>
    viaUse(entry('/next')({}, options).turbopack.rules['*'][0].loaders[0], file),
  '/next with webpack': (options, file) =>
    viaWebpack(entry('/next')({}, options).webpack({ plugins: [] }, {}).plugins[0], file),
};

/** The files of a TypeScript whose language server finds nothing, for `hashif lsp` to stand in front of. */
export const TYPESCRIPT_7 = {
  'node_modules/typescript/package.json': JSON.stringify({ version: '7.1.0', bin: { tsc: 'tsc.js' } }),
  'node_modules/typescript/tsc.js': `
    const protocol = require('module').createRequire(${JSON.stringify(path.resolve('package.json'))})('vscode-languageserver-protocol/node');
    const connection = protocol.createMessageConnection(process.stdin, process.stdout);
    connection.onRequest((method) => (method === 'initialize' ? { capabilities: {} } : null));
    connection.listen();
  `,
};

/** Does something in another working directory, and with more environment variables. */
export function inFolder(folder, env, action) {
  const before = { folder: process.cwd(), env: process.env };
  process.chdir(folder);
  process.env = { ...before.env, ...env };
  try {
    return action();
  } finally {
    process.chdir(before.folder);
    process.env = before.env;
  }
}
