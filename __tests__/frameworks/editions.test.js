const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders } = require('../support/folder');
const { attempt, BIN, contentOf, folderOf, openPage, ROOT, run } = require('./support');

const PRO_CODE = ['Notes Pro', 'Licensed copy', 'Quarterly figures', 'Reports'];

const outside = folders(after);

function copyOfExample(root = folderOf()) {
  fs.cpSync(path.join(ROOT, 'examples/editions'), root, {
    recursive: true,
    filter: (file) => !/(?:node_modules|dist|\.next)$/.test(file),
  });
  return root;
}

for (const bundler of ['webpack', 'vite', 'next']) {
  // One folder for both editions, so that the second build meets the first one's cache.
  const root = copyOfExample();
  const outDir = path.join(root, 'dist', bundler);

  const audit = (build) => attempt(root, ['node', BIN, 'audit', outDir, '--src', 'src', '--build', build]);

  async function open(t, HASHIF_BUILD, DEBUG) {
    run(root, ['npm', 'run', bundler], { HASHIF_BUILD, DEBUG, NODE_ENV: 'production' });
    const server = await (
      await import('vite')
    ).preview({ root, configFile: false, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
    t.after(() => server.close());
    const opened = await openPage(t, server.resolvedUrls.local[0]);
    await opened.page.getByText('Your notes').waitFor();
    await opened.page.waitForLoadState('networkidle');
    return {
      ...opened,
      built: contentOf(outDir),
      shown: await opened.page.locator('h1, button, footer').allTextContents(),
    };
  }

  test(`${bundler}: the pro edition has its route, heading and wrapper`, async (t) => {
    const { page, logs, built, shown } = await open(t, 'pro', '1');
    assert.deepEqual(shown, ['Notes Pro', 'Notes', 'Reports', 'Licensed copy']);
    await page.getByText('Reports').click();
    await page.getByText('Quarterly figures').waitFor();
    assert.ok(logs.includes('debug: showing Reports'));
    assert.deepEqual(
      PRO_CODE.filter((text) => built.includes(text)),
      PRO_CODE,
    );
    assert.match(
      audit('free').output,
      /App\.tsx:\d+:\d+: error: This build removes the code under `#if PRO`, but "Notes Pro" is in/,
    );
  });

  test(`${bundler}: the free edition has no pro code in any chunk`, async (t) => {
    const { built, shown } = await open(t, '', '');
    assert.deepEqual(shown, ['Notes Free', 'Notes']);
    assert.deepEqual(
      [...PRO_CODE, 'debug: showing'].filter((text) => built.includes(text)),
      [],
    );
    if (bundler === 'webpack')
      assert.ok(fs.readdirSync(path.join(root, 'node_modules/.cache/babel-loader')).length > 0);
    const { status, output } = audit('free');
    assert.deepEqual([status, output.slice(0, 8)], [0, 'No leaks']);
  });
}

test("the example's own test builds the free edition in a copy, and proves it", () => {
  // Outside this repository, all of which `hashif run` would copy.
  const root = copyOfExample(outside());
  const packages = path.join(root, 'node_modules');
  fs.mkdirSync(path.join(packages, '.bin'), { recursive: true });
  fs.writeFileSync(path.join(packages, '.bin/hashif'), `#!/bin/sh\nexec node "${BIN}" "$@"`, { mode: 0o755 });
  fs.symlinkSync(ROOT, path.join(packages, 'babel-plugin-hashif'));
  for (const name of ['@types', 'next', 'react', 'react-dom', 'typescript', 'vite'])
    fs.symlinkSync(path.join(__dirname, 'node_modules', name), path.join(packages, name));
  const env = { NODE_ENV: 'production', HASHIF_CACHE_DIR: outside() };
  assert.match(run(root, ['npm', 'test'], env), /No faults[^]*\nNo leaks in .* 0 unverified/);
  run(root, ['npm', 'run', 'build:pro'], env);
  assert.match(contentOf(path.join(root, 'dist')), /Quarterly figures/);
});

test("check --types takes the place of Next's type check, which refuses a name in two branches", () => {
  const root = copyOfExample();
  const limit = ['// #if PRO', 'export const limit = 1000;', '// #else', 'export const limit = 10;', '// #endif'];
  fs.writeFileSync(path.join(root, 'src/limit.ts'), limit.join('\n'));
  assert.match(attempt(root, ['next', 'build']).output, /Cannot redeclare/);
  const config = path.join(root, 'next.config.mjs');
  fs.writeFileSync(
    config,
    fs.readFileSync(config, 'utf8').replace('({', '({ typescript: { ignoreBuildErrors: true },'),
  );
  assert.equal(attempt(root, ['next', 'build']).status, 0);
  assert.match(run(root, ['node', BIN, 'check', '--types']), /^No faults in .* the types of 2 builds/);
});
