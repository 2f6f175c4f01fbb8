const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { writeFiles } = require('../support/folder');
const { attempt, EDITIONS, folderOf, gated, lines, markersIn, run, start, eventually } = require('./support');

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

describe('no other edition comes out of the cache', () => {
  const PROJECT = {
    ...EDITIONS,
    'package.json': '{ "jest": { "cacheDirectory": "cache", "testMatch": ["**/*.test.js"] } }',
    '.babelrc': '{ "plugins": ["hashif"] }',
    'a.js': gated('mname', (marker) => `console.log('${marker}');`),
    'a.test.js': "test('name', () => void require('./a'));",
    'webpack.config.js': lines(
      "const rules = [{ test: /\\.js$/, loader: 'babel-loader', options: { cacheDirectory: 'cache' } }];",
      "module.exports = { mode: 'none', entry: './a.js', module: { rules } };",
    ),
    'metro.config.js': lines(
      "const { loadConfig } = require('babel-plugin-hashif/api');",
      "const { FileStore } = require('metro-cache');",
      'module.exports = {',
      '  cacheVersion: JSON.stringify(loadConfig()),',
      "  cacheStores: [new FileStore({ root: 'cache' })],",
      `  watchFolders: [__dirname, ${JSON.stringify(path.join(__dirname, 'node_modules/metro-runtime'))}],`,
      '  resolver: { useWatchman: false, blockList: /^$/ },',
      '  maxWorkers: 1,',
      '};',
    ),
  };
  const KEY = "version: require('babel-plugin-hashif/api').cacheKey()";
  const withFileCache = (line) => ({
    'webpack.config.js': PROJECT['webpack.config.js'].replace(
      'entry:',
      `cache: { type: 'filesystem', cacheDirectory: __dirname + '/files', ${line} }, entry:`,
    ),
  });
  const HOSTS = {
    'babel-loader': (root, env) => run(root, ['webpack'], env) && run(root, ['node', 'dist/main.js']),
    'webpack’s file cache over babel-loader': (root, env) =>
      HOSTS['babel-loader'](writeFiles(root, withFileCache('')), env),
    'the same with the line that the docs show': (root, env) =>
      HOSTS['babel-loader'](writeFiles(root, withFileCache(KEY)), env),
    '@babel/register': (root, env) =>
      run(root, ['node', '-r', '@babel/register', '-e', "require('./a')"], {
        ...env,
        BABEL_CACHE_PATH: path.join(root, 'cache.json'),
      }),
    Jest: (root, env) => run(root, ['jest'], env),
    Metro: (root, env) =>
      run(root, ['metro', 'build', 'a.js', '--out', 'out.js'], env) &&
      fs.readFileSync(path.join(root, 'out.js'), 'utf8'),
  };

  for (const [name, build] of Object.entries(HOSTS)) {
    test(`of ${name}, after a change of HASHIF_BUILD, of the file or of .env`, () => {
      const root = folderOf(PROJECT);
      const edition = (files, env) => markersIn(build(writeFiles(root, files), env)).join();
      assert.equal(edition({}, { HASHIF_BUILD: 'pro' }), 'pro-mname');
      assert.equal(edition({}), 'free-mname');
      assert.equal(
        edition({ 'hashif.config.js': "export default { env: ['PRO'], envFiles: true };", '.env': 'PRO=1' }),
        'pro-mname',
      );
      assert.equal(edition({ '.env.local': 'PRO=0' }), 'free-mname');
    });
  }

  test('of webpack’s file cache, which is reused only with that line, and says so without it', () => {
    const warmRunWith = (line) => {
      const root = folderOf({ ...PROJECT, ...withFileCache(line) });
      // webpack does not trust a file that was made while it ran, as the stamp is in the first run.
      run(root, ['webpack']);
      run(root, ['webpack']);
      return attempt(root, ['webpack']).output;
    };
    assert.match(warmRunWith(''), /a\.js.*\[built\][^]*cache\.version/);
    assert.doesNotMatch(warmRunWith(KEY), /hashif|\[built\]/);
  });

  test('of Metro, after a change of a variable that `env` lets in', () => {
    const root = folderOf({ ...PROJECT, 'hashif.config.js': "export default { env: ['PRO'] };" });
    assert.deepEqual(markersIn(HOSTS.Metro(root, { PRO: '1' })), ['pro-mname']);
    assert.deepEqual(markersIn(HOSTS.Metro(root, { PRO: '0' })), ['free-mname']);
  });

  test('of babel-loader in one process that builds both editions, with the line that the docs show', () => {
    const script = lines(
      "const { cacheKey } = require('babel-plugin-hashif/api');",
      "const webpack = require('node:util').promisify(require('webpack'));",
      "(async () => { for (const build of ['pro', 'free']) {",
      '  process.env.HASHIF_BUILD = build;',
      "  const rules = [{ loader: 'babel-loader', options: { cacheDirectory: 'cache', cacheIdentifier: cacheKey() } }];",
      "  await webpack({ mode: 'none', entry: './a.js', module: { rules } });",
      '} })();',
    );
    const root = folderOf({ ...PROJECT, 'both.js': script });
    run(root, ['node', 'both.js']);
    assert.deepEqual(markersIn(run(root, ['node', 'dist/main.js'])), ['free-mname']);
  });

  test('of Jest for a configuration below its folder, which is warned of, by the way that the warning names', () => {
    const { 'hashif.config.js': config, '.babelrc': babelrc, ...rest } = PROJECT;
    const root = folderOf({
      ...rest,
      'sub/hashif.config.js': config,
      '.babelrc': babelrc.replace('"hashif"', '["hashif", { "config": "sub/hashif.config.js" }]'),
    });
    assert.match(attempt(root, ['jest']).output, /Jest's cache will not notice.*loadConfig/);
    const options = "{ ...require('babel-plugin-hashif/api').loadConfig({ cwd: 'sub' }), config: false }";
    writeFiles(root, {
      '.babelrc': '{}',
      'babel.config.js': `module.exports = { plugins: [['hashif', ${options}]] };`,
    });
    assert.deepEqual(markersIn(HOSTS.Jest(root)), ['free-mname']);
    writeFiles(root, { 'sub/hashif.config.js': 'export default { symbols: { PRO: true } };' });
    assert.deepEqual(markersIn(HOSTS.Jest(root)), ['pro-mname']);
  });

  test('and babel-loader still uses it for the same one, unless another is being built beside it', async (t) => {
    const root = folderOf({ ...PROJECT, '.babelrc': '{ "plugins": [["hashif", { "verbose": true }]] }' });
    const compiles = () => /`#if PRO` loses/.test(attempt(root, ['webpack']).output);
    assert.deepEqual([compiles(), compiles()], [true, false]);
    const printed = start(t, root, ['webpack', '--watch'], { HASHIF_BUILD: 'pro' });
    await eventually(() => assert.match(printed(), /compiled/));
    assert.deepEqual([compiles(), compiles()], [true, true]);
  });
});
