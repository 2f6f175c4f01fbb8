// How the time of `hashif check` grows with the number of findings, where each has a symbol of its own.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { bin } = require('../package.json');

const COUNTS = [50, 200, 800];
const COMMAND = [path.resolve(__dirname, '..', bin.hashif), 'check', '.', '--json'];

const listOf = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const missingName = (n) => `// #if FLAG_${n}\nconst value${n} = 1;\n// #endif\nuse(value${n});\n`;
const idleImport = (n) => `import value${n} from './${n}';\n// #if FLAG_${n}\nuse(value${n});\n// #endif\n`;

const inOneFile = (count, make) => ({ 'a.js': listOf(count, make).join('') });
const inManyFiles = (count, make) => Object.fromEntries(listOf(count, (n) => [`a${n}.js`, make(n)]));

function withBuilds(count, prefix, files) {
  const build = (value) => ({ symbols: Object.fromEntries(listOf(count, (n) => [prefix + n, value])) });
  return { ...files, 'hashif.config.json': JSON.stringify({ builds: { free: build(false), pro: build(true) } }) };
}

const PROJECTS = {
  'one file': (count) => inOneFile(count, missingName),
  'one file, idle imports': (count) => inOneFile(count, idleImport),
  'one file, builds': (count) => withBuilds(count, 'FLAG_', inOneFile(count, missingName)),
  'one file, misspelt symbols': (count) => withBuilds(count, 'FLAGS_', inOneFile(count, missingName)),
  'many files': (count) => inManyFiles(count, missingName),
  'many files, builds': (count) => withBuilds(count, 'FLAG_', inManyFiles(count, missingName)),
  'many files, misspelt symbols': (count) => withBuilds(count, 'FLAGS_', inManyFiles(count, missingName)),
};

function secondsFor(files, count) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'hashif-findings-'));
  try {
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, COMMAND, { cwd, stdio: ['ignore', 'pipe'], maxBuffer: Infinity });
    const seconds = (performance.now() - start) / 1000;
    if (JSON.parse(stdout).length < count) throw new Error(`check has found fewer than ${count} faults.`);
    return seconds;
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

console.log(`\nhashif check, with ${COUNTS.join(', ')} distinct symbols that each cause a finding`);
for (const [title, filesFor] of Object.entries(PROJECTS)) {
  const cells = COUNTS.map((count) => `${secondsFor(filesFor(count), count).toFixed(1).padStart(6)} s`);
  console.log(`  ${title.padEnd(30)}${cells.join('')}`);
}
