const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { contentOf, folderOf, lines, run } = require('./support');

test('Nuxt builds pages and server routes', () => {
  const branches = (value) => [
    '// #if A',
    `const n: string = '${value} kept';`,
    '// #else',
    "const n: string = 'hashif-lost';",
    '// #endif',
  ];
  const root = folderOf({
    'package.json': '{ "type": "module" }',
    'nuxt.config.js': `export default { modules: [['babel-plugin-hashif/nuxt', { symbols: { A: true } }]], telemetry: false, compatibilityDate: '2025-01-01', nitro: { preset: 'node-listener' } };`,
    'app.vue': lines(
      '<template><p>{{ n }}<!-- #if !A -->hashif-lost<!-- #endif --></p></template>',
      '<script setup lang="ts">',
      ...branches('page'),
      '</script>',
    ),
    'server/api/n.ts': lines(...branches('route'), 'export default defineEventHandler(() => n);'),
    'visit.js': lines(
      "import { createServer } from 'node:http';",
      "import { listener } from './.output/server/index.mjs';",
      "const server = createServer(listener).listen(0, '127.0.0.1', async () => {",
      "  for (const route of ['/', '/api/n']) console.log(await (await fetch(`http://127.0.0.1:${server.address().port}${route}`)).text());",
      '  process.exit();',
      '});',
    ),
  });
  run(root, ['nuxt', 'build'], { NUXT_TELEMETRY_DISABLED: '1' });
  assert.match(run(root, ['node', 'visit.js']), /<p>page kept<\/p>[^]*route kept/);
  assert.doesNotMatch(contentOf(path.join(root, '.output/public')), /hashif-lost/);
});
