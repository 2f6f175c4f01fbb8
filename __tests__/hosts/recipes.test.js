const assert = require('node:assert/strict');
const { test } = require('node:test');
const { attempt, EDITIONS, folderOf, gated, markersIn, recipe, run } = require('./support');

const SOURCE = gated('mname', (marker) => `const name = '${marker}';`);

test('Jest tests both editions in one run', () => {
  const root = folderOf({
    ...EDITIONS,
    ...recipe('jest.config.js'),
    'package.json': '{}',
    '.babelrc': '{ "plugins": ["hashif"] }',
    'a.test.js': `${SOURCE}test('name', () => expect(name).toBe('pro-mname'));`,
  });
  const { output } = attempt(root, ['jest', 'a.test']);
  assert.deepEqual(output.match(/(?:PASS|FAIL) \w+/g).sort(), ['FAIL free', 'PASS pro']);
});

test('webpack builds both editions in one run', () => {
  const root = folderOf({ ...EDITIONS, ...recipe('webpack.config.js'), 'src/index.js': `${SOURCE}console.log(name);` });
  const { output } = attempt(root, ['webpack']);
  for (const build of ['free', 'pro']) {
    assert.deepEqual(markersIn(run(root, ['node', `dist/${build}/main.js`])), [`${build}-mname`]);
    assert.equal(output.split(`This is the build \`${build}\``).length, 2);
  }
});
