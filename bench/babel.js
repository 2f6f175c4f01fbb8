const assert = require('node:assert');
const babel = require('@babel/core');
const peer = require('babel-plugin-preprocessor');
const hashif = require('..');
const { race, report } = require('./measure');
const { projectFile, SYMBOLS } = require('./sources');

const FILES = 11;
const presets = [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];

/** Compiles one file of a project for each round. */
function builder(sources, plugin) {
  const plugins = plugin ? [[plugin, { symbols: SYMBOLS }]] : [];
  const options = { presets, plugins, configFile: false, babelrc: false, sourceMaps: true };
  return (round) => babel.transformSync(sources[round % FILES], { ...options, filename: `${round % FILES}.tsx` }).code;
}

const project = (withDirectives, gated, repeating) =>
  Array.from({ length: FILES }, (_, index) => projectFile(withDirectives, gated, index < repeating));

function compare(title, gated, repeating) {
  const byHand = builder(project(false, gated, repeating));
  const ours = builder(project(true, gated, repeating), hashif);
  assert.equal(ours(0).replace(/\s/g, ''), byHand(0).replace(/\s/g, ''));
  // The peer cannot build a const in both branches.
  const peers = repeating ? {} : { 'babel-plugin-preprocessor': builder(project(true, gated, 0), peer) };
  report(title, race({ 'deleted by hand': byHand, hashif: ours, ...peers }, FILES * 60));
}

compare(`Babel ${babel.version}, per file: 200 lines of TSX with 5 blocks`, 1, 0);
compare('The same, with a const in both branches in every file', 1, FILES);
compare('Dense: 13 blocks', 3, 0);

const plain = project(false, 0, 0);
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
