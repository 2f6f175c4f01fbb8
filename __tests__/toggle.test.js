import fc from 'fast-check';
import { preprocess } from '../src/api';
import { lines, program } from './support/babel';
import { runs } from './support/fuzz';

const toggle = (filename, source, A, more) =>
  preprocess(source, { filename, output: 'toggle', symbols: { A }, directives: { debug: A }, ...more }).code;

// Users keep toggled files, so each form on the right must open in every later release. Add forms; change none.
test.each([
  [
    'a.js',
    lines('// #if A', '  a();', '', '// #if B', '// #endif', '// #endif'),
    lines('// #if A', '// #   a();', '// # ', '// #if B', '// #endif', '// #endif'),
  ],
  ['a.js', 'f(/* #if A */ 1 /* #endif */, 2);', 'f(/* #if A *//* #-  1  *//* #endif *//* #- , */ 2);'],
  [
    'a.js',
    lines('if (x)', '// #debug', 'a(1,', '2);', 'b();'),
    lines('if (x)/* #+ */{}', '// #debug', '// # a(1,', '// # 2);', 'b();'),
  ],
  ['a.js', lines('a(1,', '2); // #debug'), lines('// #- a(1,', '/* #- 2); */ // #debug')],
  [
    'a.jsx',
    lines('<p>', '{/* #if A */}', '<b />', '{/* #endif */}', '</p>'),
    lines('<p>', '{/* #if A */}', '{/* #- <b /> */}', '{/* #endif */}', '</p>'),
  ],
  [
    'a.css',
    lines('/* #if A */', '/* *\\/ */ a {}', '/* #endif */'),
    lines('/* #if A */', '/* #- /* *\\\\/ *\\/ a {} */', '/* #endif */'),
  ],
  [
    'a.html',
    lines('<!-- #if A -->', '<!-- c -->', '<!-- #endif -->'),
    lines('<!-- #if A -->', '<!-- #- <!-\\- c -\\-> -->', '<!-- #endif -->'),
  ],
  ['a.yaml', lines('# #if A', '# # c', 'a: 1', '# #endif'), lines('# #if A', '# #- # # c', '# #- a: 1', '# #endif')],
])('%s: %j', (filename, shown, hidden) => {
  expect(toggle(filename, shown, false)).toBe(hidden);
  expect(toggle(filename, hidden, true)).toBe(shown);
  expect(toggle(filename, hidden, false)).toBe(hidden);
});

test('a comment that begins like a hidden line survives, outside a block or beside live code', () => {
  const source = lines('// # Title', '// #if A', '// # Heading', 'a();', '// #endif');
  const onDiagnostic = jest.fn();
  expect(toggle('a.js', toggle('a.js', source, false, { onDiagnostic }), true, { onDiagnostic })).toBe(source);
  expect(onDiagnostic).toHaveBeenCalledWith(expect.objectContaining({ code: 'half-toggled' }));
});

test('a build of a toggled file says so, unless it is told to read hidden lines', () => {
  const source = lines('// #if A', '// # a();', '// #endif', '');
  const build = (options) => preprocess(source, { symbols: { A: true }, onDiagnostic() {}, ...options });
  expect(build().diagnostics).toMatchObject([{ code: 'toggled' }]);
  expect(build({ uncomment: '// # ' })).toMatchObject({ code: 'a();\n', diagnostics: [] });
});

test.each([
  ['f(/* #echo 1 */);'],
  [lines('// #if true', '// #code a();', '// #endif')],
  [lines('/* #if true **', 'a();', '/* #endif */')],
  [lines('// #ignore', 'a();')],
  ['x = /* #if A */ <W>{/* #endif */}<a /></W>;'],
])('%j cannot be undone, and is refused', (source) => {
  expect(() => toggle('a.jsx', source, false)).toThrow(/toggle/);
});

test('a comment that two conditionals span is toggled as two comments', () => {
  const source = lines('/*#if A', 'a();', '//#else */', 'b();', '//#endif');
  expect(toggle('a.js', source, true)).toBe(lines('/*#if A */', 'a();', '/*#else */', '// # b();', '//#endif'));
});

describe('in every kind of file, with comments in the branches', () => {
  const FORMS = { '//': '', '/*': ' */', '{/*': ' */}', '<!--': ' -->', '#': '' };
  const C_COMMENTS = ['a /* c */', '/* c */', '/* c\n d */', '// c', '/* *\\/ */', '// /* c'];
  const MARKUP = ['<p>a</p> <!-- c -->', '<!-- c\n-- d -->', '<!-- /* c -->', 'a -- b'];
  const HASHES = ['a: 1 # c', '# c', '## c', "# it's"];
  const KINDS = [
    [
      'js ts json scss less sass css wxss uts wxs c cs java kt rs swift go dart groovy scala sol proto glsl',
      ['//', '/*'],
      C_COMMENTS,
    ],
    ['html xml svg vue nvue svelte astro wxml md', ['<!--'], MARKUP],
    ['vue nvue svelte astro axml', ['//', '/*'], MARKUP],
    ['mdx astro', ['{/*'], ['a {/* c */}', '{/* c\n d */}', '- a']],
    ['md', ['<!--'], ['- a', '```\n<!-- c\n```', '> a', '\n    b\n']],
    ['yaml toml py sh graphql coffee', ['#'], HASHES],
    ['tpl txt', Object.keys(FORMS), [...C_COMMENTS, ...MARKUP, ...HASHES, '{/* c */}']],
  ];

  test.each(KINDS)('a toggle of %s can be undone', (extensions, openers, texts) => {
    const block = fc.letrec((tie) => ({
      block: fc.tuple(fc.constantFrom('A', '!A', 'B'), tie('body'), tie('body')),
      body: fc.array(
        fc.oneof({ maxDepth: 2 }, fc.constantFrom(...texts, 'a', '', '  b'), fc.constantFrom(...texts), tie('block')),
        { maxLength: 3 },
      ),
    })).block;
    const symbols = fc.record({ A: fc.boolean(), B: fc.boolean() });
    const holds = (extension, opener, tree, series) => {
      const comment = (words) => `${opener} ${words}${FORMS[opener]}`;
      const write = (item) =>
        typeof item === 'string'
          ? item
          : [
              comment(`#if ${item[0]}`),
              ...item[1].map(write),
              comment('#else'),
              ...item[2].map(write),
              comment('#endif'),
            ].join('\n');
      const source = `${write(tree)}\n`;
      const run = (text, chosen, more) =>
        preprocess(text, { filename: `a.${extension}`, symbols: chosen, output: 'toggle', strict: true, ...more }).code;
      const toggled = series.reduce((text, chosen) => run(text, chosen), source);
      expect({ source, text: toggled }).toEqual({ source, text: run(source, series.at(-1)) });
      const built = (text) => run(text, series[0], { output: 'strip', uncomment: '// # ' });
      expect({ source, text: built(toggled) }).toEqual({ source, text: built(source) });
    };
    const series = fc.array(symbols, { minLength: 2, maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom(...extensions.split(' ')), fc.constantFrom(...openers), block, series, holds),
      runs(300),
    );
  });
});

describe('a one-line directive inside JSX', () => {
  const toggled = (text, debug) =>
    preprocess(text, { filename: 'a.jsx', output: 'toggle', directives: { debug }, onDiagnostic() {} }).code;
  const PANEL = lines('<div>', '  <Panel // #debug', '    a={1}', '  />', '</div>;');

  test.each([PANEL, lines('<div>{', '// #debug', 'a && <X />', '}</div>;'), '<div>{/* #debug */ a && <X />}</div>;'])(
    'hides its target, and brings it back: %j',
    (source) => {
      const off = toggled(source, false);
      expect([program(off), toggled(off, false), toggled(off, true)]).toEqual([program('<div></div>;'), off, source]);
    },
  );

  test('is brought back from the marks that were text there', () => {
    expect(toggled(PANEL.replace(/^ {2}/gm, '// #- $&'), true)).toBe(PANEL);
  });
});
