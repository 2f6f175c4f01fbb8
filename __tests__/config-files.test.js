import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import schema from '../schema.json';
import { lines, transform } from './support/babel';
import { hashif } from './support/command';
import { folders, writeFiles } from './support/folder';
import { config } from './support/runs';

// How the configuration and the files beside it are found and read. These use the built package, as a user's host does.

const { cacheKey, loadConfig } = require('../dist/api');

const folderOf = folders(afterAll);
const symbolsOf = (files, options) => loadConfig({ cwd: folderOf(files), ...options }).symbols;
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const EITHER = lines('// #if PRO', 'pro();', '// #else', 'free();', '// #endif');

afterEach(() => ['HASHIF_BUILD', 'APP_A'].forEach((name) => delete process.env[name]));

describe('a module', () => {
  test.each([
    ['ts', 'const A: number = 1; export default { symbols: { A } };'],
    ['mts', 'enum E { A = 1 } export default { symbols: { A: E.A } } satisfies object;'],
    ['cts', 'const A: number = 1; export = { symbols: { A } };'],
    ['mjs', "import flags from './flags.cjs'; export default { symbols: flags };"],
    ['mjs', "import symbols from './flags.json' with { type: 'json' }; export default { symbols };"],
    ['js', "import fs from 'node:fs'; export default { symbols: { A: Number(fs.existsSync(import.meta.dirname)) } };"],
    ['ts', "import { A } from './named.js'; import type { B } from './none'; export default { symbols: { A } };"],
    ['js', "import * as all from './named'; export default { symbols: { A: all.B ?? all.A } };"],
    ['ts', "import { A } from '@/named'; export default { symbols: { A } };"],
    ['js', "import p from 'p'; export default { symbols: p };"],
    ['cjs', "module.exports = { symbols: require('./flags.cjs') };"],
    ['mjs', "const { A } = await import('./named'); export default { symbols: { A } };"],
    [
      'mjs',
      "import { readFile } from 'node:fs/promises'; export default { symbols: JSON.parse(await readFile(`${import.meta.dirname}/flags.json`, 'utf8')) };",
    ],
    ['ts', "import { A, Shape } from './named'; const symbols: Shape = { A }; export default { symbols };"],
    ['ts', "import { A, Shape } from './named'; export { Shape }; export default { symbols: { A } };"],
    [
      'mjs',
      "export default { symbols: await import('data:text/javascript,export const A = 1').then(({ A }) => ({ A })) };",
    ],
    ['js', "import { A } from 'dual'; export default { symbols: { A } };"],
    ['cjs', "module.exports = { symbols: { A: require('dual').A - 1 } };"],
    ['mjs', "import A from './waits.mjs'; export default { symbols: { A } };"],
  ])('hashif.config.%s: %s', (extension, text) => {
    const cwd = folderOf({
      [`hashif.config.${extension}`]: text,
      'flags.cjs': 'module.exports = { A: 1 };',
      'flags.json': '{ "A": 1 }',
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
      'named.ts': 'export const A: number = 1;',
      'waits.mjs': 'export default await Promise.resolve(1);',
      'node_modules/p/index.js': 'module.exports = { A: 1 };',
      'node_modules/dual/package.json': '{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }',
      'node_modules/dual/a.mjs': 'export const A = 1;',
      'node_modules/dual/a.cjs': 'exports.A = 2;',
      'a.js': 'f(/* #echo A */);',
    });
    expect(loadConfig({ cwd }).symbols).toEqual({ A: 1 });
    expect(hashif(cwd, 'a.js').stdout).toBe('f(1);');
  });

  test.each([
    [
      "import flags from './b.mjs';\nexport default { symbols: flags };",
      'export const A = 1;',
      /config\.js.*no export `default`.*\(1:/,
    ],
    ["import { B } from './b.mjs';\nexport default { symbols: { B } };", 'export const A = 1;', /no export `B`/],
    ["import a, { B } from './b.mjs'; export default { symbols: { a, B } };", 'export default 1;', /no export `B`/],
    [
      "import { B } from './b.mjs'; export default { symbols: { B: await B } };",
      'export const A = 1;',
      /no export `B`/,
    ],
    ["import { B } from './b.mjs'; export default { symbols: { B } };", 'module.exports = { A: 1 };', /no export `B`/],
    ["export { B as symbols } from './b.mjs';", 'export const A = 1;', /no export `B`/],
    ["import './b.mjs';", '\nexport default { a b };', /b\.mjs: The configuration failed: .*\(2:/],
    ['const config = { symbols: { A: 1 } };', '', /exports nothing/],
    ["import './none.mjs';", '', /config\.js: The configuration failed: Cannot find module/],
    ['export default { symbols: { f() {}, A: await 1 } };', '', /both a top-level `await` and a function/],
    ["\nawait Promise.reject(new Error('No licence')); export {};", '', /failed: No licence.*\(2:/],
  ])('%j is refused at its place', (text, other, message) => {
    expect(() => symbolsOf({ 'hashif.config.js': text, 'b.mjs': other })).toThrow(message);
  });

  test('has its imports read afresh, and they count in the key of a cache', () => {
    const cwd = folderOf({
      'hashif.config.js': "import a from './a.cjs'; export default { symbols: { A: a.A, f: () => a.hidden } };",
      'a.cjs': "module.exports = require('./b.json');",
      'b.json': '{ "A": 1, "hidden": 1 }',
    });
    const stateWith = (json) => [loadConfig({ cwd: writeFiles(cwd, { 'b.json': json }) }).symbols.A, cacheKey({ cwd })];
    const [first, same, hidden, other] = [
      [1, 1],
      [1, 1],
      [1, 2],
      [2, 2],
    ].map(([A, each]) => stateWith(JSON.stringify({ A, hidden: each })));
    expect(same).toEqual(first);
    expect(hidden[1]).not.toBe(first[1]);
    expect(other[0]).toBe(2);
  });
});

describe('a file that would be passed over', () => {
  const REAL = { 'hashif.config.json': '{ "symbols": { "A": 1 } }' };

  test.each([
    [{ 'hashif.config.yaml': '' }, /cannot take .*hashif\.config\.yaml/],
    [{ 'hashif.config.js.txt': '' }, /cannot take/],
    [{ 'Hashif.config.js': '' }, /cannot take/],
    [{ ...REAL, 'hashif.config.ts': '' }, /both hashif\.config\.ts and hashif\.config\.json/],
    [{ ...REAL, 'hashif.config.toml': '' }, /both/],
  ])('%j is refused', (files, message) => {
    expect(() => symbolsOf(files)).toThrow(message);
  });

  test('is no fault if it is a backup, a variant beside the usual one, or if a file is named', () => {
    expect(
      symbolsOf({ ...REAL, 'hashif.config.json~': '', 'hashif.config.d.ts': '', 'hashif.config.pro.js': '' }),
    ).toEqual({ A: 1 });
    expect(symbolsOf({ ...REAL, 'hashif.config.ts': '' }, { config: 'hashif.config.json' })).toEqual({ A: 1 });
  });
});

describe('encodings', () => {
  const ENV = { 'hashif.config.json': '{ "env": ["APP_A"], "envFiles": true }' };

  test.each([
    [{ 'hashif.config.js': utf16("export default { symbols: { APP_A: 'é' } };") }],
    [
      {
        'hashif.config.js': Buffer.concat([
          latin1('// \xe9\n'),
          Buffer.from("export default { symbols: { APP_A: 'é' } };"),
        ]),
      },
    ],
    [{ ...ENV, '.env': utf16('APP_A=é') }],
    [{ ...ENV, '.env': '\uFEFFAPP_A=é' }],
    [{ ...ENV, '.env': Buffer.concat([latin1('OTHER=\xe9\n'), Buffer.from('APP_A=é')]) }],
  ])('%# is read rightly', (files) => {
    expect(symbolsOf(files)).toEqual({ APP_A: 'é' });
  });

  test.each([
    ['hashif.config.js', { 'hashif.config.js': latin1("export default { symbols: { A: '\xe9' } };") }],
    ['a.json', { 'hashif.config.js': "import './a.json';", 'a.json': latin1('"\xe9"') }],
    ['.env', { ...ENV, '.env': latin1('APP_A=\xe9') }],
  ])('%s in a legacy code page is refused by name', (name, files) => {
    expect(() => symbolsOf(files)).toThrow(`${name}: This file is not UTF-8`);
  });
});

test('with envFiles, a .env file names the build, and the real environment and the option win', () => {
  const files = { ...config({ envFiles: true }), '.env.paid': 'HASHIF_BUILD=pro' };
  expect([symbolsOf(files).PRO, symbolsOf(files, { mode: 'paid' }).PRO]).toEqual([false, true]);
  expect(symbolsOf(files, { mode: 'paid', build: 'free' }).PRO).toBe(false);
  process.env.HASHIF_BUILD = '';
  expect(symbolsOf(files, { mode: 'paid' }).PRO).toBe(true);
  process.env.HASHIF_BUILD = 'free';
  expect(symbolsOf(files, { mode: 'paid' }).PRO).toBe(false);
});

test('a symbol that no build defines is told of once in a run, unless `env` or the file itself may define it', () => {
  const asks = (...names) => names.map((name) => `// #ifdef ${name}\n// #endif\n`).join('');
  const cwd = folderOf({
    ...config({ env: ['APP_*'], strict: true }),
    'src/a.js': `${asks('GZIP', 'APP_B', 'OWN', 'GZIP')}// #define OWN 1\n`,
    'src/b.js': asks('GZIP', 'INFLATE'),
  });
  const { status, stderr } = hashif(cwd, 'src --out-dir out');
  expect([status, ...stderr.match(/(?<=No build defines the symbol `)\w+/g)]).toEqual([0, 'GZIP', 'INFLATE']);
});

test('/config loads nothing else', () => {
  const program = "require('babel-plugin-hashif/config').defineConfig(Object.keys(require.cache)).length";
  expect(spawnSync(process.execPath, ['-p', program], { encoding: 'utf8' }).stdout).toBe('1\n');
});

describe('schema.json', () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
  const isRead = (data) =>
    hashif(folderOf({ 'hashif.config.json': JSON.stringify(data), 'a.js': '' }), 'a.js -D A').status === 0;

  test('has each option that JSON can hold', () => {
    const { stderr } = hashif(folderOf({ 'hashif.config.json': '{ "zzzzzzzzzzzz": 1 }', 'a.js': '' }), 'a.js');
    const names = /The options are (.*);/.exec(stderr)[1].split(', ');
    expect(Object.keys(schema.properties).sort()).toEqual(names.filter((name) => name !== 'onDiagnostic').sort());
  });

  test.each([
    [{ $schema: './schema.json', builds: { a: { env: true, only: { a: 'A' }, entry: ['a.js'] } } }, true],
    [{ markers: [{ start: 'a', end: 'b', when: true }], rules: { skipped: 'off' }, tags: { A: 'a' } }, true],
    [{ builds: { a: { build: 'a' } } }, false],
    [{ only: { '!a': 'A' } }, false],
    [{ prefixes: [] }, false],
    [{ rules: { skipped: 'never' } }, false],
  ])('agrees with hashif on %j', (data, isValid) => {
    expect([validate(data), isRead(data)]).toEqual([isValid, isValid]);
  });
});

describe('paths are compared by what they really are', () => {
  const isTaken = (cwd, file, options = {}) => !transform(EITHER, options, file, { cwd }).code.includes('pro');

  // On Windows, a symbolic link needs a privilege.
  (process.platform === 'win32' ? test.skip : test)(
    'through a link above the project, a link within it, and a link in node_modules',
    () => {
      const root = folderOf({
        'app/hashif.config.json': '{ "include": ["src", "lib"] }',
        'app/src/a.js': '',
        'app/b.js': '',
        'shared/a.js': '',
      });
      const at = (name) => path.join(root, name);
      fs.mkdirSync(at('app/node_modules'));
      for (const [link, target] of [
        ['link', 'app'],
        ['app/lib', 'shared'],
        ['app/node_modules/ui', 'shared'],
      ])
        fs.symlinkSync(at(target), at(link));
      expect(isTaken(at('link'), at('app/src/a.js'))).toBe(true);
      expect(
        ['link/src/a.js', 'shared/a.js', 'app/node_modules/ui/a.js', 'link/b.js'].map((file) =>
          isTaken(at('app'), at(file)),
        ),
      ).toEqual([true, true, true, false]);
    },
  );

  test('under Yarn’s virtual folders', () => {
    const cwd = folderOf({ 'hashif.config.json': '{ "include": "packages" }', 'packages/ui/a.js': '' });
    expect(isTaken(cwd, path.join(cwd, '.yarn/__virtual__/ui-virtual-1a2b/1/packages/ui/a.js'))).toBe(true);
  });

  test('with brackets in an absolute pattern, and with backslashes', () => {
    const cwd = path.join(folderOf({ 'a (old) [1]/src/ui/a.js': '' }), 'a (old) [1]');
    const file = path.join(cwd, 'src/ui/a.js');
    expect(isTaken(cwd, file, { include: path.join(cwd, 'src/**/*.js') })).toBe(true);
    expect(isTaken(cwd, file, { include: `${cwd}/src\\ui` })).toBe(true);
  });

  test('in a project that is itself kept in node_modules', () => {
    const cwd = path.join(folderOf({ 'node_modules/app/hashif.config.json': '{}' }), 'node_modules/app');
    expect(['a.js', 'node_modules/p/a.js'].map((file) => isTaken(cwd, path.join(cwd, file)))).toEqual([true, false]);
  });

  test('so that a folder above the project excludes nothing', () => {
    const cwd = path.join(folderOf({ 'vendor/app/hashif.config.json': '{ "exclude": "**/vendor/**" }' }), 'vendor/app');
    expect(['a.js', 'src/vendor/a.js'].map((file) => isTaken(cwd, path.join(cwd, file)))).toEqual([true, false]);
  });
});

describe('two instances in Babel', () => {
  const built = (first, second) => {
    const cwd = folderOf(config());
    const presets = [() => ({ plugins: [[require('../dist'), second]] })];
    return transform(EITHER, first, path.join(cwd, 'a.js'), { cwd, presets }).code;
  };

  test('the one that names a build or a symbol is obeyed', () => {
    expect([built({}, { build: 'pro' }), built({}, { symbols: { PRO: true } }), built({}, {})]).toEqual([
      'pro();',
      'pro();',
      'free();',
    ]);
  });

  test('contradictions are refused, unless each has its own files', () => {
    expect(() => built({ build: 'free' }, { build: 'pro' })).toThrow('the builds `free` and `pro`');
    expect(() => built({}, { build: 'pro', include: '**/a.js' })).toThrow('listed twice');
    expect(() => built({ symbols: { PRO: 1 } }, { symbols: { PRO: 0 } })).toThrow('different values of `PRO`');
    expect(built({ build: 'free', exclude: '**/a.js' }, { build: 'pro', include: '**/a.js' })).toBe('pro();');
  });
});

test('a file that Windows lists as a link, as in OneDrive, is taken for the file that it is', () => {
  const folder = folderOf({ 'a.js': '' });
  const listed = { name: Buffer.from('a.js'), isSymbolicLink: () => true, isFile: () => false };
  const spy = jest.spyOn(fs, 'readdirSync').mockReturnValueOnce([listed]);
  const [{ kind }] = require('../dist/project/files/listing').entriesOf(folder);
  expect([spy.mock.calls.length, kind.isFile()]).toEqual([1, true]);
  spy.mockRestore();
});

test('a configuration that waits sees the arguments of its host', () => {
  const files = { 'hashif.config.mjs': 'export default { symbols: { A: await process.argv.slice(1) } };' };
  expect(symbolsOf(files).A).toEqual(process.argv.slice(1));
});
