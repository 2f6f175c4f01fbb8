// `check` and `audit` on generated projects whose files import each other. To hold them against the `check` of another
// checkout, which has no module graph, name its folder: `node bench/graph.js ../released`.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { preprocess } = require('../dist/api');
const { bin } = require('../package.json');
const { times } = require('./sources');

const ROUNDS = 5;
const [other] = process.argv.slice(2);
const nameOf = (n) => `part${Math.floor(n / 20)}/module${n}`;

/** About 3 kB. Each imports five earlier ones, and one in ten has a paid branch that imports a module of its own. */
function sourceOf(n) {
  const imported = [...new Set([1, 2, 7, 31, 101].map((step) => Math.max(0, n - step)))].filter((each) => each < n);
  const imports = imported.map((each) => `import { run${each} } from '../${nameOf(each)}';\n`).join('');
  const paid =
    n % 10 === 0
      ? `// #if PRO\nimport { paid } from '../${nameOf(n)}.paid';\npaid('The gold plan ${n}');\n// #endif\n`
      : '';
  const body = times(
    40,
    (line) => `  if (input.size > ${line}) input.add('step ${line} of module ${n}', ${line} * 2); // Step ${line}.\n`,
  );
  return `${imports}${paid}export function run${n}(input: Input) {\n${body}  return [${imported.map((each) => `run${each}`)}];\n}\n`;
}

function projectOf(size) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'hashif-bench-'));
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  };
  const builds = { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } };
  write('hashif.config.json', JSON.stringify({ build: 'free', builds }));
  // The output is the live text with a map of each word, in one file of sections.
  const [sections, codes] = [[], []];
  for (let n = 0, line = 0; n < size; n++) {
    const filename = `src/${nameOf(n)}.ts`;
    write(filename, sourceOf(n));
    if (n % 10 === 0) write(`src/${nameOf(n)}.paid.ts`, `export const paid = (text: string) => text + ${n};\n`);
    const { code, map } = preprocess(sourceOf(n), { filename, symbols: { PRO: false }, sourceMap: true });
    sections.push({ offset: { line, column: 0 }, map: { ...map, sourcesContent: undefined } });
    codes.push(code);
    line += code.split('\n').length - 1;
  }
  write('plain/main.js', codes.join(''));
  write('mapped/main.js', codes.join(''));
  write('mapped/main.js.map', JSON.stringify({ version: 3, sections }));
  write('.gitignore', 'plain\nmapped\n');
  return root;
}

const own = path.resolve(__dirname, '..', bin.hashif);
const CONTESTANTS = [
  ...(other ? [['the other check', path.resolve(other, bin.hashif), 'check src', /^No faults/]] : []),
  ['check', own, 'check src', /^No faults/],
  ['audit, without a source map', own, 'audit plain --src src', / 0 leaked/],
  ['audit, with one', own, 'audit mapped --src src', / 0 leaked/],
];

for (const size of [1000, 4000]) {
  const cwd = projectOf(size);
  const seconds = CONTESTANTS.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    CONTESTANTS.forEach(([, program, words, expected], index) => {
      const start = performance.now();
      const { stdout } = spawnSync(process.execPath, [program, ...words.split(' ')], { cwd, encoding: 'utf8' });
      seconds[index].push((performance.now() - start) / 1000);
      assert.match(stdout, expected);
    });
  }
  const medians = seconds.map((values) => values.sort((a, b) => a - b)[ROUNDS >> 1]);
  console.log(`\n${size} sources, medians of ${ROUNDS} rounds`);
  CONTESTANTS.forEach(([name], index) =>
    console.log(
      `  ${name.padEnd(30)}${medians[index].toFixed(2).padStart(6)} s ${(medians[index] / medians[0]).toFixed(2).padStart(6)}×`,
    ),
  );
  fs.rmSync(cwd, { recursive: true });
}
