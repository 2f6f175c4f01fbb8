const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { bin } = require('../package.json');
const { times } = require('./sources');

// 50 MB of real bundles, Prettier's parsers and TypeScript over and over, against ever more losing branches.
const plugins = path.join(path.dirname(require.resolve('prettier/package.json')), 'plugins');
const bundles = [
  ...fs
    .readdirSync(plugins)
    .filter((name) => name.endsWith('.js'))
    .map((name) => path.join(plugins, name)),
  require.resolve('typescript'),
];
const root = fs.mkdtempSync(path.join(os.tmpdir(), 'hashif-bench-'));
for (const folder of ['src', 'dist']) fs.mkdirSync(path.join(root, folder));
let bytes = 0;
for (let index = 0; bytes < 50e6; index++) {
  const copy = path.join(root, 'dist', `${index}.js`);
  fs.copyFileSync(bundles[index % bundles.length], copy);
  bytes += fs.statSync(copy).size;
}
fs.appendFileSync(path.join(root, 'dist/0.js'), '"function of the gold plan 7"');

console.log(`\nhashif audit, the whole command, on ${(bytes / 1e6).toFixed(0)} MB of bundles`);
for (const branches of [10, 1000, 10_000]) {
  fs.writeFileSync(
    path.join(root, 'src/a.js'),
    times(branches, (n) => `// #if PRO\na.goldPlan${n}('function of the gold plan ${n}');\n// #endif\n`),
  );
  const start = performance.now();
  const { stdout } = spawnSync(
    process.execPath,
    [path.resolve(__dirname, '..', bin.hashif), 'audit', 'dist', '--src', 'src'],
    { cwd: root, encoding: 'utf8' },
  );
  assert.match(stdout, /\n1 leak in/);
  console.log(
    `  ${String(branches * 2).padStart(6)} witnesses ${((performance.now() - start) / 1000).toFixed(1).padStart(5)} s`,
  );
}
fs.rmSync(root, { recursive: true });
