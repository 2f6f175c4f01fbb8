const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { openPage } = require('./browser');
const { contentOf, folderOf, ROOT, run } = require('./support');

const PRO_CODE = ['Notes Pro', 'Licensed copy', 'Quarterly figures', 'Reports'];

for (const bundler of ['webpack', 'vite']) {
  // One folder for both editions, so that the second build meets the first one's babel-loader cache.
  const root = folderOf();
  fs.cpSync(path.join(ROOT, 'examples/editions'), root, {
    recursive: true,
    filter: (file) => !/(?:node_modules|dist)$/.test(file),
  });

  async function open(t, EDITION, DEBUG) {
    run(root, ['npm', 'run', bundler], { EDITION, DEBUG });
    const outDir = path.join(root, 'dist', bundler, EDITION);
    const server = await (
      await import('vite')
    ).preview({ root, configFile: false, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
    t.after(() => server.close());
    const opened = await openPage(t, server.resolvedUrls.local[0]);
    await opened.page.getByText('Your notes').waitFor();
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
  });

  test(`${bundler}: the free edition has no pro code in any chunk`, async (t) => {
    const { built, shown } = await open(t, 'free', '');
    assert.deepEqual(shown, ['Notes Free', 'Notes']);
    assert.deepEqual(
      [...PRO_CODE, 'debug: showing'].filter((text) => built.includes(text)),
      [],
    );
    if (bundler === 'webpack')
      assert.ok(fs.readdirSync(path.join(root, 'node_modules/.cache/babel-loader')).length > 0);
  });
}

test('the token has its faucet on the development network only', () => {
  const hashif = (...words) =>
    run(path.join(ROOT, 'examples/token'), ['node', path.join(ROOT, 'dist/hosts/cli/bin.js'), 'Token.sol', ...words]);
  const abiOf = (network) => {
    const input = {
      language: 'Solidity',
      sources: { 'Token.sol': { content: hashif('--config', `${network}.json`) } },
      settings: { outputSelection: { '*': { '*': ['abi'] } } },
    };
    const { contracts, errors } = JSON.parse(require('solc').compile(JSON.stringify(input)));
    assert.equal(errors, undefined);
    return contracts['Token.sol'].Token.abi.map(({ name }) => name).filter((name) => /faucet|FEE/.test(name));
  };
  assert.deepEqual(abiOf('dev'), ['FEE_BASIC', 'faucet']);
  assert.deepEqual(abiOf('mainnet'), ['FEE_BASIC', 'FEE_BULK']);
  assert.throws(() => hashif('-D', 'NETWORK=test'), /NETWORK must be "dev" or "mainnet"/);
});
