const assert = require('node:assert/strict');
const { test } = require('node:test');

/** Node's hooks differ from version to version, so these tests run on two. */
function testRegister({ attempt, EDITIONS, folderOf, gated, lines, markersIn, markersOf, run }) {
  const [OURS, TSX] = ['babel-plugin-hashif/register', 'tsx'].map((name) => ['--import', name]);
  const prints = (name, type = '') =>
    lines(
      gated(name, (marker) => `const name${type} = '${marker}';`),
      'console.log(name);',
    );
  const root = folderOf({
    ...EDITIONS,
    'package.json': '{}',
    'a.mjs': lines("import './b.cjs';", prints('mmodule')),
    'b.cjs': lines("require('./c.js');", prints('mcommon')),
    'c.js': prints('mrequired'),
    'a.mts': lines("import './b.cts';", "import './e.ts';", prints('mmodule', ': string')),
    'b.cts': lines("require('./c');", prints('mcommon', ': string')),
    'e.ts': "require('./d');",
    'd.ts': prints('mtyped', ': string'),
    'quiet.mts': gated('mquiet', (marker) => `console.log('${marker}');`),
    'throws.cjs': lines(prints('mname'), "throw new Error('here');"),
  });

  test(`/register on Node ${process.versions.node}: ES modules and CommonJS`, () => {
    assert.deepEqual(markersIn(run(root, ['node', ...OURS, 'a.mjs'])), markersOf('free', 'mmodule mcommon mrequired'));
    assert.deepEqual(
      markersIn(run(root, ['node', ...OURS, 'b.cjs'], { HASHIF_BUILD: 'pro' })),
      markersOf('pro', 'mcommon mrequired'),
    );
    assert.match(attempt(root, ['node', '--enable-source-maps', ...OURS, 'throws.cjs']).output, /throws\.cjs:9:7/);
  });

  test(`/register on Node ${process.versions.node}: a module whose kind Node must guess, and one that is required`, () => {
    const guessed = folderOf({
      ...EDITIONS,
      'package.json': '{}',
      'a.js': `${prints('mguessed')}export {};`,
      'b.cjs': "require('./c.mjs');",
      'c.mjs': "import './d.mjs';",
      'd.mjs': gated('mdeep', (marker) => `console.log('${marker}');`),
    });
    assert.deepEqual(markersIn(run(guessed, ['node', ...OURS, 'a.js'])), ['free-mguessed']);
    const { output } = attempt(guessed, ['node', ...OURS, 'b.cjs']);
    if (require('node:module').registerHooks) assert.deepEqual(markersIn(output), ['free-mdeep']);
    else assert.match(output, /d\.mjs:2:1: warning: .*`require`d ES module.*hashif run/);
  });

  test(`/register on Node ${process.versions.node}: before tsx, and refused after it`, () => {
    assert.deepEqual(
      markersIn(run(root, ['node', ...OURS, ...TSX, 'a.mts'])),
      markersOf('free', 'mmodule mcommon mrequired mtyped'),
    );
    const { status, output } = attempt(root, ['node', ...TSX, ...OURS, 'quiet.mts']);
    assert.deepEqual([status, /Import babel-plugin-hashif\/register before it/.test(output)], [1, true]);
  });
}

module.exports = { testRegister };
