/* global requireHost */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import hashif from '../src';
import { preprocess } from '../src/api';
import { babel, babelOptions, errorOf, isBabel8, lines, program, transform } from './support/babel';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const off = { symbols: { A: false } };
const gated = lines('// #if A', 'secret();', '// #else', 'open();', '// #endif');
const twoConsts = lines('// #if A', 'const n = 1;', '// #else', 'const n = 2;', '// #endif');
const chain = lines('app', '// #if A', '.use(log)', '// #endif', '.listen();');

describe('a tree that the host brings', () => {
  const parse = (source, parserOpts) => babel.parseSync(source, babelOptions('input.jsx', { parserOpts }));
  const fromAst = (tree, source, options = off, plugins = []) =>
    babel.transformFromAstSync(
      tree,
      source,
      babelOptions('input.jsx', { comments: true, plugins: [...plugins, [hashif, options]] }),
    );
  const source = lines(gated, 'x = <p>', '{/* #if A */}', '<b />', '{/* #endif */}', '</p>;');
  const expected = program('open(); x = <p></p>;', 'input.jsx', { comments: true });

  test.each([
    ['with attached comments', () => parse(source)],
    ['without attached comments', () => parse(source, { attachComment: false })],
    ['as a bare Program', () => parse(source).program],
  ])('is pruned %s', (_, tree) => {
    expect(fromAst(tree(), source).code).toBe(expected);
  });

  test('leaves no binding or reference of removed code in any scope', () => {
    const text = lines('function f(a) {', '// #if A', 'const gone = a;', '// #endif', '}');
    const seen = [];
    const spy = () => ({
      visitor: { Function: ({ scope }) => void seen.push(Object.keys(scope.bindings), scope.bindings.a.references) },
    });
    fromAst(parse(text), text, off, [spy]);
    expect(seen).toEqual([['a'], 0]);
  });

  test.each([
    [
      'a branch that cuts across nodes',
      chain,
      /What `#if` removes here cuts across nodes\. Babel was given this file already parsed/,
      2,
    ],
    ['added code', lines('a();', 'f(/* #echo 1 */);'), /This adds code\. Babel was given/, 2],
    ['hidden code', lines('// #if true', '// #code a();', '// #endif'), /This adds code\. Babel was given/, 2],
  ])('refuses %s, and says why', (_, text, message, line) => {
    expect(errorOf(() => fromAst(parse(text), text))).toMatchObject({
      message: expect.stringMatching(message),
      loc: { line },
    });
  });

  test('without its text is refused only if it has directives', () => {
    expect(() => fromAst(parse(gated), undefined)).toThrow('without the source text');
    expect(fromAst(parse('a(); // note'), undefined).code).toContain('a()');
  });

  test('is compiled once when it was parsed with the plugin', () => {
    const onDiagnostic = jest.fn();
    const options = babelOptions('input.js', { plugins: [[hashif, { onDiagnostic }]] });
    const text = lines(twoConsts, '// #warning once');
    const { code, metadata } = babel.transformFromAstSync(babel.parseSync(text, options), text, options);
    expect([code, metadata.hashif.diagnostics.length, onDiagnostic.mock.calls.length]).toEqual(['const n=2;', 1, 1]);
  });
});

describe('beside other plugins', () => {
  const compile = (source, more) => babel.transformSync(source, babelOptions('input.js', more)).code;

  test('works from a preset', () => {
    expect(compile(twoConsts, { presets: [() => ({ plugins: [[hashif, off]] })] })).toBe('const n=2;');
  });

  test('works when listed twice', () => {
    const plugins = [
      [hashif, off],
      [hashif, { prefixes: ['@'] }, 'second'],
    ];
    expect(compile(lines(twoConsts, '// @if B', 'b();', '// @endif'), { plugins })).toBe('const n=2;');
  });

  test.each(['before', 'after'])('istanbul %s it counts no removed code', (order) => {
    const istanbul = [require.resolve('babel-plugin-istanbul'), { cwd: process.cwd() }];
    const plugins = order === 'before' ? [istanbul, [hashif, off]] : [[hashif, off], istanbul];
    const globals = {};
    new Function(
      'open',
      'globals',
      compile(gated, { plugins }).replace(/new Function\("return this"\)\(\)/, 'globals'),
    )(() => {}, globals);
    const [{ statementMap, s }] = Object.values(globals.__coverage__);
    expect([Object.values(statementMap).map(({ start }) => start.line), s]).toEqual([[4], { 0: 1 }]);
  });

  describe('that read the source text', () => {
    const seenBy = (source, order, more) => {
      const seen = new Set();
      const reader = () => ({
        pre: (file) => void seen.add(file.code),
        visitor: { Program: (_, { file }) => void seen.add(file.code) },
        post: (file) => void seen.add(file.code),
      });
      const plugins =
        order === 'before' ? [reader, [hashif, { ...off, ...more }]] : [[hashif, { ...off, ...more }], reader];
      const { code, map } = babel.transformSync(source, babelOptions('input.jsx', { plugins, sourceMaps: true }));
      return { seen: [...seen], code, shown: map.sourcesContent[0] };
    };
    const secret = '/* #if A */ secret /* #endif */';

    test.each([
      gated,
      lines(twoConsts, `f([a, ${secret}, b], ${secret});`),
      lines(chain.replace('log', 'secret'), `f(${secret}, a);`),
      lines('if (a)', '// #if A', 'secret();', '// #endif', 'b();'),
      lines('x = /* #if A */ <secret>{/* #endif */}', '<a /><b />', '</secret>;'),
    ])('get that of the build, with each character in its place: %j', (source) => {
      for (const order of ['before', 'after']) {
        const { seen, code, shown } = seenBy(source, order);
        expect(seen).toEqual([expect.not.stringContaining('secret')]);
        expect([program(seen[0]), shown]).toEqual([code, source]);
        expect(seen[0].replace(/./g, '.')).toBe(source.replace(/./g, '.'));
      }
    });

    test('do not get the removed text of a file that gains text', () => {
      expect(seenBy(lines(gated, 'f(/* #echo 1 */);'), 'before').seen).toEqual([expect.not.stringContaining('secret')]);
    });

    test('cannot undo redact by replacing the program', () => {
      const replacer = () => ({ post: ({ ast }) => void (ast.program = babel.types.program([])) });
      const { map } = transform(gated, { ...off, redact: true }, 'a.js', { plugins: [replacer], sourceMaps: true });
      expect(JSON.stringify(map)).not.toContain('secret');
    });

    test.each([false, true])('leave the source map as redact says, also beside a generator: %s', (redact) => {
      const generator = () => ({ generatorOverride: (tree, options, code, generate) => generate(tree, options, code) });
      for (const plugins of [[], [generator]]) {
        const { map } = transform(gated, { ...off, redact }, 'input.js', { plugins, sourceMaps: true });
        expect(map.sourcesContent[0].includes('secret')).toBe(!redact);
      }
    });
  });

  describe('that override the parser', () => {
    const rival = () => ({
      name: 'rival',
      parserOverride: (code, options, parse) => (code.includes('@flow') ? parse(code, options) : undefined),
    });
    const plugins = [[hashif, off], rival];

    test('prunes their tree', () => expect(compile(`// @flow\n${gated}`, { plugins })).toBe('open();'));
    test('parses the files that they leave', () => expect(compile(twoConsts, { plugins })).toBe('const n=2;'));
    test('says why their parse failed', () => {
      expect(() => compile(`// @flow\n${twoConsts}`, { plugins })).toThrow(
        "`rival` parses this file in hashif's place",
      );
    });
  });
});

describe('positions', () => {
  function originOf({ code, map }, word) {
    const before = code.slice(0, code.indexOf(word)).split('\n');
    const { source, line, column } = originalPositionFor(new TraceMap(map), {
      line: before.length,
      column: before.at(-1).length,
    });
    return `${source}:${line}:${column}`;
  }

  test.each([
    ['pruning', lines(gated, '  last();'), 'input.js:6:2'],
    ['blanking', lines(twoConsts, '  last();'), 'input.js:6:2'],
    ['an echo on the line', 'f(/* #echo "a long long value" */); last();', 'input.js:1:36'],
    ['a loop', lines('// #for i of [1, 2, 3]', 'f();', '// #endfor', 'last();'), 'input.js:4:0'],
    ['hidden code', lines('// #if true', '// #code last();', '// #endif'), 'input.js:2:9'],
  ])('are those of the source after %s', (_, source, origin) => {
    expect(originOf(transform(source, off, 'input.js', { sourceMaps: true }), 'last')).toBe(origin);
  });

  test.each([
    [
      { startLine: 5, startColumn: 7, startIndex: 100 },
      { line: 5, column: 25, index: 118 },
    ],
    [{ startColumn: 7 }, { line: 1, column: 25, index: 25 }],
  ])('count from %j', (parserOpts, start) => {
    const { ast } = transform('/* #debug */ a(); b();', { directives: { debug: false } }, 'a.js', {
      parserOpts,
      ast: true,
    });
    expect(ast.program.body).toMatchObject([{ start: start.index, loc: { start } }]);
  });

  test('of included code are in its own file', () => {
    const cwd = folderOf({ 'parts/a.js': '\n  inner();\n' });
    const result = transform(lines('// #include "parts/a.js"', 'last();'), {}, 'main.js', { cwd, sourceMaps: true });
    expect([originOf(result, 'inner'), originOf(result, 'last')]).toEqual(['parts/a.js:2:2', 'main.js:2:0']);
    expect(result.map.sourcesContent).toContain('\n  inner();\n');
    expect(result.metadata.hashif.dependencies).toEqual([path.join(cwd, 'parts/a.js')]);
  });

  test('of a syntax error are in the file that has it', () => {
    const cwd = folderOf({ 'good.js': 'a();\nb();\nc();\n', 'bad.js': '\n\nconst = 1;' });
    const failure = (source) => errorOf(() => transform(source, {}, 'main.js', { cwd }));
    expect(failure(lines('// #include "good.js"', 'let = = 1;')).loc.line).toBe(2);
    expect(failure('// #include "bad.js"').message).toMatch(
      /^\S+bad\.js: Unexpected token \(3:6\)\n\n[^>]*> 3 \| const = 1;[^>]*$/,
    );
  });
});

describe('a name that only removed code declares', () => {
  const warnings = (...text) =>
    transform(lines(...text), off, 'input.tsx').metadata.hashif.diagnostics.map(
      ({ loc, message }) => `${loc.line} ${message.split('`')[1]}`,
    );
  const removed = (declaration) => lines('// #if A', declaration, '// #endif');

  test.each([
    ["import { ipc } from 'shell';", 'ipc.send(ipc);', 'ipc'],
    ["import Chart from './chart';", '<Chart.Bar />;', 'Chart'],
    ['interface Props {}', 'let props: Props;', 'Props'],
    ['if (x) { var hoisted; }', 'hoisted;', 'hoisted'],
  ])('warns for %s', (declaration, use, name) => {
    expect(warnings(removed(declaration), use)).toEqual([`4 ${name}`]);
    expect(warnings(removed(declaration), use, twoConsts)).toEqual([`4 ${name}`]);
  });

  test.each([
    ["import fetch from 'polyfill';", 'fetch();'],
    ['const spy = 1;', "if (typeof spy !== 'undefined') spy(); typeof spy === 'function' && spy();"],
    ['const spy = 1;', "function f() { if (typeof spy === 'undefined') return; spy(); }"],
    ['const spy = 1;', 'o.spy; x = { spy: 1 }; (spy) => spy; <p spy="" />; spy: for (;;) break spy;'],
    ['{ const local = 1; }', 'local;'],
  ])('is no fault for %s beside %s', (declaration, use) => {
    expect(warnings(removed(declaration), use)).toEqual([]);
  });
});

describe('options', () => {
  test.each([
    [{ symbol: {} }, 'hashif has no option `symbol`. Did you mean `symbols`?'],
    [{ DEBUG: true }, 'names for conditions go in `symbols`'],
    [{ strict: 'yes' }, '`strict` must be true or false'],
    [{ directives: { debug: 'off' } }, '`directives` must be an object whose values are true, false or functions'],
  ])('%j is refused', (options, message) => {
    expect(() => transform('a();', options)).toThrow(message);
  });

  test.each([
    [false, 'node_modules/zip/a.js', true],
    [true, 'node_modules/zip/a.js', false],
    [['@scope/zip'], 'node_modules/.pnpm/x/node_modules/@scope/zip/a.js', false],
    [['zip'], 'node_modules/zip/node_modules/zipper/a.js', true],
  ])('nodeModules %j leaves %s alone: %s', (nodeModules, filename, alone) => {
    expect(transform(gated, { nodeModules }, filename).code.includes('secret')).toBe(alone);
  });

  test('verbose reports each decision as data', () => {
    const onDiagnostic = jest.fn();
    const { metadata } = transform(gated, { verbose: true, onDiagnostic });
    const info = (message, line) => ({
      severity: 'info',
      code: 'decision',
      message,
      filename: path.resolve('input.jsx'),
      loc: { line, column: 0 },
    });
    expect(metadata.hashif.diagnostics).toEqual([info('`#if A` loses.', 1), info('`#else` wins.', 3)]);
    expect(onDiagnostic.mock.calls.flat()).toEqual(metadata.hashif.diagnostics);
  });

  test('warnings are printed by default, and thrown under strict', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    transform('// #warning slow', { onDiagnostic: undefined });
    expect(warn.mock.calls).toEqual([[`${path.resolve('input.jsx')}:1:1: warning: slow`]]);
    warn.mockRestore();
    expect(() => transform('// #warning slow', { strict: true })).toThrow('slow');
  });
});

test('a condition after #else is not taken for a label', () => {
  expect(() => transform(lines('// #if A', '// #else ifdef B', '// #endif'))).toThrow(
    'would be read as a plain `#else`',
  );
});

test('no comment stays behind in a sequence in parentheses', () => {
  expect(transform('f((a, b /* #if A */ /* secret */ /* #endif */));', off, 'input.js', { comments: true }).code).toBe(
    'f((a,b));',
  );
});

test('a pragma in a losing branch has no effect', () => {
  expect(transform(lines('// #if A', '/** @jsxImportSource preact */', '// #endif', '<p />;')).code).toBe(
    program('<p />;'),
  );
});

test('statements without semicolons meet as they would after deleting by hand', () => {
  expect(transform(lines('a', '// #if A', 'b;', '// #endif', '(c)')).code).toBe('a(c);');
});

describe('where only a parser could tell a regular expression from a division', () => {
  const doubtful = 'if (h(")")) /`/.test(a);';
  const twoHeads = lines('// #if A', 'f(', '// #else', 'g(', '// #endif', '1);');

  test('the parser is asked', () => {
    expect(transform(lines(twoConsts, doubtful, gated)).code).toBe(program(`const n = 2; ${doubtful} open();`));
    expect(preprocess(lines(doubtful, gated)).code).toBe(`${doubtful}\nopen();\n`);
  });

  test('and if the file does not parse whole, a wrong guess is an error', () => {
    expect(() => transform(lines(twoHeads, doubtful, gated))).toThrow('Cannot tell whether this is a directive');
    expect(() => preprocess(lines(twoHeads, doubtful, gated))).toThrow('Cannot tell whether this is a directive');
    expect(() => preprocess(lines(doubtful, twoHeads))).toThrow('Unexpected token');
  });
});

test('a module that loses its only import is a script again', () => {
  const source = lines('// #if A', "import 'spy';", '// #endif', 'module.exports = 1;');
  expect(transform(source, off, 'input.js', { sourceType: 'unambiguous' }).sourceType).toBe('script');
});

test('loading the plugin loads nothing of the other entry points, nor what only a directive needs', () => {
  const script = "require('babel-plugin-hashif'); console.log(Object.keys(require.cache).join('\\n'))";
  const files = execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }).trim().split('\n');
  // A bundle names the source of each of its parts in a comment.
  const partsOf = (file) => readFileSync(file, 'utf8').match(/^\/\/ src\/.*/gm) ?? [file];
  const loaded = files.flatMap(partsOf).join('\n');
  expect(loaded).toContain('lexer.ts');
  expect(loaded).not.toMatch(
    /@babel.(?:parser|types)|globals|prune|trace-mapping|jsonc-parser|picomatch|5-text.(?:toggle|source-map)|(?:src|dist).(?:tools|hosts.(?:cli|bundlers))|1-scan.languages.(?:markup|yaml)/,
  );
});

if (isBabel8) {
  test('the oldest Babel that is supported works too', () => {
    const oldest = requireHost('babel-7.22');
    const compile = (source) => oldest.transformSync(source, { plugins: [[hashif, off]], configFile: false }).code;
    expect([oldest.version, compile(gated), compile(twoConsts)]).toEqual(['7.22.0', 'open();', 'const n = 2;']);
  });
}
