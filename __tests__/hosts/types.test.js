const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, describe, test } = require('node:test');
const { folders } = require('../support/folder');
const { installTypeScript } = require('./editors/lsp');
const { attempt, BIN, EDITIONS, lines } = require('./support');

// Outside the checkout, so that each project has only the TypeScript that it is given.
const folderOf = folders(after);
const tsconfig = (compilerOptions = {}, rest = { include: ['src'] }) =>
  JSON.stringify({
    compilerOptions: { strict: true, module: 'esnext', lib: ['es2022'], types: [], noEmit: true, ...compilerOptions },
    ...rest,
  });
const caches = { HASHIF_CACHE_DIR: folderOf() };
const check = (root, ...words) => attempt(root, ['node', BIN, 'check', '--types', ...words], caches);
const findings = (root, ...words) =>
  JSON.parse(check(root, '--json', ...words).output).map(({ filename, loc, code, builds = [] }) =>
    [`${filename}:${loc.line}:${loc.column}`, code, ...builds].join(' '),
  );

for (const typescript of ['typescript', 'typescript-6', 'typescript-7', 'typescript-4', 'typescript-7.0']) {
  // `tsc` itself stops after an error in the options.
  const isDrivenByTsc = ['typescript-4', 'typescript-7.0'].includes(typescript);
  const project = (files) => {
    const root = folderOf({ ...EDITIONS, 'tsconfig.json': tsconfig(), ...files });
    installTypeScript(typescript, root);
    return root;
  };

  describe(`check --types with TypeScript ${require(`${typescript}/package.json`).version}`, () => {
    test('passes a name that both branches declare, and one that only another build uses', () => {
      const root = project({
        'tsconfig.json': tsconfig({ noUnusedLocals: true }),
        'src/a.ts': lines(
          'const top = 1;',
          '// #if PRO',
          'export const limit = top;',
          '// #else',
          'export const limit = 10;',
          '// #endif',
        ),
      });
      const before = fs.readdirSync(root, { recursive: false });
      assert.deepEqual(check(root), { status: 0, output: 'No faults in 3 files and the types of 2 builds.\n' });
      assert.deepEqual(fs.readdirSync(root), before);
    });

    test('gives each error once, at its place, with its builds', () => {
      const root = project({
        'src/a.ts': `\uFEFF${lines('// #if PRO', 'export const chart = 1;', '// #endif', "export const é = '😀'; export const n: number = é;")}`,
        'src/b.ts': lines("import { chart } from './a';", 'void chart;'),
        'src/c.ts': lines(
          '// #if PRO',
          'const ipc = 1;',
          '// #endif',
          'export const v: number = /* #echo "x".repeat(99) */; void ipc;',
        ),
        'src/d.ts': lines(
          '// @ts-expect-error',
          '// #if PRO',
          'gone();',
          '// #endif',
          'missing();',
          '// #if PRO',
          "// #code import '../hidden';",
          '// #endif',
        ),
        'hidden.ts': lines('// #if PRO', 'export const h: string = 1;', '// #else', 'export const h = 2;', '// #endif'),
      });
      assert.deepEqual(findings(root).sort(), [
        'hidden.ts:2:13 TS2322 pro',
        'src/a.ts:4:36 TS2322 free pro',
        'src/b.ts:1:9 TS2305 free',
        'src/c.ts:4:13 TS2322 free pro',
        'src/c.ts:4:58 TS2304 free',
        'src/d.ts:5:0 TS2304 free pro',
      ]);
      assert.deepEqual(findings(root, 'src/b.ts', '--build', 'pro'), []);
      const { status, output } = check(root, 'src/b.ts');
      assert.equal(status, 1);
      assert.match(output, /^src\/b.ts:1:10: error: TS2305 in free: Module .* has no exported member 'chart'/);
    });

    test('a faulty directive is one finding, and an error in the options hides no other', () => {
      const root = project({
        'tsconfig.json': tsconfig({ types: ['absent'] }),
        'src/a.ts': lines('// #if PRO', 'export const a = 1;', '// #else', 'export const a = 2;'),
        'src/b.ts': 'export const b: string = 1;',
      });
      assert.deepEqual(
        findings(root)
          .map((each) => each.split(' ')[1])
          .sort(),
        [...(isDrivenByTsc ? [] : ['TS2322']), 'TS2688', 'unclosed'],
      );
    });

    test('does not check a file in a build that lacks it, and finds an import of it there', () => {
      const root = project({
        'hashif.config.js':
          "export default { builds: { free: {}, pro: { symbols: { PRO: true } } }, only: { 'src/pro': 'PRO' } };",
        'src/pro/chart.ts': 'export const chart: string = 1;',
        'src/a.ts': "import { chart } from './pro/chart'; void chart;",
      });
      assert.deepEqual(findings(root).sort(), ['src/a.ts:1:22 absent-file', 'src/pro/chart.ts:1:13 TS2322 pro']);
    });

    test('sees generated types that git ignores, and writes nothing for a referenced project', () => {
      const root = project({
        '.gitignore': 'generated\n',
        'generated/env.d.ts': 'declare const GENERATED: number;',
        'generated/unused.ts': '// #endif',
        'tsconfig.json': tsconfig({}, { include: ['src', 'generated/env.d.ts'], references: [{ path: './lib' }] }),
        'lib/tsconfig.json': tsconfig({ composite: true, noEmit: false, outDir: 'out' }, {}),
        'lib/limit.ts': lines(
          '// #if PRO',
          "export const limit: string = 'none';",
          '// #else',
          'export const limit: number = 1;',
          '// #endif',
        ),
        'src/a.ts': "import { limit } from '../lib/limit'; export const n: number = GENERATED + limit;",
      });
      assert.deepEqual(findings(root), ['src/a.ts:1:51 TS2322 pro']);
      assert.deepEqual(fs.readdirSync(path.join(root, 'lib')), ['limit.ts', 'tsconfig.json']);
    });

    test('reads a package by its own configuration, and gives each build its own words for an error', () => {
      const root = project({
        'tsconfig.json': tsconfig({}, { include: ['src'], references: [{ path: './lib' }] }),
        'lib/tsconfig.json': tsconfig({ composite: true, noEmit: false, outDir: 'out' }, {}),
        'lib/hashif.config.json': JSON.stringify({
          builds: { free: { symbols: { WIDE: false } }, pro: { symbols: { WIDE: true } } },
        }),
        'lib/limit.ts': lines(
          '// #if WIDE',
          'export let limit = true;',
          '// #else',
          'export let limit = 1;',
          '// #endif',
        ),
        'src/a.ts': "import { limit } from '../lib/limit'; export const text: string = limit;",
      });
      assert.deepEqual(check(root, 'src').output.match(/in \w+: Type '\w+'/g), [
        "in free: Type 'number'",
        "in pro: Type 'boolean'",
      ]);
    });

    test('takes the tsconfig of a build or of the call, and follows references', () => {
      const root = project({
        'hashif.config.js':
          "export default { builds: { free: { tsconfig: 'free.json' }, pro: { symbols: { PRO: true } } } };",
        'tsconfig.json': JSON.stringify({ files: [], references: [{ path: './all.json' }] }),
        'all.json': tsconfig(),
        'free.json': tsconfig({}, { files: ['src/a.ts'] }),
        'src/a.ts': lines('export {};', '// #if PRO', 'export const key = 1;', '// #endif'),
        'src/pro.ts': lines("import { key } from './a';", 'export const text: string = key;'),
      });
      assert.deepEqual(findings(root), ['src/pro.ts:2:13 TS2322 pro']);
      assert.deepEqual(findings(root, '-p', 'all.json'), ['src/pro.ts:1:9 TS2305 free', 'src/pro.ts:2:13 TS2322 pro']);
    });
  });
}

test('check --types says that the editor ignores a plugin in a tsconfig without files', () => {
  const plugins = [{ name: 'babel-plugin-hashif/typescript' }];
  const root = folderOf({
    'tsconfig.json': JSON.stringify({ files: [], references: [{ path: './app.json' }], compilerOptions: { plugins } }),
    'app.json': tsconfig(),
    'src/a.ts': 'export {};',
  });
  installTypeScript('typescript-7', root);
  const { status, output } = check(root);
  assert.deepEqual(
    [status, /^tsconfig.json:1:.*ignores `plugins` here.*such as .\/app.json/.test(output)],
    [0, true],
    output,
  );
});

test('check --types says what is missing', () => {
  const root = folderOf({ 'a.ts': '' });
  assert.match(check(root).output, /no tsconfig.json for \S+ Name one with `--project`/);
  fs.writeFileSync(path.join(root, 'tsconfig.json'), '{}');
  const { status, output } = check(root);
  assert.equal(status, 2);
  assert.match(output, /needs the project's own TypeScript, and there is none/);
});

test('check --types says that it has not checked the types in components', () => {
  const root = folderOf({ ...EDITIONS, 'tsconfig.json': tsconfig(), 'src/a.ts': '', 'src/B.svelte': '<p>b</p>' });
  installTypeScript('typescript', root);
  assert.match(check(root).output, /Svelte and Astro files were not checked/);
});
