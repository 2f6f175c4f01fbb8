import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { slashed } from '../../project/files/paths';
import { isFile } from '../../project/files/stats';
import type { Manifest } from './manifest';
import { metroLinesFor } from './metro';

// A tool's configuration is code, and `init` does not run it. So a setting counts only where it is a plain string. Where it
// is computed, we say that we cannot tell: a wrong `outputs` would ship nothing, and a wrong `entry` mislead `audit`.

/** What `init` can tell of the tool that builds a project. */
export interface Toolchain {
  /** The command to use if there is no script `build`. */
  command?: string | undefined;
  outputs?: string[] | undefined;
  entry?: string[] | undefined;
  /** How to give the plugin to its dev server. */
  plugin?: string | undefined;
}

const configOf = (tool: string, manifest: Manifest): string =>
  manifest.textBeside(...['ts', 'js', 'mjs', 'mts', 'cjs', 'cts'].map((extension) => `${tool}.config.${extension}`));

/** The string that a configuration gives a setting, or `fallback` if it does not name the setting. Nothing if it is computed. */
function settingIn(config: string, name: string, fallback: string | undefined): string | undefined {
  const mentions = config.match(new RegExp(String.raw`^(?!\s*//).*?\b${name}["']?\s*(?:[:,}].*|$)`, 'gm')) ?? [];
  if (mentions.length !== 1) return mentions.length === 0 ? fallback : undefined;
  // `'dist'`, or `path.resolve(__dirname, 'dist')`.
  const plain = String.raw`\b${name}["']?\s*:\s*(?:(?:path\.)?(?:resolve|join)\(\s*(?:(?:__dirname|import\.meta\.dirname),\s*)?)?(['"])([^'"]+)\1\s*(?:[)}]|,(?!\s*['"][^'"]*['"]\s*[,)])|$)`;
  return new RegExp(plain).exec(mentions[0]!)?.[2];
}

function listOf(...paths: (string | undefined)[]): string[] | undefined {
  return paths.includes(undefined)
    ? undefined
    : paths.map((path) => posix.normalize(slashed(path!)).replace(/\/$/, ''));
}

const VITE_PLUGIN =
  "In vite.config, add `hashif()` to `plugins`, with `import hashif from 'babel-plugin-hashif/vite'`.";
const BABEL_PLUGIN = 'In .babelrc, or wherever Babel\'s options stand, add `"hashif"` to `plugins`.';

const NEXT_IMPORT = "import withHashif from 'babel-plugin-hashif/next'";
const NEXT_REQUIRE = "const withHashif = require('babel-plugin-hashif/next')";

/** `const path = require('path')` or `import path from 'node:path'`, which would read like webpack's setting `path`. */
const IMPORT_OF_PATH =
  /(?:\b(?:const|let|var)\s+path\s*=\s*require\(|\bimport\b[^;\n]*?from\s*)['"](?:node:)?path['"]\)?/g;

/** By the package that shows a tool. A framework comes before the bundler that it is built on. */
const TOOLCHAINS: Record<string, (manifest: Manifest) => Toolchain> = {
  next(manifest) {
    const config = configOf('next', manifest);
    const isExported = settingIn(config, 'output', '') === 'export';
    const has = (path: string): boolean => existsSync(join(manifest.folder, path));
    const places = (names: string[]): string[] => names.flatMap((name) => [name, `src/${name}`]).filter(has);
    const files = ['proxy', 'middleware', 'instrumentation', 'instrumentation-client', 'mdx-components'];
    return {
      command: 'next build',
      outputs: listOf(settingIn(config, 'distDir', isExported ? 'out' : '.next')),
      entry: [
        ...places(['app', 'pages']).map((folder) => `${folder}/**`),
        ...places(files.flatMap((name) => ['ts', 'tsx', 'js'].map((extension) => `${name}.${extension}`))),
      ],
      plugin:
        `In next.config, export \`withHashif(config)\`, with \`${/\bmodule\.exports\b/.test(config) ? NEXT_REQUIRE : NEXT_IMPORT}\`. ` +
        'A page must then parse with all its branches, so it cannot have one `const` in two of them.',
    };
  },
  expo: (manifest) => ({
    command: 'expo export',
    outputs: /^$|\bexpo export\b/.test(manifest.commandsOf('build')) ? ['dist'] : undefined,
    plugin: metroLinesFor(manifest, 'babel-preset-expo', 'expo/metro-config'),
  }),
  'react-native': (manifest) => ({
    command: `react-native bundle --platform android --dev false --entry-file index.js --bundle-output dist/main.jsbundle --assets-dest dist`,
    outputs: manifest.scripts.build === undefined ? ['dist'] : undefined,
    plugin:
      metroLinesFor(manifest, 'module:@react-native/babel-preset', '@react-native/metro-config') +
      '\nReact Native does not set NODE_ENV for its dev server. To have `#debug` there, start it with `NODE_ENV=development`.',
  }),
  wxt: (manifest) => ({
    command: 'wxt build',
    outputs: listOf(settingIn(configOf('wxt', manifest), 'outDir', '.output')),
  }),
  nuxt: () => ({ outputs: ['.output'], plugin: "In nuxt.config, add `'babel-plugin-hashif/nuxt'` to `modules`." }),
  astro: (manifest) => ({
    outputs: listOf(settingIn(configOf('astro', manifest), 'outDir', 'dist')),
    plugin: "In astro.config, add `hashif()` to `vite.plugins`, with `import hashif from 'babel-plugin-hashif/vite'`.",
  }),
  // Each of its adapters writes to another place.
  '@sveltejs/kit': (manifest) => ({
    outputs: ['static', 'node'].some((name) => manifest.dependsOn(`@sveltejs/adapter-${name}`)) ? ['build'] : undefined,
    plugin: VITE_PLUGIN,
  }),
  '@react-router/dev': () => ({ outputs: ['build'], plugin: VITE_PLUGIN }),
  '@angular/cli': () => ({ outputs: ['dist'] }),
  'react-scripts': () => ({ outputs: ['build'] }),
  vite(manifest) {
    const config = configOf('vite', manifest);
    const hasOnePage = !/\b(?:input|lib|root|ssr)\s*:/.test(config) && isFile(join(manifest.folder, 'index.html'));
    return {
      command: 'vite build',
      outputs: listOf(settingIn(config, 'outDir', /\broot\s*:/.test(config) ? undefined : 'dist')),
      entry: hasOnePage ? ['index.html'] : undefined,
      plugin: VITE_PLUGIN,
    };
  },
  webpack(manifest) {
    const config = configOf('webpack', manifest)
      .replace(IMPORT_OF_PATH, '')
      .replace(/require\(['"](?:node:)?path['"]\)/g, 'path');
    // A script may name another configuration, or this one may take settings from a file that we have not read.
    const isKnown =
      !/\s(?:--config|-c)\b/.test(manifest.commandsOf('build')) &&
      !/(?:require\(|\bfrom\s*)['"]\.(?!\/package)/.test(config);
    const entry = listOf(settingIn(config, 'entry', 'src/index.js'));
    return {
      command: 'webpack',
      outputs: isKnown ? listOf(settingIn(config, 'path', 'dist')) : undefined,
      entry: isKnown && entry && isFile(join(manifest.folder, entry[0]!)) ? entry : undefined,
      plugin: manifest.dependsOn('babel-loader')
        ? BABEL_PLUGIN
        : "In webpack.config, add `require('babel-plugin-hashif/webpack')()` to `plugins`.",
    };
  },
  tsdown: (manifest) => ({ outputs: listOf(settingIn(configOf('tsdown', manifest), 'outDir', 'dist')) }),
  tsup: (manifest) => ({ outputs: listOf(settingIn(configOf('tsup', manifest), 'outDir', 'dist')) }),
  typescript: (manifest) => ({
    outputs: /\btsc\b/.test(manifest.commandsOf('build'))
      ? listOf(settingIn(manifest.textBeside('tsconfig.json'), 'outDir', undefined))
      : undefined,
  }),
};

/** `--outDir lib`, `--outdir=lib`, `--out-dir lib`, `--output-path lib`, webpack's `-o lib`, or the `-d lib` of Babel, tsup and tsdown. */
const OUTPUT_FLAG =
  /(?:\s--(?:out-?dir|output-path|output-dir)|\b(?:babel|tsup|tsdown)\b[^&|;]*?\s-d|\bwebpack\b[^&|;]*?\s-o)[= ]["']?(?<path>[\w./\\-]+)/gi;

export function toolchainOf(manifest: Manifest): Toolchain {
  const build = manifest.commandsOf('build');
  const installed = Object.keys(TOOLCHAINS).filter((name) => manifest.dependsOn(name));
  // Vite may be there for the tests alone, and TypeScript only to check. So a bundler must be the one that the script calls.
  const isCalled = (name: string): boolean =>
    new RegExp(String.raw`\b${name}\b`).test(Object.values(manifest.scripts).join(' '));
  const name = installed.find(
    (each) => !['vite', 'webpack', 'expo', 'react-native'].includes(each) || build === '' || isCalled(each),
  );
  const toolchain = name === undefined ? {} : TOOLCHAINS[name]!(manifest);
  const flagged = listOf(...Array.from(build.matchAll(OUTPUT_FLAG), ({ groups }) => groups!.path));
  return { ...toolchain, outputs: flagged?.length ? [...new Set(flagged)] : toolchain.outputs };
}

/** How to give the plugin to the project's dev server and its test runner. */
export function pluginLinesFor(manifest: Manifest, { plugin }: Toolchain): string[] {
  const usesBabel = ['@babel/core', 'babel-jest'].some((name) => manifest.dependsOn(name));
  const forVitest =
    configOf('vitest', manifest) === '' ? VITE_PLUGIN : VITE_PLUGIN.replace('vite.config', 'vitest.config');
  const lines = [
    plugin ?? (usesBabel ? BABEL_PLUGIN : undefined),
    manifest.dependsOn('vitest') ? forVitest : undefined,
    manifest.dependsOn('jest') && usesBabel && !manifest.dependsOn('react-native') ? BABEL_PLUGIN : undefined,
  ];
  return [...new Set(lines.filter((line) => line !== undefined))];
}

/** How to give the processor to ESLint, if the project has a configuration for it that lacks one. */
export function linterLineFor(manifest: Manifest): string | undefined {
  const config = configOf('eslint', manifest);
  if (config === '' || config.includes('babel-plugin-hashif/eslint')) return undefined;
  const line = /\bmodule\.exports\b/.test(config)
    ? "const hashif = require('babel-plugin-hashif/eslint')"
    : "import hashif from 'babel-plugin-hashif/eslint'";
  return `In eslint.config, add \`hashif.configs.recommended\` at the end of the list, with \`${line}\`.`;
}
