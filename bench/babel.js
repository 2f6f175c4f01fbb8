const assert = require('node:assert');
const babel = require('@babel/core');
const peer = require('babel-plugin-preprocessor');
const hashif = require('..');
const { race, report } = require('./measure');
const { projectFile, SYMBOLS } = require('./sources');

const FILES = 10;
const presets = [['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'];

function builder(sources, plugin) {
  const plugins = plugin ? [[plugin, { symbols: SYMBOLS }]] : [];
  const options = { presets, plugins, configFile: false, babelrc: false, sourceMaps: true };
  return () =>
    sources.map((source, index) => babel.transformSync(source, { ...options, filename: `${index}.tsx` }).code);
}

const project = (withDirectives, repeating) =>
  Array.from({ length: FILES }, (_, index) => projectFile(withDirectives, index < repeating));
const squeezed = (build) => build().join().replace(/\s/g, '');

function compare(title, repeating, withPeer) {
  const byHand = builder(project(false, repeating));
  const ours = builder(project(true, repeating), hashif);
  assert.equal(squeezed(ours), squeezed(byHand));
  const peers = withPeer ? { 'babel-plugin-preprocessor': builder(project(true, repeating), peer) } : {};
  report(title, race({ 'deleted by hand': byHand, hashif: ours, ...peers }, 60));
}

compare(`Babel ${babel.version}: ${FILES} TSX files, all with directives`, 0, true);
compare('The same, and 2 of them declare a const in both branches (the peer cannot build these)', 2, false);
compare('The same, and all of them do', FILES, false);

const plain = project(false, 0);
report(
  'Files without directives',
  race(
    { 'no plugin': builder(plain), hashif: builder(plain, hashif), 'babel-plugin-preprocessor': builder(plain, peer) },
    90,
  ),
);
