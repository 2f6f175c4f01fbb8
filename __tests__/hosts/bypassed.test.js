const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { build, BUNDLERS, outputOf } = require('./bundlers');
const { attempt, EDITIONS, entry, folderOf, gated, lines, markersIn } = require('./support');

// Where another tool reads past a plugin, and where a plugin meets a second instance of itself.

const prints = (name) => gated(name, (marker) => `console.log('${marker}');`);
const pro = (...code) => lines('// #if PRO', ...code, '// #endif');
const project = (files) => folderOf({ ...EDITIONS, 'main.js': prints('mmain'), ...files });

const isWebpack = (name) => name === 'webpack' || name === 'rspack';

/** The files that the warnings of a build name, where those name `hashif run`. */
async function advised(name, files, others = [], options = {}) {
  const root = project(files);
  const own = isWebpack(name) ? [] : [entry(name)(options)];
  const mode = isWebpack(name) ? { mode: 'production' } : {};
  const { warnings } = await build(name, root, options, { ...mode, plugins: [...own, ...others] });
  return warnings
    .filter((text) => text.includes('hashif run'))
    .map((text) => /([\w.]+):\d+:\d+: warning/.exec(text)[1]);
}

for (const name of Object.keys(BUNDLERS)) {
  describe(name, () => {
    const withSecond = (root, first, second) => {
      const own = isWebpack(name) ? [] : [entry(name)({ root, ...first })];
      return build(name, root, first, { plugins: [...own, entry(name)({ root, ...second })] });
    };

    test('a second instance that names a build is obeyed, and two that differ are refused', async () => {
      for (const pair of [
        [{}, { build: 'pro' }],
        [{ symbols: { PRO: true } }, {}],
      ]) {
        const root = project();
        await withSecond(root, ...pair);
        assert.deepEqual(markersIn(outputOf(root)), ['pro-mmain']);
      }
      await assert.rejects(withSecond(project(), { build: 'free' }, { build: 'pro' }), /listed twice.*`free`/);
    });

    test('a symbol that no build defines is told of once', async () => {
      const unknown = lines('// #if PROD', '// #endif', '// #ifdef PROD', '// #endif');
      const root = project({ 'main.js': `import './a.js';\n${unknown}`, 'a.js': unknown });
      const { warnings } = await build(name, root, { root });
      assert.equal(warnings.filter((text) => text.includes('No build defines the symbol `PROD`')).length, 1);
    });

    test('a file that the configuration imports is read afresh', async () => {
      const config = "import flags from './flags.json'; export default { symbols: flags };";
      const root = project({ 'hashif.config.js': config, 'flags.json': '{ "PRO": true }' });
      await build(name, root, { root });
      assert.deepEqual(markersIn(outputOf(root)), ['pro-mmain']);
      fs.writeFileSync(path.join(root, 'flags.json'), '{ "PRO": false }');
      const { watched } = await build(name, root, { root });
      assert.deepEqual(markersIn(outputOf(root)), ['free-mmain']);
      if (watched) assert.ok(watched.includes(path.join(root, 'flags.json')));
    });
  });
}

test('Rollup’s TypeScript plugin is told of where a TypeScript file loses something, unless the rule is off', async () => {
  const typescript = require('@rollup/plugin-typescript');
  const warned = (text, options) => {
    const root = project({
      'a.ts': text,
      'main.js': "import './a.ts';",
      'tsconfig.json': '{ "compilerOptions": { "types": [], "removeComments": true } }',
    });
    const plugins = [entry('rollup')({ root, ...options }), typescript({ tsconfig: path.join(root, 'tsconfig.json') })];
    return build('rollup', root, {}, { plugins }).then(({ warnings }) => warnings.join());
  };
  assert.match(await warned(prints('mtyped')), /a\.ts:1:1: warning: .*compiled it from the disk.*hashif run/);
  assert.doesNotMatch(await warned('console.log(1);'), /hashif run/);
  assert.doesNotMatch(await warned(prints('mtyped'), { rules: { bypassed: 'off' } }), /hashif run/);
});

test('a plugin for declarations is told of once, and not for a test or for a branch that wins', async () => {
  const dts = [{ name: 'unplugin-dts' }];
  assert.deepEqual(await advised('vite', { 'a.ts': pro('type A = 1;'), 'b.ts': pro('type B = 1;') }, dts), ['a.ts']);
  assert.deepEqual(await advised('vite', { 'a.test.ts': pro('type A = 1;') }, dts), []);
  assert.deepEqual(await advised('vite', { 'a.ts': pro('type A = 1;') }, dts, { build: 'pro' }), []);
  assert.deepEqual(await advised('vite', { 'a.ts': pro('type A = 1;') }), []);
});

test('a plugin that copies is told of for a file beside the bundle, but not for an orphan', async () => {
  const copy = () => [new (require('@rspack/core').CopyRspackPlugin)({ patterns: ['static'] })];
  const files = { 'main.js': pro("import './paid.js';"), 'paid.js': prints('mpaid'), 'static/a.js': '' };
  assert.deepEqual(await advised('rspack', files, copy()), []);
  assert.deepEqual(await advised('rspack', { ...files, 'static/a.js': prints('mcopied') }, copy()), ['a.js']);
});

test('Vite’s public folder is told of', async () => {
  assert.deepEqual(await advised('vite', { 'public/sw.js': prints('mworker') }), ['sw.js']);
});

test('Tailwind is told of where removed text may hold a class', async () => {
  const files = { 'main.js': "import './a.css';", 'a.css': '@tailwind utilities;' };
  assert.deepEqual(await advised('vite', { ...files, 'a.jsx': pro('<p className="flex" />;') }), ['a.jsx']);
  assert.deepEqual(await advised('vite', { ...files, 'a.jsx': pro("import './pro-chart';") }), []);
});

test('Vue is told of where the type of a component’s props loses a member', async () => {
  const { default: vue } = await import('@vitejs/plugin-vue');
  const filesWith = (type) => ({
    'main.js': "export { default } from './A.vue';",
    'A.vue': `<script setup lang="ts">import type { Props } from './props'; defineProps<${type}>();</script>`,
    'props.ts': `export interface Props {\n${pro('plan: string;')}}`,
  });
  assert.deepEqual(await advised('vite', filesWith('Props'), [vue()]), ['props.ts']);
  assert.deepEqual(await advised('vite', filesWith('{ a: Props }'), [vue()]), []);
});

test('ts-loader is told of for a const enum whose file it never hands to webpack', async () => {
  const root = project({
    'main.js': "import './a.ts';",
    'a.ts': "import { Plan } from './plan'; console.log(Plan.Last);",
    'plan.ts': `export const enum Plan { First,\n${pro('Paid,')}Last }`,
    'tsconfig.json': '{ "compilerOptions": { "types": [] } }',
  });
  const { warnings } = await build('webpack', root, {}, { module: { rules: [{ test: /ts$/, loader: 'ts-loader' }] } });
  assert.match(warnings.join(), /plan\.ts:3:1: warning: .*const enum.*hashif run/);
});

test('esbuild: a later plugin that would have loaded a file is told of', async () => {
  const later = (filter) => [{ name: 'later', setup: ({ onLoad }) => onLoad({ filter }, () => undefined) }];
  assert.deepEqual(await advised('esbuild', {}, later(/\.js$/)), ['main.js']);
  assert.deepEqual(await advised('esbuild', {}, later(/\.css$/)), []);
});

test('esbuild: a file that the browser field switches off stays out', async () => {
  const files = {
    'package.json': '{ "browser": { "./server.js": false } }',
    'main.js': "import './server.js';",
    'server.js': prints('mserver'),
  };
  const root = project(files);
  await build('esbuild', root, {});
  assert.equal(outputOf(root), '');
  await build('esbuild', root, {}, { platform: 'node' });
  assert.equal(outputOf(root), 'free-mserver\n');
});

test('a loader that drops our map is given the same lines', async () => {
  const root = project({
    'main.js': `${prints('mmain')}throw new Error('here');`,
    'drop.js': 'module.exports = (text) => text;',
  });
  await build('webpack', root, {}, { module: { rules: [{ loader: path.join(root, 'drop.js') }] } });
  assert.match(attempt(root, ['node', '--enable-source-maps', 'out/main.js']).output, /main\.js:6:/);
});

test('Vite says where a .env file is not read, or is read otherwise than by Vite', async () => {
  const warningsWith = async (options, env) => (await build('vite', project({ '.env': env }), options)).warnings.join();
  assert.match(await warningsWith({}, 'HASHIF_BUILD=pro'), /asks for the build `pro`, but is not read/);
  assert.match(await warningsWith({ envFiles: true, env: ['A'] }, 'A: 1'), /different values of A/);
  assert.equal(await warningsWith({ envFiles: true, env: ['A'] }, 'A=1\nB: 2'), '');
});

test('Vite says that a build in its envDir is not heard of', async () => {
  const root = project({ 'env/.env': 'HASHIF_BUILD=pro' });
  const { warnings } = await build('vite', root, { envFiles: true }, { envDir: 'env' });
  assert.match(warnings.join(), /env\/\.env asks for the build `pro`/);
});

test('babel-loader says where webpack’s mode would have chosen another build', () => {
  const root = project({
    '.babelrc': '{ "plugins": [["hashif", { "envFiles": true }]] }',
    '.env.production': 'HASHIF_BUILD=pro',
    'webpack.config.js': "module.exports = { entry: './main.js', module: { rules: [{ loader: 'babel-loader' }] } };",
  });
  const outputWith = (NODE_ENV) => attempt(root, ['webpack', '--mode', 'production'], { NODE_ENV }).output;
  assert.match(outputWith(''), /not told webpack's mode/);
  assert.doesNotMatch(outputWith('production'), /hashif:/);
});
