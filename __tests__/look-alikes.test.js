import { errorOf, lines } from './support/babel';
import { built } from './support/built';

// Text that was never meant for us stays as it is, and text that was is obeyed or reported.

test.each([
  ['a.html', '<div id="ignore">x</div><!-- #ignore -->'],
  ['a.vue', '<template><img /> <!-- #error --></template>'],
  ['a.css', '#warning { top: 0 } /* #warning */'],
  ['a.js', '$(() => {}); // #info'],
  ['a.jsx', '<p><b></b>{/* #error */}</p>;'],
  ['a.js', lines('class A {', '// #error = null;', '// #info(text) {', '// #warning;', '}')],
  ['a.css', lines('/* #error { color: red } */', '/* #info p,', 'b { top: 0 } */', '/* #include { */')],
  ['a.scss', lines('// #error .msg,', '// #info > p {')],
  ['a.py', lines('##if verbose:', '##    show()', '##else')],
  ['a.sh', lines('##echo "pwd"', '##exec ls')],
  ['a.yml', '##include a.yml'],
  ['a.js', lines('/*', '#define SIZE 4', '@license MIT', '*/', 'f();')],
  ['a.js', lines('/**', ' * #include "a.h"', ' * and then call it.', ' */', 'f();')],
  ['a.html', '<!--#exec cmd="date" -->'],
  ['a.js', lines('// #set the value', '// #unset it')],
  ['a.glsl', lines('#ifdef GL_ES', '#else // #ifdef GL_ES', '#endif // #ifdef GL_ES')],
  ['a.cs', lines('#if A', '  #endif /* #if A */')],
  ['a.h', lines('/* #undef HAVE_X */', '// #define ID MAKE(1, 2)')],
  ['a.h', lines('/* #ifndef is needed for windres. */', '/*#elif defined(HP)', '#   define X 1 */')],
  ['a.go', lines('// #include <stdio.h>', '// #ifdef A', '// #endif', 'import "C"')],
  ['a.go', lines('/* #include <stdio.h> */', 'import (', '"C"', ')')],
  ['a.html', lines('<pre>', '#if DEBUG', '#endif', '</pre>')],
  ['a.js', "f('$_VERSION');"],
])('%s: %j stays, and is not spoken of', (filename, source) => {
  expect(built(filename, source)).toEqual([source]);
});

test.each([
  ['a.html', '<!-- #ignore -->\n<p></p>', ''],
  ['a.html', '<!-- #if !A --><p></p><!-- #ignore --><!-- #endif -->', ''],
  ['a.sh', lines('##if A', 'a', '##endif', 'b'), 'b'],
  ['a.h', lines('#if X', '// #define B', '// #if B', 'b', '// #endif', '#endif'), lines('#if X', 'b', '#endif')],
  ['a.h', lines('/*#if !A', '#include <a.h>', '//#else */', 'b', '//#endif'), '#include <a.h>\n'],
  ['a.go', lines('// #if A', 'a', '// #endif', '', 'import "C"'), '\nimport "C"'],
  ['a.go', lines('// #if A', 'import "a"', '// #endif', 'import "C"'), 'import "C"'],
  ['a.js', lines('/*', ' * #define B', ' */', 'f(/* #echo B */);'), 'f(true);'],
  [
    'a.sass',
    lines('/* A comment', '   more', '// #if A', '.a', '// #endif', '.b'),
    lines('/* A comment', '   more', '.b'),
  ],
  ['a.sass', lines('/* A comment', '  // #if A', ' */', '.b'), lines('/* A comment', '  // #if A', ' */', '.b')],
])('%s: %j is still obeyed', (filename, source, result) => {
  expect(built(filename, source)).toEqual([result]);
});

test.each([
  '// #error',
  '// #error {A} is missing',
  '// #error (A) .env is missing',
  'f(); // #error A is needed',
  '// #error Options must be { mode: 1 }',
])('%j still stops the build', (source) => expect(errorOf(() => built('a.js', source)).code).toBe('error-directive'));

test.each([
  ['a.js', lines('/* #define B', 'and why */', 'f();')],
  ['a.js', lines('class A {', '// #debug = false;', 'b;', '}'), { directives: { debug: false } }],
  ['a.js', lines('// ＃if A', 'a();', '// ＃endif')],
  ['a.vue', lines('<template>', '#if UNKNOWN', '<b />', '#endif', '</template>')],
  ['a.html', lines('#if A', '<b></b>', '#endif')],
  ['a.js', '/*! lib v$_VERSION */', { symbols: { _VERSION: 1 } }],
  ['a.js', lines('/**', ' * Why.', ' * #debug', ' */', 'a();'), { directives: { debug: false } }],
  ['a.css', lines('#ifdef A', 'a {}', '#endif')],
  ['a.js', "f('$_VERSION', $_VERSION, '$_GET');", { symbols: { _DEBUG: 1 } }],
  [
    'a.js',
    lines('/* IFTRUE_a */', 'a();', '/* FITRUE_a */'),
    { markers: [{ start: 'IFTRUE', end: 'FITRUE', when: 'A' }] },
  ],
  [
    'a.js',
    lines('// === dev:start', 'a();', '// === dev:end'),
    { markers: [{ start: 'dev:start', end: 'dev:end', when: 'A' }] },
  ],
])('%s: %j stays, with one warning', (...[filename, source, options]) => {
  expect(built(filename, source, options)).toEqual([source, 'skipped']);
});

test('a doubled hash is told of in a file that has blocks', () => {
  expect(built('a.sh', lines('# #if !A', '##error no key', '# #endif'))).toEqual(['##error no key\n', 'skipped']);
});
