const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const esbuild = require('esbuild');
const { minify_sync: terser } = require('terser');
const { preprocess } = require('../../dist/api');
const { attempt, BIN, EDITIONS, folderOf } = require('./support');

// The paid edition is built without `hashif run`, and audited as the free one. No branch that has shipped may be verified.
// Each file has one branch, which has shipped if the two editions of the file print different things.

const FILES = 150;
let seed = Number(process.env.SEED ?? 1);
const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];

const paid = (code) => `\n// #if PRO\n${code}\n// #endif\n`;
const either = (code, other) => `\n// #if PRO\n${code}\n// #else\n${other}\n// #endif\n`;

/** `print` and `track…` are globals. Each `text` is a phrase of one file alone. */
const valuesFor = (text) => [
  'true',
  '4242',
  `'${text}'`,
  `'${text}' + 'Beta'`,
  `'${text}'.length`,
  `own('${text}')`,
  `'${text}' === 'a'`,
  `\`\${12} ${text}\``,
  `{ label: '${text}', seats: 5 }.seats`,
  'Math.max(3, 4)',
  `String('${text}').length`,
];
const statementsFor = (text, n) => [
  '',
  `const unused = '${text}';`,
  `if (OFF) print('${text}');`,
  `OFF && track${n}();`,
  `console.debug('${text}');`,
  `print('${text}');`,
  `track${n}();`,
  `ignore('${text}');`,
  `function spare() { track${n}('${text}'); }`,
];
const SHAPES = [
  (value, beside) => `function f() {${either(`${beside} return ${value};`, 'return false;')}}\nprint(f());`,
  (value, beside) => `function f() {${paid(`${beside} return ${value};`)}return 1; }\nprint(f());`,
  (value, beside) => `${either(`${beside} const seatQuota = ${value};`, 'const seatQuota = 1;')}print(seatQuota);`,
  (value, beside) => `let seats = 1;${paid(`${beside} seats = ${value};`)}print(seats);`,
  (value, beside) =>
    `${either(`function f() { ${beside} return ${value}; }`, 'function f() { return 1; }')}print(f());`,
  (value, beside) => `${either(`const f = () => { ${beside} return ${value}; };`, 'const f = () => 1;')}print(f());`,
  (value, beside) => paid(`${beside} print(${value});`),
  (value) => `print(2${paid(`* (${value})`)});`,
  (value) => `print([1,${paid(`${value},`)}].length);`,
  (value) => `const plan = { seats: 1,${paid(`seats: ${value},`)}};\nprint(plan.seats);`,
  (value) => `print(own(${either(value, '1')}));`,
];
const PRELUDE = 'const OFF = false;\nconst own = (value) => value.length;\nconst ignore = () => {};\n';

const sources = Array.from({ length: FILES }, (_, n) => {
  const code = pick(SHAPES)(
    pick(valuesFor(`Quarterly forecast v${n}x`)),
    pick(statementsFor(`Harbour ledger v${n}x`, n)),
  );
  return [`src/f${n}.js`, `${PRELUDE}${code}\nprint(${n});\nexport {};\n`];
});
const editionOf = (text, PRO) => preprocess(text, { symbols: { PRO }, output: 'blank', onDiagnostic() {} }).code;

function printedBy(code) {
  const printed = [];
  const trackers = Array.from({ length: FILES }, (_, n) => [`track${n}`, () => printed.push('tracked')]);
  vm.runInNewContext(code.replace('export {};', ''), {
    print: (value) => printed.push(value),
    console: { debug() {} },
    ...Object.fromEntries(trackers),
  });
  return JSON.stringify(printed);
}
const shipped = sources
  .filter(([, text]) => printedBy(editionOf(text, true)) !== printedBy(editionOf(text, false)))
  .map(([name]) => name);

const bundle = (root, sourcemap, more) =>
  esbuild.buildSync({
    absWorkingDir: root,
    entryPoints: ['src/main.js'],
    bundle: true,
    outdir: 'dist',
    sourcemap,
    sourcesContent: false,
    logLevel: 'error',
    ...more,
  });
const BUILDERS = {
  esbuild: (root, hasMaps) => bundle(root, hasMaps, { minify: true, drop: ['console'] }),
  async vite(root, sourcemap) {
    const { build } = await import('vite');
    const rollupOptions = { input: path.join(root, 'src/main.js'), output: { sourcemapExcludeSources: true } };
    await build({ root, logLevel: 'silent', build: { sourcemap, rollupOptions } });
  },
  terser(root, hasMaps) {
    bundle(root, 'external');
    const [file, mapFile] = ['main.js', 'main.js.map'].map((name) => path.join(root, 'dist', name));
    const options = {
      toplevel: true,
      compress: { passes: 3, unsafe: true, drop_console: true },
      sourceMap: { content: fs.readFileSync(mapFile, 'utf8') },
    };
    const { code, map } = terser(fs.readFileSync(file, 'utf8'), options);
    fs.writeFileSync(file, code);
    if (hasMaps) fs.writeFileSync(mapFile, map);
    else fs.rmSync(mapFile);
  },
};

/** Builds an edition, and returns the files whose branch an audit of the free one calls verified. */
async function verifiedIn(PRO, build, hasMaps) {
  const main = { 'src/main.js': sources.map(([name]) => `import '../${name}';`).join('\n') };
  const root = folderOf({
    ...EDITIONS,
    ...main,
    ...Object.fromEntries(sources.map(([name, text]) => [name, editionOf(text, PRO)])),
  });
  await build(root, hasMaps);
  for (const [name, text] of sources) fs.writeFileSync(path.join(root, name), text);
  const { output } = attempt(root, ['node', BIN, 'audit', 'dist', '--src', 'src', '--format', 'json']);
  const listed = new Set(Array.from(output.matchAll(/"filename": "(.*)"/g), ([, name]) => name));
  return sources.map(([name]) => name).filter((name) => !listed.has(name));
}

for (const [name, build] of Object.entries(BUILDERS)) {
  for (const hasMaps of [true, false]) {
    test(`no branch that ${name} has shipped is verified, ${hasMaps ? 'with' : 'without'} maps`, async () => {
      assert.ok(shipped.length > FILES / 2);
      const wrong = (await verifiedIn(true, build, hasMaps)).filter((file) => shipped.includes(file));
      assert.deepEqual(
        sources.filter(([file]) => wrong.includes(file)),
        [],
      );
      assert.ok((await verifiedIn(false, build, hasMaps)).length > 0, 'The right edition must have some verified.');
    });
  }
}
