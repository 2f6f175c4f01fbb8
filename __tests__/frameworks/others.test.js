const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { attempt, contentOf, EDITIONS, folderOf, gated, lines, markersIn, markersOf, run } = require('./support');

const MARKUP = ['<!--', ' -->'];
const JSX = ['{/*', ' */}'];
const VITE = "import hashif from 'babel-plugin-hashif/vite';";
const constant = (marker) => `const name = '${marker}';`;
const rule = (marker) => `p::after { content: "${marker}" }`;
const paragraph = (marker) => `<p>${marker}</p>`;
const project = (files) => folderOf({ ...EDITIONS, 'package.json': '{ "type": "module" }', ...files });

/** Builds pro and then free, with no cache cleared between them. */
function buildsBoth(root, command, outDir, names) {
  for (const edition of ['pro', 'free']) {
    const printed = run(root, command, { HASHIF_BUILD: edition });
    assert.deepEqual(markersIn(outDir ? contentOf(path.join(root, outDir)) : printed), markersOf(edition, names));
  }
}

test('Astro, with MDX', () => {
  const root = project({
    'astro.config.mjs': lines(
      VITE,
      "import mdx from '@astrojs/mdx';",
      'export default { integrations: [mdx()], vite: { plugins: [hashif()] } };',
    ),
    'src/pages/index.astro': lines(
      '---',
      gated('mfront', constant),
      '---',
      '<h1>{name}</h1>',
      gated('mmarkup', paragraph, MARKUP),
      '<style lang="scss">',
      "@use '../part';",
      gated('mstyle', rule),
      '</style>',
    ),
    'src/_part.scss': gated('mpartial', (marker) => `h1::after { content: "${marker}" }`),
    'src/pages/a.mdx': gated('mmdx', String, JSX),
  });
  buildsBoth(root, ['astro', 'build'], 'dist', 'mfront mmarkup mstyle mpartial mmdx');
});

test("Astro's Markdown is reported, in pages and in collections", () => {
  const root = project({
    'astro.config.mjs': lines(VITE, 'export default { vite: { plugins: [hashif()] } };'),
    'src/content.config.js': lines(
      "import { glob } from 'astro/loaders';",
      "import { defineCollection } from 'astro:content';",
      "export const collections = { posts: defineCollection({ loader: glob({ pattern: '*.md', base: 'src/posts' }) }) };",
    ),
    'src/pages/b.md': gated('mpage', String, MARKUP),
    'src/posts/a.md': gated('mpost', String, MARKUP),
    'src/pages/index.astro': lines(
      '---',
      "import { getCollection } from 'astro:content';",
      '---',
      "{(await getCollection('posts')).length}",
    ),
  });
  const { output } = attempt(root, ['astro', 'build']);
  for (const place of ['b.md', 'collections.html'])
    assert.match(output, new RegExp(`${place}:.*Astro renders Markdown by itself`));
});

test('MDX in Vite', () => {
  const root = project({
    'vite.config.js': lines(
      VITE,
      "import mdx from '@mdx-js/rollup';",
      "export default { plugins: [{ enforce: 'pre', ...mdx() }, hashif()], build: { lib: { entry: 'a.mdx', formats: ['es'] } } };",
    ),
    'a.mdx': lines(
      gated('mexport', (marker) => `export const name = '${marker}'`, JSX),
      '',
      gated('mtext', String, JSX),
    ),
  });
  buildsBoth(root, ['vite', 'build'], 'dist', 'mexport mtext');
});

test('SvelteKit, with app.html', () => {
  const root = project({
    'vite.config.js': lines(
      VITE,
      "import { sveltekit } from '@sveltejs/kit/vite';",
      "import adapter from '@sveltejs/adapter-static';",
      'export default { plugins: [sveltekit({ adapter: adapter() }), hashif()] };',
    ),
    'src/app.html': lines(
      '<html><head>%sveltekit.head%</head><body>',
      gated('mapp', (marker) => `<p class="${marker}">%sveltekit.assets%</p>`, MARKUP),
      '<div>%sveltekit.body%</div></body></html>',
    ),
    'src/routes/+layout.js': 'export const prerender = true;',
    'src/routes/+page.svelte': lines(
      '<script>',
      gated('mscript', constant),
      '</script>',
      '{name}',
      gated('mmarkup', paragraph, MARKUP),
    ),
  });
  buildsBoth(root, ['vite', 'build'], 'build', 'mapp mscript mmarkup');
});

test('Rsbuild, with a template and Sass', () => {
  const root = project({
    'rsbuild.config.js': lines(
      "import hashif from 'babel-plugin-hashif/rspack';",
      "import { pluginSass } from '@rsbuild/plugin-sass';",
      "export default { plugins: [pluginSass()], html: { template: 'page.html' }, tools: { rspack: { plugins: [hashif()] } } };",
    ),
    'page.html': lines('<html><head></head><body>', gated('mpage', paragraph, MARKUP), '</body></html>'),
    'src/index.js': lines("import './a.scss';", gated('mscript', constant), 'console.log(name);'),
    'src/a.scss': "@use 'b';",
    'src/_b.scss': gated('mpartial', rule),
  });
  buildsBoth(root, ['rsbuild', 'build'], 'dist', 'mpage mscript mpartial');
});

test("Vitest's module cache", () => {
  const root = project({
    'vite.config.js': lines(
      VITE,
      "export default { plugins: [hashif()], test: { fsModuleCache: true, fsModuleCachePath: 'cache' } };",
    ),
    'a.js': lines(gated('mname', constant), 'export default name;'),
    'a.test.js': lines(
      "import { test } from 'vitest';",
      "import name from './a.js';",
      "test('name', () => void process.stdout.write(`${name}\\n`));",
    ),
  });
  buildsBoth(root, ['vitest', 'run'], undefined, 'mname');
  assert.deepEqual(markersIn(contentOf(path.join(root, 'cache'))), ['free-mname', 'pro-mname']);
});

test('Bun, as a runtime and as a bundler', () => {
  const PLUGIN = "import hashif from 'babel-plugin-hashif/esbuild';";
  const root = project({
    'preload.js': lines(PLUGIN, 'Bun.plugin(hashif());'),
    'build.js': lines(PLUGIN, "await Bun.build({ entrypoints: ['a.ts'], outdir: 'out', plugins: [hashif()] });"),
    'a.ts': lines(
      "import './b.js';",
      "import './c.cjs';",
      gated('mname', (marker) => `const name: string = '${marker}';`),
      'console.log(name);',
    ),
    'b.js': 'export {};',
    'c.cjs': 'module.exports = 1;',
  });
  buildsBoth(root, ['bun', '--no-install', '--preload', './preload.js', 'a.ts'], undefined, 'mname');
  buildsBoth(root, ['bun', '--no-install', 'build.js'], 'out', 'mname');
});

require('../support/register').testRegister(require('./support'));
