const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { contentOf, EDITIONS, folderOf, gated, lines, markersIn, markersOf, run } = require('./support');

for (const builder of ['webpack', 'rspack']) {
  test(`Nuxt builds with ${builder}`, () => {
    const root = folderOf({
      ...EDITIONS,
      'package.json': '{ "type": "module" }',
      'nuxt.config.js': `export default { builder: '${builder}', modules: ['babel-plugin-hashif/nuxt'], hashif: { redact: true }, telemetry: false, compatibilityDate: '2025-01-01' };`,
      'app.vue': lines(
        '<template><p>{{ name }}',
        gated('mmarkup', String, ['<!--', ' -->']),
        '</p></template>',
        '<script setup>',
        gated('mscript', (marker) => `const name = '${marker}';`),
        '</script>',
      ),
      'server/api/a.js': gated('mroute', (marker) => `export default defineEventHandler(() => '${marker}');`),
    });
    run(root, ['nuxt', 'build']);
    assert.deepEqual(markersIn(contentOf(path.join(root, '.output'))), markersOf('free', 'mmarkup mscript mroute'));
  });
}
