// What each editing command offers and withholds, in tsserver and in `hashif lsp`.
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { EDITORS, TSCONFIG } = require('./editors/commands');
const { EDITIONS, lines } = require('./support');

const LIMIT = lines('// #if PRO', 'export const limit = 1000;', '// #else', 'export const limit = 10;', '// #endif');
const LIBRARY = lines(
  'export const alpha = 1;',
  'export const beta = 2;',
  '// #if PRO',
  'export const paid = 3;',
  '// #endif',
);

for (const { title, start, refactors } of EDITORS) {
  describe(`editing in ${title}`, () => {
    const open = (t, files) =>
      start(
        t,
        { ...EDITIONS, ...TSCONFIG, 'lib.ts': LIBRARY, ...files },
        Object.keys(files).filter((name) => /\.tsx?$/.test(name)),
      );

    test('organising imports leaves gated exports alone, and keeps what a dead include uses', async (t) => {
      const rest = lines(
        '// #if PRO',
        '// #include part.inc',
        "export { paid } from './lib';",
        '// #endif',
        "export { alpha as first } from './lib';",
      );
      const editor = await open(t, {
        'a.ts': `import { beta, alpha } from './lib';\n${rest}`,
        'part.inc': 'void beta;',
      });
      assert.deepEqual((await editor.organize('a.ts'))[0].files, { 'a.ts': `import { beta } from './lib';\n${rest}` });
    });

    test('organising imports keeps the factories of JSX that only another build has', async (t) => {
      const rest = lines('// #if PRO', 'export const view = <><b /></>;', '// #endif');
      const compilerOptions = { jsx: 'react', jsxFactory: 'alpha', jsxFragmentFactory: 'beta' };
      const editor = await open(t, {
        'tsconfig.json': JSON.stringify({
          compilerOptions: { ...JSON.parse(TSCONFIG['tsconfig.json']).compilerOptions, ...compilerOptions },
        }),
        'a.tsx': `import { beta, paid, alpha } from './lib';\n${rest}`,
      });
      assert.deepEqual((await editor.organize('a.tsx'))[0].files, {
        'a.tsx': `import { alpha, beta } from './lib';\n${rest}`,
      });
    });

    test('a rename reaches the other branch from either, and code that only made-up symbols reach', async (t) => {
      const user = lines("import { limit } from './a';", 'void { limit };');
      const beta = lines(
        '// #if LEVEL > 2',
        "import { limit } from './a';",
        '// #endif',
        '// #if LEVEL > 3',
        '// #code void limit;',
        '// #endif',
      );
      const editor = await open(t, { 'a.ts': LIMIT, 'b.ts': user, 'c.ts': beta });
      for (const offset of [LIMIT.indexOf('limit'), LIMIT.lastIndexOf('limit')])
        assert.deepEqual((await editor.rename('a.ts', offset))[0].files, {
          'a.ts': LIMIT.replaceAll('limit', 'renamed'),
          'b.ts': lines("import { renamed } from './a';", 'void { limit: renamed };'),
          'c.ts': beta.replaceAll('limit', 'renamed'),
        });
    });

    test('a rename reaches into a loop, and is withheld where a build would keep the old name', async (t) => {
      const text = lines(
        ...['export const step = 1, pasted = 2;', '// #for N of [1, 2, 3]', 'void step;', '// #endfor'],
        ...[
          '// #if PRO',
          '// #include part.inc',
          '// #else',
          'const parseInt = () => 0;',
          '// #endif',
          "parseInt('1');",
        ],
      );
      const editor = await open(t, { 'a.ts': text, 'part.inc': 'void pasted;' });
      const rename = async (word) => (await editor.rename('a.ts', text.indexOf(word)))[0];
      assert.equal((await rename('step')).files['a.ts'], text.replaceAll('step', 'renamed'));
      assert.match((await rename('pasted')).reason, /`pasted` also stands in text that a directive adds to a.ts/);
      assert.match((await rename('parseInt')).reason, /In the build `pro`, `parseInt` is declared in lib.*d.ts/);
    });

    test('no edit is offered while a directive is faulty', async (t) => {
      const editor = await open(t, { 'a.ts': LIMIT.replace('// #endif', '') });
      assert.match((await editor.rename('a.ts', LIMIT.indexOf('limit')))[0].reason, /faulty directive in a.ts/);
    });

    test('an added import gets the directives of the code that needs it', async (t) => {
      const head = "import { alpha } from './lib';\n";
      const rest = lines(
        'void [alpha, <i>',
        '{/* #if PRO */}',
        '{paid}',
        '{/* #else */}',
        '{beta}',
        '{/* #endif */}',
        '</i>];',
      );
      const editor = await open(t, { 'a.tsx': head + rest });
      const guarded = (condition, name) =>
        head + lines(`// #if ${condition}`, `import { ${name} } from './lib';`, '// #endif') + rest;
      const complete = async (name) =>
        (await editor.complete('a.tsx', (head + rest).indexOf(`${name}}`) + 4, name))[0].files['a.tsx'];
      assert.equal(await complete('paid'), guarded('PRO', 'paid'));
      assert.equal(await complete('beta'), guarded('!PRO', 'beta'));
      const [fix] = (await editor.fix('a.tsx')).filter((offer) => /import from/.test(offer.title));
      assert.equal(fix.files['a.tsx'], guarded('!PRO', 'beta'));
    });

    test('no import is added that a build has already, or cannot have', async (t) => {
      const text = lines(
        'import {',
        '  alpha,',
        '  // #if PRO',
        '  beta,',
        '  // #endif',
        "} from './lib';",
        'void [alpha, beta];',
      );
      const editor = await open(t, { 'a.ts': text, 'b.ts': 'void paid; export {};' });
      assert.deepEqual(await editor.complete('a.ts', text.lastIndexOf('beta') + 4, 'beta'), []);
      assert.deepEqual(
        (await editor.fix('a.ts')).filter(({ title, files }) => files && /import/.test(title)),
        [],
      );
      await editor.show('pro');
      assert.deepEqual(await editor.complete('b.ts', 9, 'paid'), []);
    });

    test('the paths in `#code`, in dead branches and in `#include` follow a file that is renamed', async (t) => {
      const text = lines(
        '// #if PRO',
        "// #code import './parts/b';",
        '// #include "./parts/c.ts"',
        '// #elif OTHER',
        "import './parts/b';",
        '// #endif',
      );
      const editor = await open(t, { 'a.ts': text, 'parts/b.ts': 'export {};', 'parts/c.ts': 'void 0;' });
      assert.deepEqual(await editor.move('parts/b.ts', 'parts/new.ts'), { 'a.ts': text.replaceAll('/b', '/new') });
      assert.deepEqual(await editor.move('parts/c.ts', 'c.ts'), { 'a.ts': text.replace('parts/c', 'c') });
    });

    test('a property that is declared in short is renamed, and a name that `#exec` ends is not', async (t) => {
      const text = lines('const count = 1;', 'void { count }.count;', "const port/* #exec '80' */ = 1;", 'export {};');
      const editor = await open(t, { 'a.ts': text });
      const rename = async (piece) => (await editor.rename('a.ts', text.indexOf(piece)))[0];
      assert.equal(
        (await rename('count;')).files['a.ts'],
        text.replace('{ count }.count', '{ renamed: count }.renamed'),
      );
      assert.match((await rename('port/')).reason, /`port80` also stands in text that a directive adds/);
    });

    test('adding all missing imports does not add a gated one again', async (t) => {
      const text = lines(
        '// #if PRO',
        "import { paid } from './lib';",
        'void paid;',
        '// #endif',
        'void [alpha, beta];',
      );
      const editor = await open(t, { 'a.ts': text });
      await editor.show('pro');
      const texts = (await editor.fix('a.ts')).flatMap(({ title, files }) =>
        files && /import/.test(title) ? files['a.ts'] : [],
      );
      assert.deepEqual(
        texts.map((each) => each.replace(text, '')),
        ['alpha', 'beta'].map((name) => `import { ${name} } from './lib';\n`),
      );
    });

    test('formatting leaves the code in a comment that is left open as it is', async (t) => {
      const text = lines('export function f() {', '/* #if PRO **', 'void `a', 'b`;', '/* #endif */', 'void 0;', '}');
      const editor = await open(t, { 'a.ts': text });
      assert.equal(await editor.format('a.ts'), text.replace(/^(?=\/\* #if|void 0)/gm, '    '));
    });

    if (!refactors) return;

    test('deleting all unused imports keeps those that another build uses', async (t) => {
      const text = lines("import { alpha, beta } from './lib';", '// #if PRO', 'void alpha;', '// #endif');
      const editor = await open(t, { 'a.ts': text.replace('\n', "\nimport { beta as other } from './lib';\n") });
      const { files } = (await editor.fix('a.ts')).find(({ title }) => title === 'Delete all unused imports');
      assert.equal(files['a.ts'], text.replace(', beta', ''));
    });

    test('a move is withheld if a file without directives would lose the name in another build', async (t) => {
      const barrel = lines(
        '// #if PRO',
        "export * from './a';",
        '// #else',
        'export const draw = () => 0;',
        '// #endif',
      );
      const text = lines('export function draw() {}', 'export const other = 1;');
      const editor = await open(t, {
        'a.ts': text,
        'index.ts': barrel,
        'user.ts': "import { draw } from '.'; draw();",
      });
      const { reason } = (await editor.refactor('a.ts', 0, text.indexOf('\n'))).find(({ title }) =>
        /^Move to a new/.test(title),
      );
      assert.match(reason, /In the build `pro` it would cause the error .* no exported member 'draw'/);
    });

    test('a refactoring is offered where all builds agree, and otherwise withheld with the reason', async (t) => {
      const text = lines(
        ...[
          'export function f() {',
          '  const step = 2;',
          '  // #if PRO',
          '  const size = 1000 * step;',
          '  // #else',
          '  const size = 10 * step;',
        ],
        ...[
          '  // #endif',
          '  return size + 1;',
          '}',
          '// #if !PRO',
          'export function g() {}',
          '// #endif',
          'export function h() {}',
        ],
      );
      const editor = await open(t, { 'a.ts': text });
      const offer = async (pattern, piece, length = 0) =>
        (await editor.refactor('a.ts', text.indexOf(piece), text.indexOf(piece) + length)).find((each) =>
          pattern.test(each.title),
        );
      assert.equal(
        (await offer(/^Inline/, 'step')).files['a.ts'],
        text.replace('  const step = 2;\n', '').replaceAll('step', '2'),
      );
      assert.match((await offer(/^Inline/, 'size + 1')).reason, /would not be right for the build `pro`/);
      assert.match(
        (await offer(/^Move to a new/, 'export function g', 22)).reason,
        /would not be right for the build `pro`/,
      );
      assert.deepEqual((await offer(/^Move to a new/, 'export function h', 22)).files, {
        'a.ts': text.replace('export function h() {}\n', ''),
        'h.ts': '\nexport function h() { }\n',
      });
    });
  });
}
