const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { build, BUNDLERS, outputOf } = require('./bundlers');
const { contentOf, folderOf, lines, run } = require('./support');

const PROJECT = {
  'main.js': lines(
    "import button from './buttons.html?tag=B';",
    "import './only-a.js';",
    "import './node_modules/zip/index.js';",
    '// #if A',
    "import { name } from './a.js';",
    '// #else',
    "const name = 'b';",
    '// #endif',
    '// #include "part.js"',
    '// #warning mind the gap',
    'console.log(name, part, button);',
  ),
  'a.js': "export const name = 'a';",
  'only-a.js': lines('// #if A', "console.log('only a');", '// #endif'),
  'part.js': "const part = 'part';",
  'buttons.html': '<!-- [A] --><i>a</i><!-- [/A] --><!-- [B] --><i>"b"</i><!-- [/B] -->',
  'node_modules/zip/index.js': lines('//#ifdef GZIP', "console.log('zip');", '//#endif'),
};
const OUTPUT = { true: lines('only a', 'zip', 'a part <i>"b"</i>'), false: lines('zip', 'b part <i>"b"</i>') };

for (const name of Object.keys(BUNDLERS)) {
  describe(name, () => {
    for (const A of [true, false]) {
      test(`builds a bundle that runs, with A ${A}`, async () => {
        const root = folderOf(PROJECT);
        const { warnings, watched } = await build(name, root, { symbols: { A } });
        assert.equal(outputOf(root), OUTPUT[A]);
        assert.equal(warnings.filter((warning) => /main\.js:10:1: warning: mind the gap/.test(warning)).length, 1);
        if (watched) assert.ok(watched.includes(path.join(root, 'part.js')));
      });
    }

    test('maps later code to its own line', async () => {
      const root = folderOf({ ...PROJECT, 'main.js': `${PROJECT['main.js']}throw new Error('here');` });
      await build(name, root, {});
      assert.throws(() => run(root, ['node', '--enable-source-maps', 'out/main.js']), /main\.js:12:7/);
    });

    test('fails with the place of a fault', async () => {
      await assert.rejects(
        build(name, folderOf({ 'main.js': '\n// #else' }), {}),
        /main\.js: `#else` has no open `#if`.*\(2:0\)/,
      );
    });

    test('warns of a file with directives that it leaves alone', async () => {
      const root = folderOf({ 'main.js': "import './a.es6';", 'a.es6': PROJECT['only-a.js'] });
      const more = name === 'esbuild' ? { loader: { '.es6': 'js' } } : {};
      assert.match((await build(name, root, {}, more)).warnings.join(), /a\.es6:1:1: warning: .*all its branches ship/);
      assert.doesNotMatch((await build(name, root, { languages: { es6: 'js' } }, more)).warnings.join(), /ship/);
      assert.equal(outputOf(root), '');
    });

    test('follows exclude and nodeModules', async () => {
      const root = folderOf(PROJECT);
      await build(name, root, { exclude: '**/only-a.js', nodeModules: ['zip'] });
      assert.equal(outputOf(root), lines('only a', 'b part <i>"b"</i>'));
    });
  });
}

describe('caches', () => {
  const CACHES = {
    webpack: (root) => ({ cache: { type: 'filesystem', cacheDirectory: path.join(root, 'cache') } }),
    rspack: (root) => ({
      cache: { type: 'persistent', storage: { type: 'filesystem', directory: path.join(root, 'cache') } },
    }),
    rollup: (_, earlier) => ({ cache: earlier?.cache }),
  };

  for (const [name, cacheOf] of Object.entries(CACHES)) {
    test(`${name} follows a change of symbols, and of the environment`, async () => {
      const root = folderOf({
        'main.js': "import './env.js'; console.log(/* #echo A */);",
        'env.js': 'console.log(/* #echo process.env.HASHIF_STAGE */);',
      });
      // Files as young as the cache are not trusted to it.
      for (const file of ['main.js', 'env.js']) fs.utimesSync(path.join(root, file), 1, 1);
      let earlier;
      for (const [A, stage] of [
        [1, 'x'],
        [2, 'x'],
        [2, 'y'],
      ]) {
        process.env.HASHIF_STAGE = stage;
        earlier = await build(name, root, { symbols: { A } }, cacheOf(root, earlier));
        assert.equal(outputOf(root), lines(stage, A));
      }
    });
  }
});

for (const name of ['webpack', 'rspack']) {
  test(`${name} keeps the bytes of assets`, async () => {
    const assets = {
      'a.png': Buffer.from([0x89, 0xff, 0, 0xfe]),
      'a.svg': Buffer.from('\uFEFF<svg>é</svg>', 'utf16le'),
    };
    const root = folderOf({
      ...assets,
      'main.js': "import a from './a.png'; import b from './a.svg'; console.log(a, b);",
    });
    await build(
      name,
      root,
      { include: '**/*' },
      { module: { rules: [{ test: /\.(png|svg)$/, type: 'asset/resource', generator: { filename: '[name][ext]' } }] } },
    );
    for (const [file, bytes] of Object.entries(assets))
      assert.deepEqual(fs.readFileSync(path.join(root, 'out', file)), bytes);
  });
}

test("webpack processes html-webpack-plugin's template and a Vue component", async () => {
  const root = folderOf({
    'main.js': "import App from './App.vue'; console.log(App);",
    'App.vue': lines(
      '<template><!-- #if A --><b>lost</b><!-- #endif --><i>kept</i></template>',
      '<script setup>',
      '// #if A',
      "const n = 'lost';",
      '// #else',
      'const n = 2;',
      '// #endif',
      '</script>',
    ),
    'page.html': '<p><!-- #if A -->lost<!-- #endif --><%= 1 + 1 %></p>',
  });
  const plugins = [
    new (require('html-webpack-plugin'))({ template: 'page.html' }),
    new (require('vue-loader').VueLoaderPlugin)(),
  ];
  await build(
    'webpack',
    root,
    {},
    {
      plugins,
      devtool: false,
      externals: { vue: 'commonjs vue' },
      module: { rules: [{ test: /\.vue$/, loader: 'vue-loader' }] },
    },
  );
  assert.match(fs.readFileSync(path.join(root, 'out/index.html'), 'utf8'), /<p>2<\/p>/);
  assert.match(contentOf(path.join(root, 'out')), /kept/);
  assert.doesNotMatch(contentOf(path.join(root, 'out')), /lost/);
});

test('esbuild processes a stylesheet', async () => {
  const root = folderOf({
    'main.js': "import './a.css';",
    'a.css': '/* #if A */ .lost { top: 0 } /* #endif */ .kept { top: 0 }',
  });
  await build('esbuild', root, {});
  assert.deepEqual(fs.readFileSync(path.join(root, 'out/main.css'), 'utf8').match(/\.(?:lost|kept)/g), ['.kept']);
});
