// `hashif run` against what any copy must cost: `cp -al` of the packages and `cp -r` of the sources.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { bin } = require('../package.json');
const { times } = require('./sources');

const [SOURCES, INSTALLED, BUILT, ROUNDS] = [5000, 50_000, 2000, 7];
const base = fs.mkdtempSync(path.join(os.tmpdir(), 'hashif-bench-'));
const [root, cache, plain] = ['app', 'cache', 'plain'].map((name) => path.join(base, name));
const sh = (script) => execFileSync('sh', ['-ec', script], { cwd: root, encoding: 'utf8', stdio: 'pipe' });

function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), text);
}

// Ten files to a folder, as in real installations. One source in ten has a block.
const block = '// #if PRO\nexport const edition = "pro";\n// #else\nexport const edition = "free";\n// #endif\n';
for (let n = 0; n < SOURCES; n++) {
  const code = times(50, (line) => `export const value${line} = compute(${n}, 'line ${line}', options);\n`);
  write(`src/part${Math.floor(n / 10)}/file${n}.ts`, code + (n % 10 === 0 ? block : ''));
}
for (let n = 0; n < INSTALLED; n++)
  write(`node_modules/package${Math.floor(n / 100)}/part${Math.floor(n / 10)}/file${n}.js`, `exports.n = ${n};\n`);
write('hashif.config.json', JSON.stringify({ build: 'free', builds: { free: { symbols: { PRO: false } } } }));
write('.gitignore', 'node_modules\ndist\n');
for (let n = 0; n < BUILT; n++) write(`../built/part${Math.floor(n / 10)}/file${n}.js`, `use(${n});\n`.repeat(300));
sh('git init -q; git add -A; git -c user.name=t -c user.email=t@example.com commit -qm Start');

const run = (checkout, words) =>
  execFileSync(process.execPath, [path.join(checkout, bin.hashif), 'run', ...words], {
    cwd: root,
    env: { ...process.env, HASHIF_CACHE_DIR: cache },
    encoding: 'utf8',
    stdio: 'pipe',
  });
const OURS = path.resolve(__dirname, '..');
const BUILD = ['--out', 'dist', '--', 'cp', '-r', path.join(base, 'built'), 'dist'];

/** Each contestant is what to do untimed, and then what to time. */
const contestantsOf = (checkout, label) => ({
  [`${label}the first run`]: [`rm -rf ${cache} dist`, () => run(checkout, ['--', 'true'])],
  [`${label}a run with nothing changed`]: ['true', () => run(checkout, ['--', 'true'])],
  [`${label}the first run, with an output`]: [`rm -rf ${cache}`, () => run(checkout, BUILD)],
  [`${label}a later run, with an output`]: ['true', () => run(checkout, BUILD)],
});
const CONTESTANTS = {
  'cp -al and cp -r': [`rm -rf ${plain}; mkdir ${plain}`, () => sh(`cp -al node_modules ${plain}; cp -r src ${plain}`)],
  ...(process.env.AGAINST && contestantsOf(path.resolve(process.env.AGAINST), 'the other checkout: ')),
  ...contestantsOf(OURS, ''),
};

const seconds = Object.fromEntries(Object.keys(CONTESTANTS).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, [preparation, work]] of Object.entries(CONTESTANTS)) {
    sh(`${preparation}; sync`);
    const start = performance.now();
    work();
    seconds[name].push((performance.now() - start) / 1000);
  }
}
assert.equal(
  run(OURS, ['--', 'sh', '-c', 'grep -rl \'"free"\' src | wc -l; find node_modules -type f | wc -l']).trim(),
  `${SOURCES / 10}\n${INSTALLED}`,
);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const [baseline] = Object.values(seconds);
console.log(`\nhashif run, with ${SOURCES} sources and ${INSTALLED} installed files: medians of ${ROUNDS} rounds`);
for (const [name, values] of Object.entries(seconds)) {
  const ratio = median(values.map((value, round) => value / baseline[round]));
  console.log(`  ${name.padEnd(52)}${median(values).toFixed(2).padStart(6)} s ${ratio.toFixed(2).padStart(6)}×`);
}
fs.rmSync(base, { recursive: true });
