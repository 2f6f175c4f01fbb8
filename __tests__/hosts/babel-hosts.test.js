const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { folderOf, lines, run } = require('./support');

const SOURCE = lines(
  '// #if A',
  "const name = 'lost';",
  '// #else',
  "const name = 'kept';",
  '// #endif',
  'module.exports = name;',
);
const babelrc = (more) => JSON.stringify({ plugins: [['hashif', { symbols: { A: false } }]], ...more });

test('@babel/cli with a .babelrc', () => {
  const root = folderOf({ 'package.json': '{}', '.babelrc': babelrc(), 'a.js': SOURCE });
  assert.equal(run(root, ['babel', 'a.js']).trim(), "const name = 'kept';\nmodule.exports = name;");
});

test('Jest counts no removed code in its coverage', () => {
  const root = folderOf({
    'package.json': '{ "jest": { "testMatch": ["**/*.test.js"] } }',
    '.babelrc': babelrc(),
    'a.js': lines(SOURCE, '// #if A', 'function unused() { return 1; }', '// #endif'),
    'a.test.js': "test('name', () => expect(require('./a')).toBe('kept'));",
  });
  run(root, ['jest', '--coverage', '--coverageReporters=json-summary', '--no-cache']);
  const { statements, functions } = JSON.parse(
    fs.readFileSync(path.join(root, 'coverage/coverage-summary.json')),
  ).total;
  assert.deepEqual([statements.total, statements.pct, functions.total], [2, 100, 0]);
});

test("Metro's transformer, with Babel's parser and with Hermes", () => {
  const root = folderOf({
    'package.json': '{}',
    '.babelrc': babelrc({ presets: ['module:@react-native/babel-preset'] }),
  });
  const transform = (name, src, options) => {
    const filename = path.join(root, name);
    const { ast } = require('@react-native/metro-babel-transformer').transform({
      filename,
      src,
      options: { projectRoot: root, dev: false, platform: 'ios', ...options },
    });
    return require('@babel/core').transformFromAstSync(ast, '', { configFile: false, babelrc: false }).code;
  };
  const pruned = lines(
    '// #if A',
    "use('lost');",
    '// #else',
    "use('kept');",
    '// #endif',
    'x = <p>',
    '{/* #if A */}',
    '<Lost />',
    '{/* #endif */}',
    '</p>;',
  );

  for (const code of [
    transform('a.tsx', SOURCE),
    transform('a.js', SOURCE),
    transform('b.js', `// @flow\n${pruned}`),
    transform('c.js', pruned, { hermesParser: true }),
  ]) {
    assert.match(code, /kept/);
    assert.doesNotMatch(code, /lost|#if/i);
  }
});

test("babel-loader's cacheDirectory follows a change of symbols in .babelrc", () => {
  const rule = { test: /\.js$/, loader: 'babel-loader', options: { cacheDirectory: 'cache' } };
  const root = folderOf({
    'package.json': '{}',
    'webpack.config.js': `module.exports = ${require('node:util').inspect({ mode: 'none', entry: './a.js', module: { rules: [rule] } }, { depth: null })};`,
    'a.js': 'console.log(/* #echo A */);',
  });
  for (const A of [1, 2, 1]) {
    fs.writeFileSync(path.join(root, '.babelrc'), JSON.stringify({ plugins: [['hashif', { symbols: { A } }]] }));
    run(root, ['webpack']);
    assert.equal(run(root, ['node', 'dist/main.js']), `${A}\n`);
  }
  assert.equal(fs.readdirSync(path.join(root, 'cache')).length, 2);
});
