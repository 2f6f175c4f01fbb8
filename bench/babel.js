const assert = require('node:assert');
const babel = require('@babel/core');
const peer = require('babel-plugin-preprocessor');
const hashif = require('..');
const { race, report } = require('./measure');
const { projectFile, smallFile, SYMBOLS } = require('./sources');

const FILES = 12;
const presets = [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];

/** Compiles one file of a project for each round. */
function builder(sources, plugin) {
  const plugins = plugin ? [[plugin, { symbols: SYMBOLS }]] : [];
  const options = { presets, plugins, configFile: false, babelrc: false, sourceMaps: true };
  return (round) => babel.transformSync(sources[round % FILES], { ...options, filename: `${round % FILES}.tsx` }).code;
}

/** A project in which one file in `spacing` has directives. */
function project(withDirectives, { gated = 1, spacing = 1, repeatsName = false, isSmall = false }) {
  return Array.from({ length: FILES }, (_, index) =>
    isSmall
      ? smallFile(index, withDirectives ? '// #' : undefined)
      : projectFile(withDirectives && index % spacing === 0, gated, repeatsName),
  );
}

function compare(title, shape) {
  const byHand = builder(project(false, shape));
  const ours = builder(project(true, shape), hashif);
  assert.equal(ours(0).replace(/\s/g, ''), byHand(0).replace(/\s/g, ''));
  // The peer cannot build a const in both branches.
  const peers = shape.repeatsName ? {} : { 'babel-plugin-preprocessor': builder(project(true, shape), peer) };
  report(title, race({ 'deleted by hand': byHand, hashif: ours, ...peers }, FILES * 55));
}

compare(`Babel ${babel.version}, per file of 200 lines of TSX: 5 blocks in every third file`, { spacing: 3 });
compare('5 blocks in every file, and a const in both branches of one more', { repeatsName: true });
compare('Files of 2 kB that lose a third of their text', { isSmall: true });

const plain = project(false, {});
report(
  'Files without directives',
  race(
    {
      'no plugin': builder(plain),
      'no plugin, again (the noise)': builder(plain),
      hashif: builder(plain, hashif),
      'babel-plugin-preprocessor': builder(plain, peer),
    },
    FILES * 120,
  ),
);
