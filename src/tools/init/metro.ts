import type { Manifest } from './manifest';

const WRAPPER = "const withHashif = require('babel-plugin-hashif/metro');";

/** How to give hashif to Metro: the two whole files, or what to add to those that the project has. */
export function metroLinesFor(manifest: Manifest, preset: string, defaults: string): string {
  const hasBabel = manifest.textBeside('babel.config.js', 'babel.config.cjs', 'babel.config.json', '.babelrc') !== '';
  const hasMetro = manifest.textBeside('metro.config.js', 'metro.config.cjs') !== '';
  return [
    hasBabel
      ? "In Babel's configuration, add `'hashif'` to `plugins`, and keep the preset, as in this babel.config.js:"
      : 'Write this babel.config.js. Without the preset, JSX no longer parses.',
    `  module.exports = { presets: ['${preset}'], plugins: ['hashif'] };`,
    hasMetro ? 'In metro.config.js, put `withHashif` around what it exports, as here:' : 'Write this metro.config.js:',
    `  const { getDefaultConfig } = require('${defaults}');`,
    `  ${WRAPPER}`,
    '  module.exports = withHashif(getDefaultConfig(__dirname));',
  ].join('\n');
}
