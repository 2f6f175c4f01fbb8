// Node pays for each file that it loads, and every worker of Jest or a bundler loads the plugin. So after `tsc`, this
// joins the modules that a start needs into a few files in `dist/bundles`. They are not minified, and a comment names the
// source of each part. A bundled module's own file in `dist` then only forwards to its bundle, so it exists just once,
// whichever entry point asks for it. What the source loads on demand, with `require`, stays apart.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const ROOT = path.join(__dirname, '..');
const SOURCE = path.join(ROOT, 'src');
const OPTIONS = { absWorkingDir: ROOT, bundle: true, platform: 'node', target: 'node20', packages: 'external' };

/** The modules that each start begins with. The visitor is loaded at the first directive, after the plugin. */
const STARTS = {
  plugin: ['hosts/babel/plugin'],
  visitor: ['hosts/babel/plugin', 'hosts/babel/compile', 'hosts/babel/idle-imports'],
  api: ['api'],
};

/** A module is known by its path under `src`, without the extension. */
const idOf = (file) => path.relative(SOURCE, path.resolve(ROOT, file)).replace(/\.ts$/, '').replaceAll(path.sep, '/');
const fileOf = (id) => path.join(SOURCE, `${id}.ts`);

/** Leaves a `require` of one of our modules as it is, with the path that leads there from a bundle. */
const onDemand = {
  name: 'on demand',
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, path: request, resolveDir }) =>
      kind === 'require-call' ? { path: `../${idOf(path.join(resolveDir, request))}`, external: true } : undefined,
    );
  },
};

async function analyse(ids, options) {
  const entryPoints = ids.map(fileOf);
  const { metafile } = await esbuild.build({
    logLevel: 'error',
    ...options,
    entryPoints,
    format: 'esm',
    outdir: 'dist',
    metafile: true,
    write: false,
  });
  return metafile;
}

/** The modules by the name of their bundle. Those that the same starts need share one, such as `visitor+api`. */
async function planBundles() {
  const startsOf = new Map();
  for (const [start, ids] of Object.entries(STARTS)) {
    const { inputs } = await analyse(ids, { ...OPTIONS, plugins: [onDemand] });
    for (const id of Object.keys(inputs).map(idOf)) startsOf.set(id, [...(startsOf.get(id) ?? []), start]);
  }
  const { outputs } = await analyse([...startsOf.keys()], { absWorkingDir: ROOT });
  return Object.values(outputs).map(({ entryPoint, exports }) => {
    const id = idOf(entryPoint);
    return { id, exports, bundle: startsOf.get(id).join('+') };
  });
}

/** Takes the modules of other bundles from those, and does not copy them. */
function fromOtherBundles(bundle, modules) {
  return {
    name: 'other bundles',
    setup(build) {
      build.onResolve({ filter: /^bundle:/ }, (asked) => ({
        path: asked.path.replace('bundle:', './'),
        external: true,
      }));
      build.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
        const other = modules.find(({ id }) => id === idOf(file));
        if (other.bundle === bundle) return undefined;
        return { contents: `export const { ${other.exports} } = require('bundle:${other.bundle}.js')['${other.id}'];` };
      });
    },
  };
}

async function writeBundle(bundle, modules) {
  const own = modules.filter((each) => each.bundle === bundle);
  const imports = own.map(({ id }, index) => `import * as m${index} from './${id}.ts';`);
  const table = own.map(
    ({ id, exports }, index) => `'${id}': { ${exports.map((name) => `${name}: m${index}.${name}`)} },`,
  );
  await esbuild.build({
    ...OPTIONS,
    stdin: { contents: [...imports, 'module.exports = {', ...table, '};'].join('\n'), resolveDir: SOURCE },
    banner: { js: '"use strict";' },
    outfile: `dist/bundles/${bundle}.js`,
    plugins: [fromOtherBundles(bundle, modules), onDemand],
  });
}

/** Each export is assigned by its name, which lets Node offer it to an `import`. */
function writeForwarder({ id, exports, bundle }) {
  if (/__dirname|__filename|require\.resolve|^export let /m.test(fs.readFileSync(fileOf(id), 'utf8')))
    throw new Error(`src/${id}.ts depends on its own place or changes an export, so it cannot be bundled.`);
  const lines = [
    '"use strict";',
    'Object.defineProperty(exports, "__esModule", { value: true });',
    `const bundled = require("./${path.posix.relative(path.posix.dirname(id), `bundles/${bundle}.js`)}")["${id}"];`,
    ...exports.map((name) => `exports.${name} = bundled.${name};`),
  ];
  fs.writeFileSync(path.join(ROOT, 'dist', `${id}.js`), `${lines.join('\n')}\n`);
}

async function main() {
  const modules = await planBundles();
  for (const bundle of new Set(modules.map((each) => each.bundle))) await writeBundle(bundle, modules);
  modules.forEach(writeForwarder);
}

main();
