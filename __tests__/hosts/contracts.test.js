const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { writeFiles } = require('../support/folder');
const { build, BUNDLERS, outputOf } = require('./bundlers');
const { contentOf, EDITIONS, entry, eventually, folderOf, gated, lines, markersIn, ROOT, run } = require('./support');

// What each bundler may expect of a plugin.

const prints = (name) => gated(name, (marker) => `console.log('${marker}');`);
const project = (files) => folderOf({ ...EDITIONS, 'main.js': prints('mmain'), ...files });
const WEBPACKS = ['webpack', 'rspack'];

for (const name of Object.keys(BUNDLERS)) {
  describe(name, () => {
    // Rollup has no root of its own.
    const at = (root) => (name.startsWith('roll') ? { root } : {});

    test('finds the configuration, and takes the build that is named', async () => {
      const root = project();
      await build(name, root, { ...at(root), build: 'pro' });
      assert.equal(outputOf(root), 'pro-mmain\n');
    });

    test('redact blanks the losing text in the source map', async () => {
      const root = project({ 'main.js': `${prints('mmain')}throw new Error('here');` });
      await build(name, root, { ...at(root), redact: true });
      assert.deepEqual(markersIn(fs.readFileSync(path.join(root, 'out/main.js.map'), 'utf8')), ['free-mmain']);
      assert.throws(() => run(root, ['node', '--enable-source-maps', 'out/main.js']), /main\.js:6:7/);
    });

    test('a file outside the root may include its sibling', async () => {
      const workspace = folderOf({
        'app/main.js': "import '../lib/a.js';",
        'lib/package.json': '{}',
        'lib/a.js': '// #include b.js',
        'lib/b.js': "console.log('b');",
      });
      await build(name, path.join(workspace, 'app'), {});
      assert.equal(outputOf(path.join(workspace, 'app')), 'b\n');
    });
  });
}

for (const name of WEBPACKS) {
  test(`${name}: thread-loader, with a symbol that JSON would lose`, async () => {
    const root = project({ 'main.js': `${prints('mmain')}console.log(/* #echo SET.has(1) */);` });
    const use = [{ loader: 'thread-loader', options: { workers: 1, poolTimeout: 100 } }, 'babel-loader'];
    await build(name, root, { symbols: { SET: new Set([1]) } }, { module: { rules: [{ test: /main\.js$/, use }] } });
    assert.equal(outputOf(root), 'free-mmain\ntrue\n');
  });

  test(`${name}: a request that switches the rules off`, async () => {
    const root = project({
      'main.js': "import '!!./same.js!./a.js';",
      'same.js': 'module.exports = (code) => code;',
      'a.js': prints('minline'),
    });
    await build(name, root, {});
    assert.equal(outputOf(root), 'free-minline\n');
  });

  test(`${name}: an asset keeps its code page, and its language behind a #`, async () => {
    const svg = (inner) => Buffer.from(`<svg>é${inner}</svg>`, 'latin1');
    const root = project({
      'main.js': "console.log(new URL('./a.svg#icon', import.meta.url));",
      'a.svg': svg('<!-- #if PRO -->pro<!-- #endif -->'),
    });
    await build(name, root, {}, { output: { path: path.join(root, 'out'), assetModuleFilename: '[name][ext]' } });
    assert.deepEqual(fs.readFileSync(path.join(root, 'out/a.svg')), svg(''));
  });

  for (const way of ['plugin', 'loader']) {
    test(`${name}: with the ${way}, no other edition comes out of the file cache`, async (t) => {
      t.after(() => delete process.env.HASHIF_BUILD);
      const root = project();
      for (const file of ['main.js', 'hashif.config.js']) fs.utimesSync(path.join(root, file), 1, 1);
      const directory = path.join(root, 'cache');
      const cache = () =>
        name === 'webpack'
          ? { type: 'filesystem', cacheDirectory: directory }
          : { type: 'persistent', storage: { type: 'filesystem', directory } };
      const module = () => ({
        rules: way === 'loader' ? [{ enforce: 'pre', test: /\.js$/, loader: 'babel-plugin-hashif/loader' }] : [],
      });
      for (const edition of ['pro', 'free']) {
        process.env.HASHIF_BUILD = edition;
        await BUNDLERS[name](root, way === 'plugin' ? entry(name)() : { apply() {} }, {
          cache: cache(),
          module: module(),
        });
        assert.equal(outputOf(root), `${edition}-mmain\n`);
      }
      if (way === 'loader') return;
      await build(name, root, { exclude: '**/main.js' }, { cache: cache() });
      assert.equal(outputOf(root), 'pro-mmain\nfree-mmain\n');
    });
  }
}

for (const name of [...WEBPACKS, 'esbuild']) {
  test(`${name}: require() of a tag gives the string, or its default if that is asked for`, async () => {
    const root = project({
      'main.js': lines("require('./b.js');", "console.log(require('./a.html?tag=A') === 'a');"),
      'b.js': lines("const tag = require('./a.html?tag=A');", 'console.log(tag.default);'),
      'a.html': '<!-- [A] -->a<!-- [/A] -->',
    });
    await build(name, root, {});
    assert.equal(outputOf(root), 'a\ntrue\n');
  });

  test(`${name}: a file's own source map is carried on`, async () => {
    const map = { version: 3, sources: ['first.ts'], names: [], mappings: ';;;;;AAyCA' };
    const root = project({
      'main.js': `${prints('mmain')}throw new Error('here');\n//# sourceMappingURL=a.map\n`,
      'a.map': JSON.stringify(map),
    });
    await build(name, root, {});
    assert.throws(() => run(root, ['node', '--enable-source-maps', 'out/main.js']), /first\.ts:42:1/);
  });
}

test('webpack: ts-loader is reported where it reads the files by itself', async () => {
  const root = project({
    'main.js': "import './a.ts';",
    'a.ts': prints('mtyped'),
    'tsconfig.json': '{ "compilerOptions": { "types": [] } }',
  });
  const warnings = async (transpileOnly) =>
    (
      await build(
        'webpack',
        root,
        {},
        { module: { rules: [{ test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly } }] } },
      )
    ).warnings.join();
  assert.match(await warnings(false), /a\.ts:2:1: warning: .*transpileOnly/);
  assert.equal(await warnings(true), '');
});

test('esbuild: loads that are not ours are left alone, and one that another plugin has taken is reported', async () => {
  const root = project({
    'main.js': lines(
      "import text from './a.js' with { type: 'text' };",
      "import 'virtual';",
      "import './taken.js';",
      'console.log(text.length);',
    ),
    'a.js': prints('mtext'),
    'taken.js': prints('mtaken'),
  });
  const later = {
    name: 'later',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^virtual$/ }, () => ({ path: '/none.js', namespace: 'own' }));
      onLoad({ filter: /./, namespace: 'own' }, () => ({ contents: '' }));
    },
  };
  const earlier = { name: 'earlier', setup: ({ onLoad }) => onLoad({ filter: /taken/ }, () => ({ contents: '' })) };
  const { warnings } = await BUNDLERS.esbuild(root, undefined, { plugins: [earlier, entry('esbuild')(), later] });
  assert.equal(outputOf(root), `${prints('mtext').length}\n`);
  assert.match(warnings.join('\n'), /^\S*taken\.js:1:1: warning: .*another plugin loads it.*$/);
});

test("Rollup: another plugin's id with a tag is no file", async () => {
  const root = project({ 'main.js': "import 'virtual:posts?tag=js';" });
  const other = {
    name: 'other',
    resolveId: (id) => (id.startsWith('virtual:') ? id : null),
    load: (id) => (id.startsWith('virtual:') ? "console.log('posts');" : null),
  };
  await BUNDLERS.rollup(root, undefined, { plugins: [entry('rollup')(), other] });
  assert.equal(outputOf(root), 'posts\n');
});

test('Vite: one plugin serves two projects at once', async () => {
  const roots = [project(), project({ 'hashif.config.js': 'export default { symbols: { PRO: true } };' })];
  const plugin = entry('vite')();
  await Promise.all(roots.map((root) => BUNDLERS.vite(root, plugin)));
  assert.deepEqual(roots.map(outputOf), ['free-mmain\n', 'pro-mmain\n']);
});

test('Vite: a page for SSR, an asset, and a change of the configuration', async (t) => {
  const page = gated('mpage', String, ['<!--', ' -->']);
  const root = project({
    'package.json': '{}',
    'a.svg': page,
    'vite.config.mjs': "import hashif from 'babel-plugin-hashif/vite'; export default { plugins: [hashif()] };",
  });
  const { createLogger, createServer } = await import('vite');
  const warnings = [];
  const customLogger = { ...createLogger('silent'), warn: (message) => warnings.push(message) };
  const server = await createServer({ root, customLogger, server: { middlewareMode: true, ws: false } });
  t.after(() => server.close());
  assert.deepEqual(markersIn(await server.transformIndexHtml('/about', page)), ['free-mpage']);
  await server.ssrLoadModule('/a.svg');
  assert.match(warnings.join(), /a\.svg:1:1: warning: .*as an asset/);
  await eventually(async () => {
    writeFiles(root, { 'hashif.config.js': 'export default { symbols: { PRO: true } };' });
    await new Promise((resume) => setTimeout(resume, 500));
    assert.deepEqual(markersIn(await server.transformIndexHtml('/about', page)), ['pro-mpage']);
  });
});

describe('a watcher recovers from a fault in an included file, and follows the configuration', () => {
  const WATCHERS = {
    async esbuild(root, plugin) {
      const context = await require('esbuild').context({
        absWorkingDir: root,
        entryPoints: ['main.js'],
        outdir: 'out',
        logLevel: 'silent',
        plugins: [plugin],
      });
      await context.rebuild().catch(() => {});
      await context.watch();
      return () => context.dispose();
    },
    rollup(root, plugin) {
      const watcher = require('rollup').watch({
        input: path.join(root, 'main.js'),
        output: { dir: path.join(root, 'out') },
        plugins: [plugin],
      });
      return new Promise((failed) =>
        watcher.on('event', ({ code }) => code === 'ERROR' && failed(() => watcher.close())),
      );
    },
    webpack: (root, plugin) =>
      new Promise((failed) => {
        const options = {
          mode: 'development',
          context: root,
          entry: './main.js',
          output: { path: path.join(root, 'out') },
          plugins: [plugin],
        };
        const watching = require('webpack')(options).watch({}, () =>
          failed(() => new Promise((closed) => watching.close(closed))),
        );
      }),
  };

  for (const [name, watch] of Object.entries(WATCHERS)) {
    test(name, async (t) => {
      const root = project({ 'main.js': '// #include part.js', 'part.js': '// #else' });
      t.after(await watch(root, entry(name)({ root })));
      const built = (marker) =>
        eventually(() => assert.deepEqual(markersIn(contentOf(path.join(root, 'out'))), [marker]), 20);
      await new Promise((resume) => setTimeout(resume, 500));
      writeFiles(root, { 'part.js': prints('mpart') });
      await built('free-mpart');
      await new Promise((resume) => setTimeout(resume, 500));
      writeFiles(root, { 'hashif.config.js': 'export default { symbols: { PRO: true } };' });
      await built('pro-mpart');
    });
  }
});

test('an entry point loads nothing that only another needs', () => {
  const loadedBy = (name) =>
    run(ROOT, ['node', '-p', `require('babel-plugin-hashif/${name}'); Object.keys(require.cache).join()`]);
  for (const name of ['api', 'rollup', 'esbuild', 'webpack', 'loader', 'next', 'vite'])
    assert.doesNotMatch(loadedBy(name), /jiti|dotenv|chokidar|postcss|hosts.(?:cli|babel)/, name);
  assert.doesNotMatch(loadedBy('rollup'), /vite|webpack/);
});
