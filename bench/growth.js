const { execFileSync } = require('node:child_process');
const { largeFile, SYMBOLS, times } = require('./sources');

const SHAPES = {
  lines: (scale) => largeFile(300 * scale, '// #'),
  directives: (scale) => times(3000 * scale, (n) => `// #if DEBUG\na(${n});\n// #endif\n// #debug\nb();\nc();\n`),
  'one line': (scale) => `x = [${times(5000 * scale, (n) => `/* #if DEBUG */ ${n} /* #endif */, "a" / 2, `)}];`,
};

const options = { symbols: SYMBOLS, directives: { debug: false } };
const HOSTS = {
  'preprocess()': () => {
    const { preprocess } = require('../dist/api');
    return (source) => preprocess(source, { ...options, filename: 'large.ts' });
  },
  Babel: () => {
    const babel = require('@babel/core');
    const plugins = [[require('..'), options]];
    const config = {
      filename: 'large.ts',
      parserOpts: { plugins: ['typescript'] },
      plugins,
      configFile: false,
      compact: true,
    };
    return (source) => babel.transformSync(source, config);
  },
};

/** In a process of its own, so that the peak of memory is this input's. */
function measure(host, shape, scale) {
  const run = HOSTS[host]();
  const source = Buffer.from(SHAPES[shape](Number(scale))).toString();
  const before = process.resourceUsage().maxRSS;
  const samples = [0, 1, 2].map(() => {
    const start = performance.now();
    run(source);
    return { ms: performance.now() - start, mb: (process.resourceUsage().maxRSS - before) / 1024 };
  });
  console.log(JSON.stringify({ ms: Math.min(...samples.map(({ ms }) => ms)), mb: samples[0].mb }));
}

function compare() {
  console.log('\nGrowth: the usual size, and ten times that');
  for (const host of Object.keys(HOSTS)) {
    for (const shape of Object.keys(SHAPES)) {
      const [usual, large] = ['1', '10'].map((scale) =>
        JSON.parse(execFileSync(process.execPath, [__filename, host, shape, scale])),
      );
      const cell = (key, unit) =>
        `${usual[key].toFixed(0).padStart(5)} → ${large[key].toFixed(0).padStart(5)} ${unit} (${(large[key] / usual[key]).toFixed(1).padStart(4)}×)`;
      console.log(`  ${`${host}, ${shape}`.padEnd(28)}${cell('ms', 'ms')}  ${cell('mb', 'MB')}`);
    }
  }
}

if (process.argv.length > 2) measure(...process.argv.slice(2));
else compare();
