const assert = require('node:assert/strict');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders } = require('../support/folder');
const { lines, ROOT, run } = require('./support');

// Outside the checkout, so that nothing is found by accident.
const folderOf = folders(after);
const packs = folderOf();
run(ROOT, ['npm', 'pack', '--ignore-scripts', '--pack-destination', packs]);
const { name, version, exports: entries } = require(path.join(ROOT, 'package.json'));
const tarball = path.join(packs, `${name}-${version}.tgz`);

test('publint and @arethetypeswrong/cli pass on the tarball', () => {
  assert.match(run(packs, ['publint', 'run', tarball, '--strict']), /All good|Suggestions/);
  assert.match(run(packs, ['attw', tarball]), /No problems found/);
});

const specifiers = Object.keys(entries)
  .filter((entry) => !entry.endsWith('.json'))
  .map((entry) => path.posix.join(name, entry));

for (const [way, source] of [
  ['the tarball', tarball],
  ['a git URL', `git+file://${ROOT}`],
]) {
  test(`installed from ${way}, it works by name, by require, by import and with types`, () => {
    const root = folderOf({
      'package.json': '{}',
      '.babelrc': '{ "plugins": [["hashif", { "symbols": { "A": true } }]] }',
      'a.js': lines('// #if A', 'const n = 1;', '// #else', 'const n = 2;', '// #endif'),
      'load.mjs': lines(
        "import { createRequire } from 'node:module';",
        `import { check, preprocess } from '${name}/api';`,
        `import hashif, { configs } from '${name}/eslint';`,
        "if (!hashif.configs.recommended.processor || configs !== hashif.configs) throw new Error('eslint');",
        `for (const specifier of ${JSON.stringify(specifiers.filter((specifier) => !/\/(?:api|config|eslint|register)$/.test(specifier)))}) {`,
        '  const { default: imported } = await import(specifier);',
        "  if (typeof imported !== 'function' || imported !== createRequire(import.meta.url)(specifier)) throw new Error(specifier);",
        '}',
        'console.log(typeof check, typeof preprocess);',
      ),
      'types.mts': lines(
        `import type { Options } from '${name}';`,
        `import { preprocess } from '${name}/api';`,
        `import vite from '${name}/vite';`,
        `import { defineConfig } from '${name}/config';`,
        "defineConfig({ builds: { a: { symbols: { A: 1 }, entry: 'a.js' } } });",
        '// @ts-expect-error: a build has no builds',
        'defineConfig({ builds: { a: { builds: {} } } });',
        'const options: Options = { symbols: { A: 1 } };',
        "vite({ ...options, include: '**/*.js' });",
        '// @ts-expect-error: no such output',
        "preprocess('', { output: 'none' });",
      ),
    });
    run(root, ['npm', 'install', '--prefer-offline', source, '@babel/core@7']);
    assert.equal(run(root, ['node', '-p', "require('@babel/core').transformFileSync('a.js').code"]), 'const n = 1;\n');
    assert.equal(run(root, ['node', 'load.mjs']), 'function function\n');
    assert.equal(run(root, [path.join(root, 'node_modules/.bin/hashif'), 'a.js']), 'const n = 2;\n');
    run(root, [path.join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'node16', 'types.mts']);
  });
}

test('it installs beside TypeScript 4, and brings no Babel along', () => {
  const root = folderOf({
    'package.json': '{}',
    'hashif.config.ts': lines(
      `import { defineConfig } from '${name}/config';`,
      'export default defineConfig({ symbols: { A: true as boolean } });',
    ),
    'a.js': 'f(/* #echo A */);',
  });
  run(root, ['npm', 'install', '--prefer-offline', 'typescript@4.9', tarball]);
  const has = (file) => require('node:fs').existsSync(path.join(root, 'node_modules', file));
  assert.deepEqual([has('@babel/core'), has(`${name}/schema.json`)], [false, true]);
  assert.equal(run(root, [path.join(root, 'node_modules/.bin/hashif'), 'a.js']), 'f(true);');
});
