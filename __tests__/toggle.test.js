import { preprocess } from '../src/api';
import { lines } from './support/babel';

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
