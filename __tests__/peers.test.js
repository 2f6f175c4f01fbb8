/* global requireHost */
import path from 'node:path';
import { preprocess } from '../src/api';
import { lines, program, transform } from './support/babel';
import { folders } from './support/folder';

// Each peer runs beside hashif, on the directives that it documents, with options as docs/migrating.md translates them.

const folderOf = folders(afterAll);
const SYMBOLS = [
  { DEBUG: true, OS: 'ios', V: 1 },
  { DEBUG: false, OS: 'android', V: 3 },
  { DEBUG: false, OS: 'web', V: 2 },
];
const branches = (prefix, elif = 'elif') =>
  lines(
    `${prefix}if DEBUG`,
    'trace();',
    `  ${prefix}if V < 2 && OS.charAt(0) == 'i'`,
    'old();',
    `  ${prefix}endif`,
    `${prefix}${elif} OS === 'android'`,
    'droid();',
    `${prefix}else`,
    'other();',
    `${prefix}endif`,
    '',
  );

function expectSame(source, theirs, options) {
  const expected = program(theirs, 'input.js');
  expect(program(preprocess(source, { ...options, filename: 'input.js' }).code, 'input.js')).toBe(expected);
  expect(transform(source, options, 'input.js').code).toBe(expected);
}

function runLoader(loader, source, query, more) {
  let result;
  const returned = loader.call({ query, callback: (error, code) => (result = error ?? code), ...more }, source);
  return result ?? returned;
}

describe.each(SYMBOLS)('with %j', (symbols) => {
  const ifdefLoader = (source) =>
    runLoader(requireHost('ifdef-loader'), source, { ...symbols, 'ifdef-uncomment-prefix': '// #code ' });

  test('ifdef-loader', () => {
    const source =
      branches('/// #') + lines('/// #if DEBUG', 'let a = 1;', '/// #else', '// #code let a = 2;', '/// #endif');
    expectSame(source, ifdefLoader(source), { symbols });
  });

  // The registry does not have xifdef-loader. By its own description it is ifdef-loader with other names.
  test("xifdef-loader's spelling", () => {
    expectSame(branches('/// #x'), ifdefLoader(branches('/// #')), { symbols, prefixes: ['#x'] });
  });

  test('webpack-preprocessor-loader', () => {
    const source =
      branches('// #!', 'elseif') +
      lines('// #!debug', 'log();', '/*', ' * Mine!', ' * #!secret', ' */', 'key();', 'end();');
    const theirs = runLoader(requireHost('webpack-preprocessor-loader'), source, {
      params: symbols,
      debug: symbols.DEBUG,
      directives: { secret: false },
    });
    expectSame(source, theirs, { symbols, directives: { debug: symbols.DEBUG, secret: false } });
  });

  test('unplugin-preprocessor-directives', () => {
    const peer = requireHost('unplugin-preprocessor-directives');
    const root = folderOf({ 'part.js': 'part();' });
    const source =
      branches('// #') +
      lines(
        // The peer joins the line after a definition to its comment, so that line holds nothing here.
        '// #define LOUD',
        '// note',
        '// #if LOUD',
        'loud();',
        '// #endif',
        '// #undef LOUD',
        '// note',
        '// #if !LOUD',
        'quiet();',
        '// #endif',
        '// #include "part.js"',
      );
    const context = new peer.Context({
      cwd: root,
      directives: [peer.ifDirective, peer.theDefineDirective, peer.includeDirective],
    });
    context.env = { ...symbols };
    const filename = path.join(root, 'input.js');
    expect(program(preprocess(source, { symbols, root, filename }).code)).toBe(
      program(context.transform(source, filename)),
    );
  });

  test('babel-plugin-preprocessor, with the very same options', () => {
    const source = lines(
      '// #if DEBUG && V < 2',
      'a();',
      '// #else',
      'b();',
      '// #endif',
      '// #trace',
      'c();',
      'd();',
      'x = (',
      '/* #if DEBUG */',
      '<W>',
      '{/* #endif */}',
      '<p />',
      '</W>',
      ');',
    );
    const options = { symbols, directives: { trace: false } };
    expect(transform(source, options).code).toBe(
      program(source, 'input.jsx', { plugins: [[requireHost('babel-plugin-preprocessor').default, options]] }),
    );
  });

  test('preprocess, in JavaScript', () => {
    const all = { ...symbols, LIST: 'a,b', wrap: (name) => `${name}()` };
    const source = lines(
      ...[
        "// @if OS='ios'",
        'ios();',
        '// @else',
        'other();',
        '// @endif',
        '// @ifndef NONE',
        'none();',
        '// @endif',
        '//@exclude',
        'raw();',
        '//@endexclude',
      ],
      ...[
        "f('/* @echo OS */', /* @echo V */);",
        "/* @exec wrap('go') */;",
        '// @foreach $N in LIST',
        "use('$N');",
        '// @endfor',
      ],
      ...["deps = ['a'", "  /* @if OS!='web' **", "  , 'b'", '  /* @endif */', '];'],
    );
    expectSame(source, requireHost('preprocess').preprocess(source, all, { type: 'js' }), {
      symbols: all,
      prefixes: ['@'],
    });
  });

  test('preprocess, in HTML', () => {
    const root = folderOf({ 'a.html': '<i><!-- @echo OS --></i>' });
    const all = { ...symbols, url: (name) => `/static/${name}` };
    const source = lines(
      '<!-- @if DEBUG !>',
      '<b>dev</b>',
      '<!-- @endif -->',
      '<p><!-- @include a.html --></p>',
      '<p><!-- @include-static a.html --></p>',
      `<img src="<!-- @exec url('a.png') -->">`,
      "<script>v = '<!-- @echo V -->';</script>",
    );
    const ours = preprocess(source, {
      symbols: all,
      prefixes: ['@'],
      root,
      filename: path.join(root, 'index.html'),
    }).code;
    expect(ours).toBe(requireHost('preprocess').preprocess(source, all, { srcDir: root }));
  });

  test('prepin, byte for byte and in turns', () => {
    const source = lines(
      '// #ifndef SMALL',
      "const big = require('big');",
      '',
      '// #else',
      '// # let big;',
      '// #endif',
      '// #if V == 1',
      'one();',
      '// #elif defined(SMALL)',
      '  two();',
      '// #endif',
    );
    const theirs = (text, macros) => new (requireHost('prepin').Parser)(macros).parse(text).join('\n');
    const ours = (text, macros) => preprocess(text, { symbols: macros, output: 'toggle' }).code;
    const macros = { V: symbols.V, ...(symbols.DEBUG ? {} : { SMALL: 1 }) };
    expect(ours(theirs(source, { V: 9, SMALL: 1 }), macros)).toBe(theirs(ours(source, { V: 1 }), macros));
  });
});

test('pre-proc-loader', () => {
  const loader = (source, query) =>
    runLoader(requireHost('pre-proc-loader'), source, query, {
      resourcePath: '/input.js',
      resourceQuery: '',
      loaderIndex: 1,
    });
  const source = lines(
    'test = true; // [DEBUG/]',
    '/* [DEBUG] */',
    'a();',
    '/* [/DEBUG] */',
    "url = 'dev'; // [URL/]",
    '// [PART]',
    'b();',
    '// [/PART]',
  );
  const query = { removeTag: { tag: 'DEBUG' }, replaceTag: { tag: 'URL', replacement: "url = 'live';" } };
  expectSame(source, loader(source, query), { tags: { DEBUG: false, URL: "url = 'live';" } });
  expect(preprocess(source, { pick: 'PART' }).code).toBe(loader(source, { pickTag: { tag: 'PART' } }));
});
