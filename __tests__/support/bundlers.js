const path = require('node:path');
const { promisify } = require('node:util');

/** Each builds `main.js` into `out/main.js`. `load` imports a bundler from where the tests have installed it. */
function bundlersOf({ entry, run }, load) {
  const rollupLike = (name) => async (root, plugin, more) => {
    const warnings = [];
    const bundle = await (
      await load(name)
    )[name]({
      input: path.join(root, 'main.js'),
      plugins: [plugin],
      onwarn: ({ message }) => warnings.push(message),
      ...more,
    });
    await bundle.write({ file: path.join(root, 'out/main.js'), format: 'cjs', sourcemap: true });
    return { warnings, watched: await bundle.watchFiles, cache: bundle.cache };
  };

  const webpackLike = (name) => async (root, plugin, more) => {
    const create = (await load(name)).default;
    const compiler = create({
      mode: 'development',
      target: 'node',
      devtool: 'source-map',
      context: root,
      entry: './main.js',
      output: { path: path.join(root, 'out') },
      ...more,
      plugins: [plugin, ...(more?.plugins ?? [])],
    });
    const stats = await promisify(compiler.run).call(compiler);
    const { errors, warnings } = stats.toJson();
    const watched = [...stats.compilation.fileDependencies];
    await promisify(compiler.close).call(compiler);
    if (errors.length > 0) throw new Error(errors[0].message);
    return { warnings: warnings.map(({ message }) => message), watched };
  };

  const BUNDLERS = {
    rollup: rollupLike('rollup'),
    rolldown: rollupLike('rolldown'),
    webpack: webpackLike('webpack'),
    rspack: webpackLike('@rspack/core'),
    async esbuild(root, plugin, more) {
      const options = {
        absWorkingDir: root,
        entryPoints: ['main.js'],
        bundle: true,
        outdir: 'out',
        sourcemap: true,
        logLevel: 'silent',
      };
      const { warnings } = await (await load('esbuild')).build({ ...options, plugins: [plugin], ...more });
      return { warnings: warnings.map(({ text }) => text) };
    },
    async vite(root, plugin, more) {
      const { build, createLogger } = await load('vite');
      const warnings = [];
      const customLogger = { ...createLogger('silent'), warn: (message) => warnings.push(message) };
      const lib = { entry: 'main.js', formats: ['cjs'], fileName: () => 'main.js' };
      await build({
        root,
        configFile: false,
        customLogger,
        logLevel: 'warn',
        plugins: [plugin],
        build: { lib, outDir: 'out', sourcemap: true, minify: false },
        ...more,
      });
      return { warnings };
    },
  };

  const build = (name, root, options, more) => BUNDLERS[name](root, entry(name)(options), more);
  const outputOf = (root) => run(root, ['node', 'out/main.js']);

  return { BUNDLERS, build, outputOf };
}

module.exports = { bundlersOf };
