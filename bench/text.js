const assert = require('node:assert');
const { parse: ifdefLoader } = require('ifdef-loader/preprocessor');
const { preprocess: preprocessPeer } = require('preprocess');
const { Context, ifDirective } = require('unplugin-preprocessor-directives');
const webpackLoader = require('webpack-preprocessor-loader');
const { preprocess } = require('../dist/api');
const { race, report } = require('./measure');
const { largeFile, SYMBOLS } = require('./sources');

const UNITS = 700;
const context = new Context({ directives: [ifDirective] });
context.env = SYMBOLS;
const squeezed = (code) => code.replace(/^\/{2,}$/gm, '').replace(/\s/g, '');

function compare(spacing) {
  // Through a Buffer, so that the text is flat in memory like one read from a file.
  const [triple, double, bang, at] = ['/// #', '// #', '// #!', '// @'].map((prefix) =>
    Buffer.from(largeFile(UNITS, prefix, spacing)).toString(),
  );
  const tools = Object.entries({
    'ifdef-loader': () => ifdefLoader(triple, SYMBOLS),
    hashif: () => preprocess(triple, { filename: 'large.ts', symbols: SYMBOLS }).code,
    'unplugin-preprocessor-directives': () => context.transform(double, 'large.ts'),
    'webpack-preprocessor-loader': () => webpackLoader.call({ query: { params: SYMBOLS } }, bang),
    preprocess: () => preprocessPeer(at, SYMBOLS, { type: 'ts' }),
  });
  for (const [name, run] of tools) assert.equal(squeezed(run()), squeezed(largeFile(UNITS)), name);

  // Each result is read, so that no tool is spared the cost of a string that is joined only when it is used.
  const reading = tools.map(([name, run]) => [name, () => run().indexOf('\0')]);
  const megabytes = triple.length / 1e6;
  const linesPerBlock = Math.round(triple.split('\n').length / triple.split('#if').length);
  report(
    `preprocess(): ${megabytes.toFixed(1)} MB of TypeScript, a block every ${linesPerBlock} lines`,
    race(Object.fromEntries(reading), 60),
    ({ ms }) => `${((megabytes / ms) * 1000).toFixed(0).padStart(7)} MB/s`,
  );
}

compare(6);
compare(1);
