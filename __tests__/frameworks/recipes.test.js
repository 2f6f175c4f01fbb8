const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders, writeFiles } = require('../support/folder');
const { attempt, BIN, EDITIONS, folderOf, gated, markersIn, recipe, run } = require('./support');

const SOURCE = gated('mname', (marker) => `const name = '${marker}';`);

test('Vitest tests both editions in one run, though the root has the plugin too', () => {
  const root = folderOf({
    ...EDITIONS,
    ...recipe('vitest.config.mjs'),
    'a.test.js': `import { expect, test } from 'vitest';\n${SOURCE}test('name', () => expect(name).toBe('pro-mname'));`,
  });
  const { output } = attempt(root, ['vitest', 'run', '--reporter=verbose'], { NO_COLOR: '1' });
  assert.deepEqual(output.match(/[✓×] \|\w+/g).sort(), ['× |free', '✓ |pro']);
});

test('Turborepo gives no other edition from its cache', () => {
  const root = folders(after)({
    ...EDITIONS,
    ...recipe('turbo.json'),
    '.gitignore': 'dist\n.turbo\n',
    'package.json': '{ "name": "root", "packageManager": "npm@10.0.0", "workspaces": ["app"] }',
    'package-lock.json': '{ "lockfileVersion": 3, "packages": {} }',
    'app/package.json': JSON.stringify({ name: 'app', scripts: { build: `node ${BIN} src --out-dir dist` } }),
    'app/src/a.js': SOURCE,
  });
  run(root, ['git', 'init', '--quiet']);
  const build = (env) => {
    const isCached = /cache hit/.test(run(root, ['turbo', 'run', 'build'], env));
    return [...markersIn(fs.readFileSync(path.join(root, 'app/dist/a.js'), 'utf8')), isCached];
  };
  assert.deepEqual(build({ HASHIF_BUILD: 'pro' }), ['pro-mname', false]);
  assert.deepEqual(build(), ['free-mname', false]);
  assert.deepEqual(build({ HASHIF_BUILD: 'pro' }), ['pro-mname', true]);
  writeFiles(root, { 'hashif.config.js': EDITIONS['hashif.config.js'].replace("build: 'free'", "build: 'pro'") });
  assert.deepEqual(build(), ['pro-mname', false]);
});
