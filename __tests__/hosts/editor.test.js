const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { EDITIONS, eventually, folderOf, lines } = require('./support');
const { startServer } = require('./editors/tsserver');

const PLUGIN = 'babel-plugin-hashif/typescript';
const LIMIT = lines('// #if PRO', 'export const limit = 1000;', '// #else', "export const limit = 'ten';", '// #endif');
const LIBRARY = lines(...['alpha', 'beta', 'gamma', 'delta'].map((name) => `export const ${name} = 1;`));

for (const typescript of ['typescript', 'typescript-6']) {
  /** Opens `a.ts`, or the first file given. */
  const start = async (t, files, options = {}, compilerOptions = {}, languages = []) => {
    const plugins = [{ name: PLUGIN, ...options }];
    const tsconfig = {
      compilerOptions: {
        strict: true,
        module: 'preserve',
        jsx: 'preserve',
        lib: ['es2022'],
        types: [],
        plugins,
        ...compilerOptions,
      },
    };
    const root = folderOf({ ...EDITIONS, 'tsconfig.json': JSON.stringify(tsconfig), 'lib.ts': LIBRARY, ...files });
    const server = startServer(t, typescript, root);
    const extraFileExtensions = languages.map((extension) => ({ extension, isMixedContent: false, scriptKind: 7 }));
    await server.request('configure', { extraFileExtensions });
    await server.open(Object.keys(files)[0]);
    return server;
  };
  const fixes = (server, piece, code) => {
    const { file, line, offset } = server.at('a.ts', piece);
    const endOffset = offset + /^\w+/.exec(piece.split('|')[1])[0].length;
    return server.request('getCodeFixes', {
      file,
      startLine: line,
      startOffset: offset,
      endLine: line,
      endOffset,
      errorCodes: [code],
    });
  };
  const after = (server, changes) =>
    server.edited(
      'a.ts',
      changes.flatMap(({ textChanges }) => textChanges),
    );
  const renamed = async (server, name, piece) =>
    (await server.request('rename', server.at(name, piece))).locs
      .flatMap(({ file, locs }) => locs.map(({ start: { line } }) => `${path.basename(file)}:${line}`))
      .sort();

  describe(`the editor plugin in ${typescript} ${require(`${typescript}/package.json`).version}`, () => {
    test('greys a file that the chosen build lacks, and answers about it from the build that has it', async (t) => {
      const server = await start(t, {
        'a.ts': 'export const chart: string = 1;',
        'hashif.config.js': EDITIONS['hashif.config.js'].replace('builds:', "only: { 'a.ts': 'PRO' }, builds:"),
      });
      assert.deepEqual(
        [await server.errors('a.ts'), await server.greyed('a.ts')],
        [[], ['export const chart: string = 1;']],
      );
      assert.equal(
        (await server.request('quickinfo', server.at('a.ts', 'const |chart'))).displayString,
        'const chart: string',
      );
      await server.request('configurePlugin', { pluginName: PLUGIN, configuration: { build: 'pro' } });
      assert.deepEqual(await server.errors('a.ts'), ['1 2322']);
    });

    test('shows the errors of the chosen build, greys the rest, and switches', async (t) => {
      const server = await start(t, { 'a.ts': `${LIMIT}limit.toFixed();\n` });
      assert.deepEqual(await server.errors('a.ts'), ['6 2551']);
      assert.deepEqual(await server.greyed('a.ts'), ['export const limit = 1000;']);
      server.events.length = 0;
      await server.request('configurePlugin', { pluginName: PLUGIN, configuration: { build: 'pro' } });
      assert.deepEqual(await server.errors('a.ts'), []);
      assert.deepEqual(await server.greyed('a.ts'), ["export const limit = 'ten';"]);
      await eventually(() => assert.ok(server.events.some(({ event }) => event === 'projectsUpdatedInBackground')), 10);
      await server.request('configurePlugin', { pluginName: PLUGIN, configuration: { dim: false } });
      assert.deepEqual(await server.greyed('a.ts'), []);
    });

    test('a long file shows no false error in its visible part first', async (t) => {
      const server = await start(t, { 'a.ts': LIMIT + 'void 0;\n'.repeat(600) });
      const ranges = [{ startLine: 1, startOffset: 1, endLine: 9, endOffset: 1 }];
      server.send('geterr', { delay: 0, files: [{ file: server.file('a.ts'), ranges }] });
      await eventually(() => assert.ok(server.events.some(({ event }) => event === 'requestCompleted')));
      const reports = server.events.filter(({ event }) => /emanticDiag$/.test(event));
      assert.deepEqual(
        reports.map(({ body }) => body.diagnostics),
        [[]],
      );
    });

    test('one character in a condition changes text far away', async (t) => {
      const server = await start(t, { 'a.ts': `${LIMIT}limit.toFixed();\n` });
      assert.deepEqual(await server.errors('a.ts'), ['6 2551']);
      await server.type('a.ts', 'PRO', '!PRO');
      assert.deepEqual(await server.errors('a.ts'), []);
    });

    test('hover, completion and definitions work in every branch, also one that no build has', async (t) => {
      const branch = (head, value) => [head, `const v = ${value};`, `v.valueOf(${'/**/'.repeat(value.length)});`];
      const server = await start(t, {
        'a.ts': lines(
          'export {};',
          ...branch('// #if PRO', '1'),
          ...branch('// #elif false', 'true'),
          ...branch('// #else', "'s'"),
          '// #endif',
        ),
      });
      for (const [size, type, member, line] of [
        [1, '1', 'toFixed', 3],
        [4, 'true', 'valueOf', 6],
        [3, '"s"', 'charAt', 9],
      ]) {
        const call = `valueOf(${'/**/'.repeat(size)})`;
        assert.equal(
          (await server.request('quickinfo', server.at('a.ts', `|v.${call}`))).displayString,
          `const v: ${type}`,
        );
        const { entries } = await server.request('completionInfo', server.at('a.ts', `v.|${call}`));
        assert.ok(entries.some(({ name }) => name === member));
        const { definitions } = await server.request('definitionAndBoundSpan', server.at('a.ts', `|v.${call}`));
        assert.deepEqual(
          definitions.map(({ start }) => start.line),
          [line],
        );
      }
    });

    test('rename and references reach all branches, in all files', async (t) => {
      const server = await start(t, {
        'a.ts': LIMIT,
        'b.ts': lines(
          "import { limit } from './a';",
          '// #if PRO',
          'void limit;',
          '// #elif false',
          'void { limit };',
          '// #endif',
        ),
        'c.ts': lines(
          '// #exclude',
          "import { limit } from './a';",
          '// #endexclude',
          'export const other = { limit: 1 };',
        ),
      });
      const all = ['a.ts:2', 'a.ts:4', 'b.ts:1', 'b.ts:3', 'b.ts:5', 'c.ts:2'];
      assert.deepEqual(await renamed(server, 'a.ts', "|limit = 'ten'"), all);
      const { refs } = await server.request('references', server.at('a.ts', '|limit = 1000'));
      assert.deepEqual(refs.map(({ file, start }) => `${path.basename(file)}:${start.line}`).sort(), all);
    });

    test('formatting keeps every branch', async (t) => {
      const server = await start(t, { 'a.ts': LIMIT.replaceAll(' = ', '=') });
      const edits = await server.request('format', {
        file: server.file('a.ts'),
        line: 1,
        offset: 1,
        endLine: 6,
        endOffset: 1,
      });
      assert.equal(server.edited('a.ts', edits), LIMIT);
    });

    test('organising imports keeps what any branch uses, and moves nothing across a directive', async (t) => {
      const rest = lines(
        ...['// #if PRO', "import { z } from './z';", '// #else', "import { z } from './y';", '// #endif'],
        ...['// #debug', "import './z';", "import './y';"],
        ...['// #if PRO', 'void beta;', '// #else', '// #code void gamma;', '// #endif', 'void z, alpha;'],
      );
      const server = await start(t, {
        'a.ts': `import { gamma, delta, beta, alpha } from './lib';\n${rest}`,
        ...{ 'y.ts': 'export const z = 1;', 'z.ts': 'export const z = 2;' },
      });
      const changes = await server.request('organizeImports', {
        scope: { type: 'file', args: { file: server.file('a.ts') } },
      });
      assert.equal(after(server, changes), `import { alpha, beta, gamma } from './lib';\n${rest}`);
    });

    test('a name that only dead code uses is not unused, and no fix deletes it', async (t) => {
      const source = lines(
        "import { alpha } from './lib';",
        "import { beta } from './lib';",
        '// #if PRO',
        'void alpha;',
        '// #endif',
      );
      const server = await start(t, { 'a.ts': source }, {}, { noUnusedLocals: true });
      assert.deepEqual(await server.errors('a.ts'), ['2 6133']);
      assert.deepEqual(await fixes(server, '|import { alpha', 6133), []);
      const [fix] = await fixes(server, '|import { beta', 6133);
      assert.equal(after(server, fix.changes), source.replace(/.*beta.*\n/, ''));
      const scope = { type: 'file', args: { file: server.file('a.ts') } };
      const { changes } = await server.request('getCombinedCodeFix', {
        scope,
        fixId: 'unusedIdentifier_deleteImports',
      });
      assert.match(after(server, changes), /import \{ alpha \}/);
    });

    test('no quick fix or refactoring rewrites code over a directive', async (t) => {
      const server = await start(t, {
        'a.ts': lines(
          ...['export const o: { a: 1; b?: 2; c: 3 } = {', '  a: 1,', '  // #if PRO', '  b: 2,', '  // #endif', '};'],
          ...['export const p: { a: 1 } = {};'],
          ...['export const f = () => {', '  // #if PRO', '  return 1;', '  // #endif', '};'],
        ),
      });
      assert.equal((await fixes(server, 'const |p', 2741)).length, 1);
      assert.deepEqual(await fixes(server, 'const |o', 2741), []);
      const { file, line, offset } = server.at('a.ts', '|() =>');
      const action = {
        refactor: 'Add or remove braces in an arrow function',
        action: 'Remove braces from arrow function',
      };
      const { edits } = await server.request('getEditsForRefactor', { file, line, offset, ...action });
      assert.match(after(server, edits), /#if PRO\s+return 1;\s+\/\/ #endif/);
    });

    test('an added import stands outside the blocks', async (t) => {
      const source = lines(
        '// #if !PRO',
        "import { alpha } from './lib';",
        'void alpha;',
        '// #endif',
        'void beta;',
        'export {};',
      );
      const server = await start(t, { 'a.ts': source });
      const isOutside = (changes) => {
        const text = after(server, changes);
        assert.match(text, /^import \{ beta \} from .\.\/lib.;\n/);
        assert.ok(text.endsWith(source), text);
      };
      isOutside((await fixes(server, '|beta', 2304)).find(({ fixName }) => fixName === 'import').changes);
      await server.request('configure', {
        preferences: { includeCompletionsForModuleExports: true, allowIncompleteCompletions: true },
      });
      const place = server.at('a.ts', 'beta|');
      const {
        name,
        source: from,
        data,
      } = (await server.request('completionInfo', place)).entries.find((each) => each.name === 'beta');
      const [details] = await server.request('completionEntryDetails', {
        ...place,
        entryNames: [{ name, source: from, data }],
      });
      isOutside(details.codeActions[0].changes);
    });

    test('a half-typed directive is one error, and real ones stay', async (t) => {
      const server = await start(t, { 'a.ts': `${LIMIT}missing();\n` });
      let last = '// #if PRO';
      for (const [typed, fault] of [
        ['// #i', /has no open/],
        ['// #if', /needs a condition/],
        ['// #if PRO &&', /does not parse/],
      ]) {
        await server.type('a.ts', last, (last = typed));
        const [first, ...others] = await server.errors('a.ts');
        assert.match(first, fault);
        assert.deepEqual(others, ['6 2304']);
      }
      await server.type('a.ts', last, '// #if PRO');
      await server.type('a.ts', '// #endif', '// #end');
      assert.deepEqual(
        (await server.errors('a.ts')).map((each) => each.slice(0, 23)),
        ['1 `#if` is never closed', '6 2304'],
      );
    });

    test('JSX, added text and a suppression above dead code', async (t) => {
      const server = await start(t, {
        'a.tsx': lines(
          ...['declare global { namespace JSX { interface IntrinsicElements { b: {} } interface Element {} } }'],
          ...['export const app = (', '/* #if PRO */', '<Licence>', '{/* #endif */}', '<b /><b />', '</Licence>', ');'],
          ...["export const text: string = /* #echo 'x'.repeat(99) */;", '// #include part.inc', 'void included;'],
          ...['// @ts-expect-error', '// #if PRO', 'gone();', '// #endif', 'missing();'],
        ),
        'part.inc': 'const included = "a text that is longer than its directive";',
      });
      assert.deepEqual(await server.errors('a.tsx'), ['16 2304']);
      fs.writeFileSync(server.file('part.inc'), '');
      assert.deepEqual(await server.errors('a.tsx'), ['11 2304', '16 2304']);
    });

    test('a change of the configuration is noticed, and a fault in it is shown', async (t) => {
      const server = await start(t, { 'a.ts': `${LIMIT}limit.toFixed();\n` });
      assert.deepEqual(await server.errors('a.ts'), ['6 2551']);
      server.events.length = 0;
      fs.writeFileSync(server.file('hashif.config.js'), 'export default { symbols: { PRO: true } };');
      await eventually(() => assert.ok(server.events.some(({ event }) => event === 'projectsUpdatedInBackground')), 20);
      assert.deepEqual(await server.errors('a.ts'), []);
      fs.writeFileSync(server.file('hashif.config.js'), 'export default { symbol: {} };');
      assert.match((await server.errors('a.ts'))[0], /^1 .*hashif.config.js: hashif has no option `symbol`/);
    });

    test('a build that does not exist is reported, and a package has its own configuration', async (t) => {
      const server = await start(
        t,
        {
          'a.ts': `import { wide } from './ui/wide';\n${LIMIT}wide.toFixed();\n`,
          'ui/hashif.config.json': JSON.stringify({ symbols: { WIDE: true } }),
          'ui/wide.ts': lines('// #if WIDE', 'export const wide = 1;', '// #endif'),
        },
        { build: 'pr' },
      );
      assert.deepEqual(await server.errors('a.ts'), [
        '2 There is no build `pr`. Did you mean `pro`? The builds are free, pro. The editor shows `free`.',
      ]);
    });

    test('pasting into a file with directives adds no import, and a tag is linked only to a partner in every build', async (t) => {
      const tags = lines(
        'void <a><b></b></a>;',
        'void (',
        '/* #if PRO */ <c> {/* #else */} <d> {/* #endif */}',
        '</d>);',
      );
      const server = await start(t, { 'a.tsx': tags, 'b.ts': '\nexport {};' });
      await server.open('b.ts');
      const top = { line: 1, offset: 1 };
      const paste = (name) =>
        server.request('getPasteEdits', {
          file: server.file(name),
          pastedText: ['alpha;'],
          pasteLocations: [{ start: top, end: top }],
        });
      assert.deepEqual([(await paste('a.tsx')).edits.length, (await paste('b.ts')).edits.length], [0, 1]);
      assert.equal((await server.request('linkedEditingRange', server.at('a.tsx', '<|b>'))).ranges.length, 2);
      assert.equal(await server.request('linkedEditingRange', server.at('a.tsx', '</|d>')), undefined);
    });

    for (const order of ['before', 'after']) {
      test(`${order} Vue's plugin, both do their work`, async (t) => {
        const vue = { name: '@vue/typescript-plugin', languages: ['vue'] };
        const plugins = order === 'before' ? [{ name: PLUGIN }, vue] : [vue, { name: PLUGIN }];
        const component = lines(
          '<script setup lang="ts">',
          "import { alpha } from './lib';",
          'const count: string = alpha;',
          '</script>',
          '<template>{{ count }}</template>',
        );
        const files = {
          'a.ts': `import A from './A.vue';\nimport { alpha } from './lib';\n${LIMIT}void [A, alpha], limit.toFixed();\n`,
          'A.vue': component,
        };
        const server = await start(t, files, {}, { plugins }, ['vue']);
        await server.open('A.vue');
        await eventually(async () => assert.deepEqual(await server.errors('a.ts'), ['8 2551']), 20);
        assert.deepEqual(await server.greyed('a.ts'), ['export const limit = 1000;']);
        assert.deepEqual(await server.errors('A.vue'), ['3 2322']);
        assert.match(
          (await server.request('quickinfo', server.at('A.vue', '{{ |count'))).displayString,
          /count: string/,
        );
        // Vue's plugin also names a place in a helper of its own.
        const places = await renamed(server, 'A.vue', '{{ |count');
        assert.deepEqual(
          places.filter((place) => place.startsWith('A.vue')),
          ['A.vue:3', 'A.vue:5'],
        );
        assert.deepEqual(await renamed(server, 'lib.ts', '|alpha'), [
          'A.vue:2',
          'A.vue:3',
          'a.ts:2',
          'a.ts:8',
          'lib.ts:1',
        ]);
        assert.match(
          (await server.request('rename', server.at('a.ts', '|limit.'))).info.localizedErrorMessage,
          /Beside the plugin of Vue/,
        );
      });
    }

    test('a change of its entry in tsconfig.json is noticed', async (t) => {
      const server = await start(t, { 'a.ts': `${LIMIT}limit.toFixed();\n` }, { build: 'free' });
      assert.deepEqual(await server.errors('a.ts'), ['6 2551']);
      const tsconfig = server.file('tsconfig.json');
      fs.writeFileSync(tsconfig, fs.readFileSync(tsconfig, 'utf8').replace('free', 'pro'));
      await eventually(async () => assert.deepEqual(await server.errors('a.ts'), []), 20);
      assert.deepEqual(await server.greyed('a.ts'), ["export const limit = 'ten';"]);
    });

    test('a project without directives gets no second service', async (t) => {
      // Loads the plugin with a TypeScript that notes each service.
      const spy = `module.exports = ({ typescript: ts }) => require('${PLUGIN}')({ typescript: { ...ts,
        createLanguageService: (...values) => (require('fs').writeFileSync('made', ''), ts.createLanguageService(...values)) } });`;
      const server = await start(
        t,
        { 'a.ts': 'export const a: string = 1;\n', 'node_modules/spy/index.js': spy },
        { name: 'spy' },
      );
      assert.deepEqual(await server.errors('a.ts'), ['1 2322']);
      assert.equal(fs.existsSync(server.file('made')), false);
      await server.type('a.ts', '1;\n', `1;\n${LIMIT}`);
      assert.deepEqual(await server.errors('a.ts'), ['1 2322']);
      assert.equal(fs.existsSync(server.file('made')), true);
    });
  });
}
