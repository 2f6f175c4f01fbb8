const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { build } = require('./bundlers');
const { contentOf, EDITIONS, entry, folderOf, gated, lines, markersIn, markersOf } = require('./support');

const sheet = (name) => gated(name, (marker) => `.${name}::after { content: "${marker}" }`);
const PROJECT = {
  ...EDITIONS,
  'package.json': '{}',
  'postcss.config.js':
    "module.exports = { plugins: [{ postcssPlugin: 'own', Declaration: { own: (node) => void (node.prop = 'seen-by-own-plugin') } }] };",
  'main.js': lines(
    "import './a.css';",
    "import './a.scss';",
    "import './a.less';",
    "import * as names from './a.module.css';",
    'console.log(names);',
  ),
  'a.css': lines("@import './deep/b.css';", 'p { own: 1 }'),
  'deep/b.css': lines(
    '/* #if PRO */',
    "@import './missing.css';",
    '/* #endif */',
    "@import './c.css';",
    sheet('mimport'),
  ),
  'deep/c.css': sheet('mnested'),
  'a.module.css': ".a { composes: mcomposed from './b.module.css' }",
  'b.module.css': gated('mcomposed', (marker) => `.mcomposed { content: "${marker}" }`),
  'a.scss': lines("@use 'deep';", "@use '@alias/d';", "@use 'own:e';", "@use 'f';"),
  'deep/_index.scss': lines("@use 'part';", sheet('mindex')),
  'deep/_part.scss': gated('mpartial', (marker) => `.p { content: "${marker}" }`, ['//', '']),
  'aliased/_d.scss': sheet('malias'),
  'aliased/_e.scss': sheet('mimporter'),
  'paths/f.scss': sheet('mpath'),
  'a.less': "@import './deep/b.less';",
  'deep/b.less': sheet('mless'),
};
const NAMES = 'mimport mnested mcomposed mindex mpartial malias mimporter mpath mless';

const sassOptions = (root) => ({
  loadPaths: [path.join(root, 'paths')],
  importers: [
    { findFileUrl: (url) => (url.startsWith('own:') ? pathToFileURL(path.join(root, 'aliased', url.slice(4))) : null) },
  ],
});
const alias = (root) => ({ '@alias': path.join(root, 'aliased') });

function assertFree(root) {
  const built = contentOf(path.join(root, 'out'), /\.map$/);
  assert.deepEqual(markersIn(built), markersOf('free', NAMES));
  assert.match(built, /seen-by-own-plugin/);
}

test('Vite reaches @import, composes, Sass and Less', async () => {
  const root = folderOf(PROJECT);
  const { warnings } = await build(
    'vite',
    root,
    {},
    { resolve: { alias: alias(root) }, css: { preprocessorOptions: { scss: sassOptions(root) } } },
  );
  assertFree(root);
  assert.deepEqual(warnings, []);
});

for (const name of ['webpack', 'rspack']) {
  for (const [implementation, api, inlines] of [
    ['sass', 'modern', false],
    ['sass-embedded', 'modern-compiler', true],
  ]) {
    test(`${name} reaches @import, composes, Less and ${implementation}${inlines ? ', with postcss-import' : ''}`, async () => {
      const root = folderOf(PROJECT);
      const postcss = {
        loader: 'postcss-loader',
        options: { postcssOptions: { plugins: inlines ? ['postcss-import'] : [] } },
      };
      const rules = [
        { test: /\.css$/, use: ['css-loader', postcss] },
        {
          test: /\.scss$/,
          use: [
            'css-loader',
            { loader: 'sass-loader', options: { implementation, api, sassOptions: sassOptions(root) } },
          ],
        },
        { test: /\.less$/, use: ['css-loader', 'less-loader'] },
      ].map((rule) => ({ ...rule, type: 'javascript/auto' }));
      await build(name, root, {}, { devtool: false, resolve: { alias: alias(root) }, module: { rules } });
      assertFree(root);
    });
  }
}

test('a fault in an imported stylesheet stops the build', async () => {
  const root = folderOf({ 'main.js': "import './a.css';", 'a.css': "@import './b.css';", 'b.css': '/* #if A */ a {}' });
  await assert.rejects(build('vite', root, {}), /b\.css: `#if` is never closed/);
});

test('an import that cannot be reached is reported, with the route that works', async () => {
  const root = folderOf({
    ...EDITIONS,
    'main.js': "import './a.styl';",
    'a.styl': "@import './b'",
    'b.styl': sheet('mstylus'),
  });
  assert.match(
    (await build('vite', root, {})).warnings.join(),
    /b\.styl:1:1: warning: .*Stylus imports it.*hashif run/,
  );
});

test('each file of an import that lists several is reported, and none that only a comment names', () => {
  const root = folderOf({
    ...EDITIONS,
    'a.scss': "@import './b', './c'; // @import './d';",
    'b.scss': sheet('mfirst'),
    'c.scss': sheet('msecond'),
    'd.scss': sheet('mcomment'),
  });
  const warnings = [];
  const context = { warn: (message) => warnings.push(message) };
  const { transform } = entry('rollup')({ root });
  const id = path.join(root, 'a.scss');
  transform.handler.call(context, fs.readFileSync(id, 'utf8'), id);
  assert.deepEqual(
    warnings.map((warning) => /\w+\.scss(?=:1:1: warning)/.exec(warning)?.[0]),
    ['b.scss', 'c.scss'],
  );
});
