const assert = require('node:assert');
const { parse: ifdefLoader } = require('ifdef-loader/preprocessor');
const { preprocess: preprocessPeer } = require('preprocess');
const { Context, ifDirective } = require('unplugin-preprocessor-directives');
const webpackLoader = require('webpack-preprocessor-loader');
const { preprocess } = require('../dist/api');
const { race, report } = require('./measure');
const { largeFile, SYMBOLS } = require('./sources');

const UNITS = 700;
/** Through a Buffer, so that the text is flat in memory like one read from a file. */
const fileWith = (prefix) => Buffer.from(largeFile(UNITS, prefix)).toString();
const [triple, double, bang, at] = ['/// #', '// #', '// #!', '// @'].map(fileWith);
const context = new Context({ directives: [ifDirective] });
context.env = SYMBOLS;

const tools = {
  'ifdef-loader': () => ifdefLoader(triple, SYMBOLS),
  hashif: () => preprocess(triple, { filename: 'large.ts', symbols: SYMBOLS }).code,
  'unplugin-preprocessor-directives': () => context.transform(double, 'large.ts'),
  'webpack-preprocessor-loader': () => webpackLoader.call({ query: { params: SYMBOLS } }, bang),
  preprocess: () => preprocessPeer(at, SYMBOLS, { type: 'ts' }),
};

const squeezed = (code) => code.replace(/^\/{2,}$/gm, '').replace(/\s/g, '');
for (const [name, run] of Object.entries(tools)) assert.equal(squeezed(run()), squeezed(largeFile(UNITS)), name);

// Each result is read, so that no tool is spared the cost of a string that is joined only when it is used.
const reading = Object.entries(tools).map(([name, run]) => [name, () => run().indexOf('\0')]);
const megabytes = triple.length / 1e6;
report(
  `preprocess(): ${megabytes.toFixed(1)} MB of TypeScript with ${triple.split('#if').length - 1} blocks`,
  race(Object.fromEntries(reading), 40, 10),
  ({ ms }) =>
    `${Math.round((megabytes / ms) * 1000)
      .toString()
      .padStart(7)} MB/s`,
);
