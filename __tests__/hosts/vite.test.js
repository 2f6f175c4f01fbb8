const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { contentOf, entry, folderOf, lines, openPage } = require('./support');

const component = (text) =>
  lines(
    ...[
      '<template>',
      '  <!-- #if A -->',
      '  <p>lost</p>',
      '  <!-- #else -->',
      `  <p>${text} {{ n }}</p>`,
      '  <!-- #endif -->',
      '</template>',
    ],
    ...[
      '<script setup lang="ts">',
      '// #if A',
      "import lost from 'lost-in-component';",
      'const n = lost;',
      '// #else',
      "import n from 'kept';",
      '// #endif',
      '</script>',
    ],
    ...['<style>', '/* #if A */', '.lost { top: 0 }', '/* #endif */', '</style>'],
  );
const dependency = (name) => ({
  [`node_modules/${name}/package.json`]: `{ "name": "${name}" }`,
  [`node_modules/${name}/index.js`]: 'module.exports = 2;',
});
const PROJECT = {
  'package.json': '{}',
  'index.html': lines(
    '<!-- #if A --><h1>lost</h1><script type="module" src="/lost.js"></script><!-- #else --><h1>kept</h1><!-- #endif -->',
    '<div id="app"></div><script type="module" src="/main.js"></script>',
  ),
  'titles.html': '<!-- [A] -->picked<!-- [/A] --> lost',
  'lost.js': "import 'lost-in-page';",
  'main.js': lines(
    "import { createApp } from 'vue';",
    "import App from './App.vue';",
    "import title from './titles.html?tag=A';",
    'document.title = title;',
    '// #if A',
    "import 'not-installed';",
    '// #endif',
    "createApp(App).mount('#app');",
    "new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });",
  ),
  'worker.js': lines('// #if A', "postMessage('lost');", '// #else', "postMessage('from the worker');", '// #endif'),
  'App.vue': component('first'),
  ...Object.assign({}, ...['kept', 'lost-in-page', 'lost-in-component'].map(dependency)),
};

async function configFor(root) {
  const vue = (await import('@vitejs/plugin-vue')).default;
  return { root, configFile: false, logLevel: 'error', plugins: [vue(), entry('vite')({ symbols: { A: false } })] };
}

test('a build leaves nothing of a losing branch in the page, the component or the worker', async () => {
  const root = folderOf(PROJECT);
  await (await import('vite')).build(await configFor(root));
  const built = contentOf(path.join(root, 'dist'));
  for (const text of ['<h1>kept</h1>', 'first ', 'from the worker']) assert.ok(built.includes(text), text);
  assert.doesNotMatch(built, /\blost\b/);
});

test('the dev server shows the live page, scans no dead import, and updates a component in place', async (t) => {
  // The build above has left this at `production`, which turns hot updates off.
  process.env.NODE_ENV = 'development';
  const root = folderOf(PROJECT);
  const server = await (
    await import('vite')
  ).createServer({ ...(await configFor(root)), server: { host: '127.0.0.1', port: 0 } });
  t.after(() => server.close());
  await server.listen();
  const { page } = await openPage(t, server.resolvedUrls.local[0]);
  await page.getByText('first 2').waitFor();
  assert.deepEqual(await page.locator('h1, p').allTextContents(), ['kept', 'first 2']);
  assert.deepEqual(Object.keys(server.environments.client.depsOptimizer.metadata.optimized).sort(), ['kept', 'vue']);

  assert.equal(await page.title(), 'picked');

  await page.evaluate('window.notReloaded = true');
  fs.writeFileSync(path.join(root, 'App.vue'), component('second'));
  await page.getByText('second 2').waitFor();
  assert.deepEqual([await page.locator('p').count(), await page.evaluate('window.notReloaded')], [1, true]);
});

test('the scan for dependencies is shown what a component loads as a module, and neither its types nor its `require`', async () => {
  const root = folderOf({
    'package.json': '{}',
    'index.html': '<script type="module">import "./App.vue";</script>',
    'App.vue': lines(
      '<script setup lang="ts">',
      '// #if A',
      "import 'lost';",
      '// #endif',
      "import a from 'static';",
      "import type { B } from 'type';",
      "let c: import('member-type').C, d: typeof import('module-type');",
      "import('dynamic').then(() => require('required'));",
      "// import 'comment';",
      '</script>',
    ),
    ...Object.assign(
      {},
      ...'lost static type member-type module-type dynamic required comment'.split(' ').map(dependency),
    ),
  });
  const vite = await import('vite');
  const { optimized } = await vite.optimizeDeps(await vite.resolveConfig(await configFor(root), 'serve'));
  assert.deepEqual(Object.keys(optimized).sort(), ['dynamic', 'static']);
});
