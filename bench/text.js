const assert = require('node:assert');
const { parse: ifdefLoader } = require('ifdef-loader/preprocessor');
const { preprocess: preprocessPeer } = require('preprocess');
const { Context, ifDirective } = require('unplugin-preprocessor-directives');
const webpackLoader = require('webpack-preprocessor-loader');
const { preprocess } = require('../dist/api');
const { race, report } = require('./measure');
const { largeFile, smallFile, SYMBOLS } = require('./sources');

const context = new Context({ directives: [ifDirective] });
context.env = SYMBOLS;
const squeezed = (code) => code.replace(/^\/{2,}$/gm, '').replace(/\s/g, '');

/** `make` writes the files with a prefix for their directives or, without one, as deleting by hand would leave them. */
function compare(title, make) {
  // Through a Buffer, so that the text is flat in memory like one read from a file.
  const [triple, double, bang, at] = ['/// #', '// #', '// #!', '// @'].map((prefix) =>
    make(prefix).map((text) => Buffer.from(text).toString()),
  );
  const tools = Object.entries({
    'ifdef-loader': () => triple.map((text) => ifdefLoader(text, SYMBOLS)),
    hashif: () => triple.map((text) => preprocess(text, { filename: 'a.ts', symbols: SYMBOLS }).code),
    'unplugin-preprocessor-directives': () => double.map((text) => context.transform(text, 'a.ts') ?? text),
    'webpack-preprocessor-loader': () => bang.map((text) => webpackLoader.call({ query: { params: SYMBOLS } }, text)),
    preprocess: () => at.map((text) => preprocessPeer(text, SYMBOLS, { type: 'ts' })),
  });
  for (const [name, run] of tools) assert.deepEqual(run().map(squeezed), make().map(squeezed), name);

  // Each result is read, so that no tool is spared the cost of a string that is joined only when it is used.
  const reading = tools.map(([name, run]) => [name, () => run().map((code) => code.charCodeAt(0))]);
  report(`preprocess(): ${title}`, race(Object.fromEntries(reading), 60));
}

const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));

compare('300 files of 2 kB', (prefix) => several(300, (n) => smallFile(n, prefix)));
compare('30 files of 30 kB, a block every 100 lines', (prefix) => several(30, () => largeFile(20, prefix, 6)));
