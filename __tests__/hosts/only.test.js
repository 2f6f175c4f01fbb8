const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { build, BUNDLERS, outputOf } = require('./bundlers');
const { folderOf, lines } = require('./support');

const CONFIG = {
  'hashif.config.json': JSON.stringify({
    builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } },
    only: { pro: 'PRO', '**/*.pro.png': 'PRO' },
  }),
};
const PICTURE = Buffer.alloc(5000);
const refusal = (file) => new RegExp(`${file}.*not part of the build \`free\`.*where \`PRO\` is true`);

/** What each needs to take a picture at all. */
const FOR_PICTURES = {
  webpack: { module: { rules: [{ test: /\.png$/, type: 'asset/resource' }] } },
  rspack: { module: { rules: [{ test: /\.png$/, type: 'asset/resource' }] } },
  esbuild: { loader: { '.png': 'file' } },
};

for (const name of Object.keys(BUNDLERS)) {
  describe(`\`only\` in ${name}`, () => {
    const files = { ...CONFIG, 'pro/a.js': 'console.log("pro");', 'logo.pro.png': PICTURE };

    test('lets a module in where its import is guarded, and refuses it where not', async () => {
      const guarded = folderOf({
        ...files,
        'main.js': lines('// #if PRO', "import './pro/a.js';", '// #endif', 'console.log(1);'),
      });
      for (const [edition, printed] of Object.entries({ pro: 'pro\n1\n', free: '1\n' })) {
        await build(name, guarded, { root: guarded, build: edition });
        assert.equal(outputOf(guarded), printed);
      }
      const root = folderOf({ ...files, 'main.js': "import './pro/a.js';" });
      await assert.rejects(build(name, root, { root, build: 'free' }), refusal('pro/a\\.js'));
    });

    test('refuses a picture', async () => {
      const root = folderOf({ ...files, 'main.js': "import logo from './logo.pro.png'; console.log(logo);" });
      await assert.rejects(build(name, root, { root, build: 'free' }, FOR_PICTURES[name]), refusal('logo\\.pro\\.png'));
    });
  });
}

test('Vite refuses a picture that a stylesheet points at, and warns of one in its public folder', async () => {
  const page = { ...CONFIG, 'index.html': '<link rel="stylesheet" href="./a.css">' };
  const asPage = { build: { outDir: 'out' } };
  const styled = folderOf({ ...page, 'a.css': 'p { background: url(./logo.pro.png) }', 'logo.pro.png': PICTURE });
  await assert.rejects(build('vite', styled, { build: 'free' }, asPage), refusal('logo\\.pro\\.png'));

  const root = folderOf({ ...page, 'a.css': '', 'public/logo.pro.png': PICTURE });
  assert.match(
    (await build('vite', root, { build: 'free' }, asPage)).warnings.join(),
    /logo\.pro\.png.*but it ships.*hashif run/,
  );
  assert.deepEqual((await build('vite', root, { build: 'pro' }, asPage)).warnings, []);
});
