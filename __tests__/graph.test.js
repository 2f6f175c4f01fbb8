import fs from 'node:fs';
import path from 'node:path';
import { lines } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';
import { config } from './support/runs';

// The module graph, as `audit`, `check` and `retire` show it.

const folderOf = folders(afterAll);
const pro = (...code) => lines('// #if PRO', ...code, '// #endif', '');
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const PATHS = '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }';
const has = (text) => expect.stringContaining(text);

/** The files that an audit of the free build takes to be lost as a whole. With no map and no word of their own, it lists them. */
function orphansOf(files, options, prepare) {
  const cwd = folderOf({ ...config(options), 'dist/a.js': 'start()', 'dist/converted.png': 'any picture', ...files });
  prepare?.(cwd);
  const { stdout, stderr } = hashif(cwd, 'audit dist');
  expect(stderr).toBe('');
  return Array.from(stdout.matchAll(/^ {2}([^:\n]+)$/gm), ([, name]) => name).sort();
}

describe('an orphan', () => {
  test.each([
    ["import a from './b';", 'b.ts'],
    ["import type { A } from './b.js'", 'b.ts'],
    ["import a, * as c from './b'", 'b/index.jsx'],
    ["import {\n  a, // it's from './c'\n} from \"./b\" with { type: 'json' };", 'b.json'],
    ["export * as a from './b';", 'b.mjs'],
    ["export { a } from './b.vue';", 'b.vue'],
    ["const a = await import(/* webpackChunkName: 'c' */ './b');", 'b.js'],
    ['const a = require(`./b`);', 'b.cjs'],
    ["import a = require('./b');", 'b.ts'],
    ["new Worker(new URL('./b.js', import.meta.url));", 'b.js'],
    ["import a from './b.svg?url';", 'b.svg'],
    ["fork(import.meta.resolve('./b.js'));", 'b.js'],
    ["// #code import './b';", 'b.js'],
  ])('is what only the losing %j imports', (code, name) => {
    expect(orphansOf({ 'main.ts': pro(code), [name]: '', 'c.js': '' })).toEqual([name]);
    expect(
      orphansOf({ 'main.ts': pro(code) + code.replace('// #code ', '').replace(/\ba\b/, 'z'), [name]: '' }),
    ).toEqual([]);
  });

  test('is not kept alive by a comment, a string, a test, a story, an absent file or another orphan', () => {
    const files = {
      'main.jsx': `${pro("import './b';")}// import './b';\nf("import './b'", <p>import './b'</p>, a.require('./b'));`,
      ...{
        'b.js': "import './c'; import './shared';",
        'c.js': "import './b';",
        'live.js': "import './shared';",
        'shared.js': '',
      },
      ...{ 'b.test.js': "import './b';", 'b.stories.js': "import './b';", 'test/a.js': "import '../b';" },
      ...{ 'paid/a.js': "import '../d';", 'd.js': '' },
    };
    expect(orphansOf(files, { only: { paid: 'PRO' } })).toEqual(['b.js', 'c.js', 'd.js', 'paid/a.js']);
  });

  test('is found through styles, components, tsconfig’s paths and workspace packages', () => {
    const files = {
      'package.json': '{ "workspaces": ["packages/*"] }',
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'src/main.ts': pro("import '@/App.vue';", "import 'charts';"),
      'src/App.vue': "<script>import './a.scss';</script><template><img src='./a.png'></template>",
      ...{
        'src/a.scss': "@use 'parts/b'; @import 'c', 'd';",
        'src/parts/_b.scss': 'a { b: url(./b.png) }',
        'src/c.css': '',
        'src/d/_index.scss': '',
      },
      ...{ 'src/a.png': '', 'src/parts/b.png': '' },
      ...{ 'packages/charts/package.json': '{ "exports": "./main.js" }', 'packages/charts/main.js': '' },
    };
    const link = (cwd) => {
      fs.mkdirSync(path.join(cwd, 'node_modules'));
      fs.symlinkSync('../packages/charts', path.join(cwd, 'node_modules/charts'));
    };
    expect(orphansOf(files, {}, link).join(' ')).toBe(
      'packages/charts/main.js src/App.vue src/a.png src/a.scss src/c.css src/d/_index.scss src/parts/_b.scss src/parts/b.png',
    );
  });

  test.each([
    ['an alias that only the bundler knows', { 'live.js': "import '~/lib/b';" }],
    ['a template', { 'live.js': 'import(`./lib/${name}.js`);' }],
    ['a glob', { 'live.js': "import.meta.glob(['./lib/*.js']);" }],
    ['a page', { 'index.html': '<script type="module" src="/lib/b.js"></script>' }],
    ['a list of pictures', { 'a.vue': '<template><img srcset="./a.png 1x, ./lib/b.js 2x"></template>' }],
    ['the package’s own exports', { 'package.json': '{ "exports": { "./b": "./lib/b.js" } }' }],
    ['a feature that is named like tests', { 'src/stories/a.js': "import '../../lib/b';" }],
    [
      'a file whose tsconfig cannot be read',
      { 'live.ts': "import './lib/b';", 'tsconfig.json': '{ "extends": "./none.json" }' },
    ],
  ])('is not what %s may lead to', (_, files) => {
    expect(orphansOf({ 'main.js': pro("import './lib/b';"), 'lib/b.js': '', ...files })).toEqual([]);
  });

  test('is not the start of the build, though a paid module imports that', () => {
    const files = {
      'start.js': "import './app';",
      'app.js': pro("import './b';"),
      'b.js': "import './start'; import './c';",
      'c.js': '',
    };
    expect(orphansOf(files)).toEqual(['b.js', 'c.js']);
  });

  test('with `entry` is what another build reaches, whatever else imports it', () => {
    const builds = {
      free: { symbols: { PRO: false } },
      pro: { symbols: { PRO: true }, entry: ['main.js', 'admin/*.js'] },
    };
    const files = {
      'main.js': pro("import './b';"),
      'b.js': '',
      'tool.js': "import './b';",
      'admin/a.js': "import '../c';",
      'c.js': '',
    };
    expect(orphansOf(files, { builds, entry: 'main.js' })).toEqual(['admin/a.js', 'b.js', 'c.js']);
    expect(hashif(folderOf({ ...config({ entry: 'mian.js' }), 'main.js': '' }), 'check .')).toMatchObject({
      status: 2,
      stderr: has('`mian.js`, which matches no file'),
    });
  });
});

describe('check', () => {
  const check = (files, options, flags = '') => {
    const { status, stdout } = hashif(folderOf({ ...config(options), ...files }), `check . --json ${flags}`);
    return [
      status,
      ...JSON.parse(stdout).map(({ filename, loc, code }) => `${filename}:${loc.line}:${loc.column} ${code}`),
    ];
  };

  test('an export that one build lacks is advice, and a fault where `entry` shows that the build reaches the import', () => {
    const files = {
      'main.js': "import { a, b as c } from './all.js';",
      'all.js': "export * from './b.js';",
      'b.js': `export const a = 1;\n${pro('export const b = 1;')}`,
    };
    expect(check(files)).toEqual([0, 'main.js:1:12 missing-export']);
    expect(check(files, { entry: 'main.js' })).toEqual([1, 'main.js:1:12 missing-export']);
    expect(check(files, { entry: 'main.js' }, '--build pro')).toEqual([0]);
    expect(check(files, { entry: 'main.js', rules: { 'missing-export': 'warning' } })).toEqual([
      0,
      'main.js:1:12 missing-export',
    ]);
    expect(hashif(folderOf({ ...config(), ...files }), 'check . --build free').stdout).toContain(
      '`./all.js` exports `b` in the build `pro`, but not in the build `free`.',
    );
  });

  test.each([
    ["import b from './b.js';", pro('export default 1;'), 7],
    ["export { b } from './b.js';", 'const a = 1, b = 2;\nexport { a, /* #if PRO */ b /* #endif */ };', 9],
    ["import { c } from './b.js';", pro("export * from './c.js';"), 9],
  ])('%j lacks its export in %j', (main, b, column) => {
    expect(check({ 'main.js': main, 'b.js': b, 'c.js': 'export const c = 1;' })).toEqual([
      0,
      `main.js:1:${column} missing-export`,
    ]);
  });

  test.each([
    ['a guarded import', "import { /* #if PRO */ b, /* #endif */ } from './b.js';", pro('export const b = 1;')],
    [
      'an export of another form',
      "import { b } from './b.js';",
      lines('// #if PRO', 'export const b = 1;', '// #else', 'export const a = 1, { b } = a;', '// #endif'),
    ],
    [
      'an export that a package may pass on',
      "import { b } from './b.js';",
      `export * from 'node:fs';\n${pro('export const b = 1;')}`,
    ],
    ['an export that no build has', "import { b } from './b.js';", pro('const b = 1;')],
  ])('%s is no finding', (_, main, b) => {
    expect(check({ 'main.js': main, 'b.js': b })).toEqual([0]);
  });

  test('an import of an absent file is a fault, but not in a test', () => {
    const files = {
      'main.js': "import './paid/a.js';",
      'a.css': 'a { b: url(paid/b.png) }',
      'a.test.js': "import './paid/a.js';",
      'paid/a.js': "import './b.png';",
      'paid/b.png': '',
    };
    expect(check(files, { only: { paid: 'PRO' } })).toEqual([1, 'a.css:1:10 absent-file', 'main.js:1:7 absent-file']);
  });

  test('with `entry`, a file is not judged in a build in which it is an orphan', () => {
    const files = {
      'main.js': pro("import './page.js';"),
      'page.js': `import { b } from './b.js';\n${pro('const c = b;')}f(b, c);`,
      'b.js': pro('export const b = 1;'),
    };
    expect(check(files)).toEqual([1, 'page.js:5:5 undeclared', 'page.js:1:9 missing-export']);
    expect(check(files, { entry: 'main.js' })).toEqual([0]);
  });

  test('an idle import is told only where no other file needs the module', () => {
    const idle = `import { b } from './b.js';\n${pro('b();')}`;
    const files = { 'one.js': idle, 'two.js': idle, 'b.js': 'export const b = 1;', 'b.test.js': "import './b.js';" };
    expect(check(files)).toEqual([0, 'one.js:1:18 idle-import', 'two.js:1:18 idle-import']);
    expect(check({ ...files, 'three.js': "import { b } from './b.js'; b();" })).toEqual([0]);
  });

  test('imports that cannot be resolved are counted', () => {
    const cwd = folderOf({ ...config(), 'a.js': "import 'node:fs'; import 'path'; import '@/b'; import(name);" });
    expect(hashif(cwd, 'check a.js').stdout).toBe(
      'No faults in 1 file. 2 imports could not be resolved; any file that they may lead to counts as used.\n',
    );
  });
});

test('a community edition is cut with --out-dir and `only`, and audit names a private module that `only` has missed', () => {
  const files = {
    'src/main.js': `${pro("import './paid/a.js';")}start();`,
    'src/paid/a.js': "import '../ledger.js'; f('Quarterly forecasts');",
    'src/ledger.js': "f('Reconcile the harbour ledger');",
  };
  const audit = (only) => {
    const cwd = folderOf({ ...config({ only }), ...files });
    hashif(cwd, 'src --out-dir community');
    return hashif(cwd, 'audit community --src src');
  };
  expect(audit({ 'src/paid': 'PRO' })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^src\/ledger\.js:1:1: error: Nothing in this build imports/),
  });
  expect(audit({ 'src/{paid,ledger.js}': 'PRO' })).toMatchObject({ status: 0, stdout: has('No leaks') });
});

test('check refuses a pattern of `only` that has slipped, since its files would ship in every build', () => {
  const cwd = folderOf({ ...config({ only: { paid: 'PRO' } }), 'src/paid/a.js': '' });
  expect(hashif(cwd, 'check src')).toMatchObject({ status: 2, stderr: has('seems meant for src/paid/a.js') });
});

describe('retire', () => {
  const beta = (code) => lines('// #if BETA', code, '// #endif', '');
  const orphansLeftBy = (words, files, options) => {
    const { status, stderr } = hashif(folderOf({ ...config(options), ...files }), `retire ${words}`);
    expect(status).toBe(0);
    return stderr.match(/^[^:\n]+(?=:1:1: warning: Nothing that stays imports)/gm) ?? [];
  };
  const files = {
    'main.js': `${pro("import './a.js';", "import './b.js';", "import './tool.js';")}start();`,
    'other.js': beta("import './b.js';"),
    'a.js': "import './a.css';",
    'a.css': 'a { b: url(a.png) }',
    'a.test.js': "import './a.js';",
    ...{ 'a.png': '', 'b.js': '', 'tool.js': '', 'unused.js': '' },
  };

  test.each(['', '--dry-run'])('%s lists the files that no branch imports any more', (flag) => {
    expect(orphansLeftBy(`-D PRO=false . ${flag}`, files)).toEqual(['a.css', 'a.js', 'a.png', 'tool.js']);
  });

  test('does not list an entry, what a file that it was not given imports, or anything if the imports stay', () => {
    expect(orphansLeftBy('-D PRO=false .', files, { entry: ['main.js', 'tool.js'] })).toEqual([
      'a.css',
      'a.js',
      'a.png',
    ]);
    expect(orphansLeftBy('-D PRO=false main.js', { ...files, 'second.js': pro("import './a.js';") })).toEqual([
      'tool.js',
    ]);
    expect(orphansLeftBy('-D PRO .', files)).toEqual([]);
  });
});

test('a community edition is verified to its last branch, and not once a file differs from the build’s', () => {
  const cwd = folderOf({
    ...config(),
    'src/a.js': `${pro('a++;')}start();`,
    'src/a.test.js': `${pro('a++;')}check();`,
    'src/a.css': 'a { /* #if PRO */ top: 0 /* #endif */ }',
    'src/a.yml': lines('# #if PRO', 'a: 1', '# #endif', 'b: 2'),
  });
  hashif(cwd, 'src --out-dir community');
  const audit = () => hashif(cwd, 'audit community --src src').stdout;
  expect(audit()).toContain('3 verified absent, 0 unverified');
  fs.writeFileSync(path.join(cwd, 'community/a.js'), 'a++; start();');
  expect(audit()).toContain('0 verified absent, 3 unverified');
});

test('a very short absent file is found by its bytes only under its own name', () => {
  const files = { ...config({ only: { 'src/paid.js': 'PRO' } }), 'src/paid.js': 'f(7);', 'src/a.js': '' };
  const statusWith = (name) => hashif(folderOf({ ...files, [name]: 'f(7);' }), 'audit out --src src').status;
  expect([statusWith('out/paid.js'), statusWith('out/other.js')]).toEqual([1, 0]);
});

test.each([
  ['is in UTF-16', { 'tsconfig.json': utf16(PATHS) }],
  ['extends one in UTF-16', { 'tsconfig.json': '{ "extends": "./base" }', 'base.json': utf16(PATHS) }],
  [
    'refers to one in UTF-16',
    { 'tsconfig.json': '{ "references": [{ "path": "./b.json" }] }', 'b.json': utf16(PATHS) },
  ],
  ['extends one that is missing', { 'tsconfig.json': PATHS.replace('{', '{ "extends": "./none.json",') }],
])('the paths hold of a tsconfig that %s', (_, files) => {
  expect(orphansOf({ ...files, 'src/a.ts': pro("import '@/b';"), 'src/b.ts': 'b = 1;' })).toEqual(['src/b.ts']);
});
