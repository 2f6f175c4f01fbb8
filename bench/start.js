const { execFileSync } = require('node:child_process');

const SOURCE = JSON.stringify('// #if A\na();\n// #else\nb();\n// #endif\n');
const BABEL = "require('@babel/core').transformSync('a();', { configFile: false, babelrc: false })";

const firstFileWith = (plugin) =>
  `require('@babel/core').transformSync(${SOURCE}, { configFile: false, babelrc: false, plugins: [${plugin}] })`;

/** Each is timed in a new process, after what stands before it. */
const STARTS = {
  "Babel's own start, with one line": ['', BABEL],
  'loading the plugin': [BABEL, "require('..')"],
  'the same, and a first file with directives': [BABEL, firstFileWith("require('..')")],
  'that file with a plugin that is idle': [BABEL, firstFileWith('() => ({ visitor: {} })')],
  'loading /api, and one small file': ['', `require('../dist/api').preprocess(${SOURCE}, { filename: 'a.js' })`],
};

const samples = Object.keys(STARTS).map(() => []);
for (let round = 0; round < 15; round++) {
  Object.values(STARTS).forEach(([before, timed], index) => {
    const script = `${before}; const start = performance.now(); ${timed}; console.log(performance.now() - start)`;
    samples[index].push(Number(execFileSync(process.execPath, ['-e', script], { cwd: __dirname })));
  });
}
const medians = samples.map((times) => times.sort((a, b) => a - b)[times.length >> 1]);
console.log('\nStart-up, the median of 15 processes');
Object.keys(STARTS).forEach((name, index) =>
  console.log(
    `  ${name.padEnd(44)}${medians[index].toFixed(1).padStart(7)} ms ${(medians[index] / medians[0]).toFixed(3).padStart(8)}×`,
  ),
);
