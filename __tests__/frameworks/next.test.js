const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const {
  attempt,
  contentOf,
  EDITIONS,
  eventually,
  folderOf,
  freePort,
  gated,
  lines,
  markersIn,
  markersOf,
  openPage,
  run,
  start,
} = require('./support');

const rule = (marker) => `.a::after { content: "${marker}" }`;
const PROJECT = {
  ...EDITIONS,
  'package.json': '{}',
  'next.config.mjs': lines(
    "import withHashif from 'babel-plugin-hashif/next';",
    'export default withHashif(async () => ({ productionBrowserSourceMaps: true }), { redact: true });',
  ),
  'app/layout.jsx': lines(
    "import './global.scss';",
    'export default ({ children }) => <html><body>{children}</body></html>;',
  ),
  'app/global.scss': "@use 'parts/theme';",
  'app/parts/_theme.scss': gated('msass', rule, ['//', '']),
  'app/page.jsx': lines(
    "import Client from './Client';",
    gated('mserver', (marker) => `var name = '${marker}';`),
    'export default () => <main><h1>{name}</h1><Client /></main>;',
  ),
  'app/Client.jsx': lines(
    "'use client';",
    "import styles from './a.module.css';",
    gated('mclient', (marker) => `const name = '${marker}';`),
    'export default () => <p className={styles.a}>',
    gated('mclient', () => '{name}', ['{/*', ' */}']),
    '</p>;',
  ),
  'app/a.module.css': lines(
    "@import './b.css';",
    gated('mmodule', (marker) => `.a::before { content: "${marker}" }`),
  ),
  'app/b.css': gated('mimport', (marker) => `.b::after { content: "${marker}" }`),
};

for (const bundler of ['--turbopack', '--webpack']) {
  test(`next build ${bundler} gives one edition after the other, maps and all`, () => {
    const root = folderOf(PROJECT);
    for (const edition of ['pro', 'free']) {
      run(root, ['next', 'build', bundler], { HASHIF_BUILD: edition });
      const built = contentOf(path.join(root, '.next'), /^(?:cache|build|trace)/);
      assert.deepEqual(markersIn(built), markersOf(edition, 'msass mserver mclient mmodule mimport'));
    }
  });

  test(`next dev ${bundler} serves the chosen edition, and follows an edit and the configuration`, async (t) => {
    const root = folderOf(PROJECT);
    const port = await freePort();
    start(t, root, ['next', 'dev', bundler, '-H', '127.0.0.1', '-p', String(port)]);
    const url = `http://127.0.0.1:${port}`;
    await eventually(async () => assert.equal((await fetch(url)).status, 200));
    const { page } = await openPage(t, url);
    assert.deepEqual(await page.locator('h1, p').allTextContents(), ['free-mserver', 'free-mclient']);
    const edit = (name, from, to) => fs.writeFileSync(path.join(root, name), PROJECT[name].replace(from, to));
    const served = (text) =>
      eventually(async () => assert.match(await (await fetch(url)).text(), new RegExp(`<h1>${text}`)));
    edit('app/page.jsx', 'free-mserver', 'edited');
    await served('edited');
    edit('hashif.config.js', "build: 'free'", "build: 'pro'");
    await served('pro-mserver');
  });
}

test('Turbopack is reported where it imports a CSS module by itself', () => {
  const root = folderOf({
    ...PROJECT,
    'app/a.module.css': "@import './b.module.css';",
    'app/b.module.css': PROJECT['app/b.css'],
  });
  assert.match(attempt(root, ['next', 'build']).output, /b\.module\.css:1:1: warning: .*Turbopack imports it/);
});

test('the configuration is found in a folder with parentheses, when Next is started from another', () => {
  const root = folderOf({
    'shop (old)/hashif.config.js': EDITIONS['hashif.config.js'].replace("build: 'free'", "build: 'pro'"),
    'shop (old)/next.config.mjs': "import withHashif from 'babel-plugin-hashif/next'; export default withHashif();",
  });
  const { output } = attempt(root, ['node', 'shop (old)/next.config.mjs']);
  assert.equal(output, 'hashif: This is the build `pro`.\n');
});
