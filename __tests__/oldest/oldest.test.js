const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { bundlersOf } = require('../support/bundlers');
const projects = require('../support/projects');
const { devDependencies } = require('./package.json');

const { EDITIONS, gated, lines, markersIn, markersOf, ROOT } = projects;
const support = projects.projectsIn(__dirname);
const { build, BUNDLERS, outputOf } = bundlersOf(support, (name) => import(name));

const PROJECT = {
  ...EDITIONS,
  'main.js': lines(
    "import './a.js';",
    gated('mmain', (marker) => `const name = '${marker}';`),
    'console.log(name);',
  ),
  'a.js': gated('mother', (marker) => `console.log('${marker}');`),
};

for (const name of Object.keys(BUNDLERS)) {
  const version = devDependencies[name === 'rspack' ? '@rspack/core' : name];
  test(`${name} ${version} builds both editions, and is the oldest that the docs name`, async () => {
    for (const edition of ['free', 'pro']) {
      const root = support.folderOf(PROJECT);
      const { warnings } = await build(name, root, { root, build: edition });
      // esbuild also reads the tsconfig.json of this repository, whose target it is too old for.
      assert.deepEqual(
        warnings.filter((text) => !text.includes('ES2023')),
        [],
      );
      assert.deepEqual(markersIn(outputOf(root)), markersOf(edition, 'mmain mother'));
    }
    const page = fs.readFileSync(path.join(ROOT, 'docs/hosts.md'), 'utf8');
    assert.match(page, new RegExp(`\\b${name} ${version.replace(/\.0$/, '')}\\b`, 'i'));
  });
}

test('Vite 5 says that a Sass partial is out of reach, by a relative path and by an alias', async () => {
  for (const request of ['./part', '@/part']) {
    const root = support.folderOf({
      ...EDITIONS,
      'main.js': "import './a.scss';",
      'a.scss': `@use '${request}';`,
      '_part.scss': gated('mpart', (marker) => `.${marker} { top: 0 }`),
    });
    const { warnings } = await build('vite', root, {}, { resolve: { alias: { '@': root } } });
    assert.match(warnings.join(), /_part\.scss:\d:1: warning: .*Sass.*hashif run/);
  }
});

test('Vite 4 and webpack 4 get a message', async () => {
  const older = bundlersOf(support, (name) => import(`${name}-4`));
  const root = support.folderOf(PROJECT);
  await assert.rejects(older.build('vite', root, {}), /needs Vite 5 or later.*hashif run/);
  await assert.rejects(older.build('webpack', root, {}), /needs webpack 5\.61 or later.*hashif run/);
});
