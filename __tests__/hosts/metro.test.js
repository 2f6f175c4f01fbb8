const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { writeFiles } = require('../support/folder');
const { attempt, entry, folderOf, gated, lines, markersIn } = require('./support');

const BUILDS = { build: 'free', builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } } };
const marked = (marker) => `console.log('${marker}');`;

/** `exported` is the text of what metro.config.js exports, in terms of `config` and `withHashif`. */
function projectWith(exported, files) {
  return folderOf({
    'package.json': '{}',
    'hashif.config.json': JSON.stringify({ ...BUILDS, only: { '**/(pro)': 'PRO' } }),
    '.babelrc': '{ "plugins": ["hashif"] }',
    'index.js': gated('mname', marked) + "require.context('./app');",
    'app/(pro)/reports.js': marked('pro-mroute'),
    'app/old/a.js': marked('free-mold'),
    'metro.config.js': lines(
      "const withHashif = require('babel-plugin-hashif/metro');",
      'const config = {',
      "  cacheStores: ({ FileStore }) => [new FileStore({ root: 'cache' })],",
      `  watchFolders: [__dirname, ${JSON.stringify(path.join(__dirname, 'node_modules/metro-runtime'))}],`,
      '  transformer: { unstable_allowRequireContext: true },',
      // Metro's own list would hide this whole suite, which is in a folder `__tests__`.
      '  resolver: { useWatchman: false, blockList: /^$/ },',
      '  maxWorkers: 2,',
      '};',
      `module.exports = ${exported};`,
    ),
    ...files,
  });
}

function bundle(root, env) {
  const { status, output } = attempt(root, ['metro', 'build', 'index.js', '--out', 'out.js'], env);
  return { output, markers: status === 0 ? markersIn(fs.readFileSync(path.join(root, 'out.js'), 'utf8')).join() : '' };
}

for (const exported of ['withHashif(config)', 'withHashif(Promise.resolve(config))', 'withHashif(() => config)']) {
  test(`${exported} keeps the builds apart in the cache, and hides the files of the other`, () => {
    const root = projectWith(exported);
    const [pro, free] = [bundle(root, { HASHIF_BUILD: 'pro' }), bundle(root)];
    assert.deepEqual([pro.markers, free.markers], ['free-mold,pro-mname,pro-mroute', 'free-mname,free-mold']);
    assert.deepEqual(free.output.match(/hashif: .*/g), ['hashif: This is the build `free`.']);
  });
}

test("the configuration's own list of hidden files holds, with its flags", () => {
  for (const key of ['blockList', 'blacklistRE']) {
    const root = projectWith(`withHashif({ ...config, resolver: { useWatchman: false, ${key}: /app.OLD/i } })`);
    assert.equal(bundle(root).markers, 'free-mname');
  }
});

test("Metro's default list holds where the configuration has none", () => {
  const projectRoot = projectWith('config');
  const { blockList } = entry('metro')({ projectRoot }).resolver;
  const hides = (file) => blockList.some((each) => each.test(file));
  assert.deepEqual(['/a/__tests__/b.js', '/a/b.js'].map(hides), [true, false]);
});

test('without the wrapper or a key, the plugin shows the lines to add', () => {
  const outputOf = (exported) => bundle(projectWith(exported), { HASHIF_BUILD: 'pro' }).output;
  assert.match(outputOf('config'), /cannot tell one build from another[^]*babel-plugin-hashif\/metro/);
  assert.doesNotMatch(
    outputOf("{ ...config, cacheVersion: require('babel-plugin-hashif/api').cacheKey() }"),
    /hashif:/,
  );
  assert.match(bundle(projectWith('config')).output, /If a router has found it/);
});

test('without the plugin, the wrapper warns', () => {
  const preset = { 'preset.js': "module.exports = () => ({ plugins: ['hashif'] });" };
  const outputWith = (babelrc) => bundle(projectWith('withHashif(config)', { ...preset, '.babelrc': babelrc })).output;
  assert.match(outputWith('{}'), /does not list the plugin/);
  assert.doesNotMatch(outputWith('{ "presets": ["./preset.js"] }'), /does not list the plugin/);
});

test('Babel may not make a build whose files Metro hides', () => {
  const root = projectWith('withHashif(config)', { '.babelrc': '{ "plugins": [["hashif", { "build": "pro" }]] }' });
  assert.match(bundle(root).output, /Metro was started for `free`, and has the files of that.*HASHIF_BUILD=pro/);
});

test('a configuration that changes under Metro is not cached under the old key', () => {
  const changed = JSON.stringify({ symbols: { PRO: true } });
  const root = projectWith(`withHashif(config); require('fs').writeFileSync('hashif.config.json', '${changed}')`);
  assert.match(bundle(root).output, /hashif\.config\.json has changed since Metro was started/);
});

test('a slip in `only` is refused', () => {
  const root = projectWith('withHashif(config)');
  writeFiles(root, { 'hashif.config.json': JSON.stringify({ ...BUILDS, only: { '(pro)': 'PRO' } }) });
  assert.match(bundle(root).output, /matches no file, though it seems meant for app\/\(pro\)/);
});

test('Babel may not read another build from the .env files than the wrapper has', () => {
  const root = projectWith('withHashif(config)', {
    'hashif.config.json': JSON.stringify({ ...BUILDS, envFiles: true }),
    '.env.production': 'HASHIF_BUILD=pro',
  });
  assert.match(bundle(root).output, /Babel makes the build `pro`, but Metro was started for `free`/);
});

test('`only` may not split an asset', () => {
  const root = projectWith('withHashif(config)', {
    'hashif.config.json': JSON.stringify({ ...BUILDS, only: { 'a.png': 'PRO' } }),
    ...{ 'a.png': '', 'a@2x.android.png': '' },
  });
  assert.match(bundle(root).output, /keeps a\.png out, but not a@2x\.android\.png/);
});

test('a stylesheet with a removed branch, and an absent file in `public`, get a warning', () => {
  const root = projectWith("withHashif({ ...config, resolver: { ...config.resolver, sourceExts: ['js', 'css'] } })", {
    ...{ 'a.css': gated('mstyle', (marker) => `.${marker} {}`), 'b.css': '/* #ifdef */', 'public/(pro)/a.txt': '' },
  });
  assert.match(bundle(root).output, /may ship: a\.css, public\/\(pro\)\. Build/);
});
