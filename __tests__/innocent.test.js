import { execFileSync } from 'node:child_process';
import jscc from 'jscc';
import { preprocess } from '../src/api';
import { errorOf, lines, program, transform } from './support/babel';

// Text that was never meant for us stays as it is, and text that was is obeyed or reported.

/** The result and the codes of the warnings, which for a script must be the same through Babel. */
function built(filename, source, more) {
  const options = { symbols: { A: false }, onDiagnostic() {}, ...more };
  const { code, diagnostics } = preprocess(source, { ...options, filename });
  const codes = diagnostics.map((each) => each.code);
  if (/\.jsx?$/.test(filename)) {
    const result = transform(source, options, filename);
    expect([program(result.code), result.metadata.hashif.diagnostics.map((each) => each.code)]).toEqual([
      program(code),
      codes,
    ]);
  }
  return [code, ...codes];
}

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

test.each([
  ['includeStart', 'includeEnd', "//>>includeStart('debug');", "//>>includeEnd('debug');"],
  ['//>>includeStart', '//>>includeEnd', '//>> includeStart', '//>> includeEnd'],
  ['IFTRUE_', 'FITRUE_', '/* IFTRUE_paid */', '/*FITRUE_paid */'],
  ['dev', '/dev', '/* dev */', '/* /dev */'],
  ['// dev', '// /dev', '/// dev', '// /dev'],
])('the markers %j and %j match', (start, end, opener, closer) => {
  expect(built('a.js', lines(opener, 'a();', closer, 'b();'), { markers: [{ start, end, when: 'A' }] })).toEqual([
    'b();',
  ]);
});

test('a hidden comment stays a comment', () => {
  expect(built('a.js', lines('//#if !A', '//a();', '//// note', '//#endif'), { uncomment: '//' })).toEqual([
    'a();\n// note\n',
  ]);
});

describe('a value in a shell script', () => {
  const script = (text) =>
    preprocess(text.replace('@', '# #echo V'), { filename: 'a.sh', symbols: { V: 'echo ran' } }).code;

  test.each([
    'M= @\necho "$M"',
    'export M= @\necho "$M"',
    'M=(\n@\n)\necho "${M[0]}"',
    'X=1 echo \\\n@',
    'true && echo 2>&1 @',
    'exec env A=1 echo @',
    "# don't \\\necho @",
  ])('is data in %j', (text) =>
    expect(execFileSync('bash', ['-c', script(text)], { encoding: 'utf8' })).toBe('echo ran\n'),
  );

  test.each([
    '@',
    'a; @',
    'a | @',
    'X=1 @',
    'X="a b" @',
    'if @',
    'a=$( @',
    '>log @',
    'eval @',
    'sudo -u me @',
    'bash -c @',
    'a &&\n@',
    'eval M= @',
    ...['echo a \\\n# b \\\n@', '>&2 @', 'time -p @', '$SUDO @', '"eval" @', '\\eval @', 'flock a @', 'bash -c A= @'],
    ...['declare -a N= @', '[[ 1 -eq @', 'test -v @', 'node -e @', 'find . -exec @'],
  ])('is refused in %j', (text) => expect(errorOf(() => script(text)).code).toBe('bad-value'));
});

test('a value in String.raw is written only if it needs no escape', () => {
  const source = 'x = String.raw`${a}/* #echo V */`;';
  expect(built('a.js', source, { symbols: { V: 'b' } })).toEqual(['x = String.raw`${a}b`;']);
  expect(errorOf(() => built('a.js', source, { symbols: { V: 'a\\b' } })).code).toBe('bad-value');
});

describe('versions', () => {
  const holds = (condition, V, W) =>
    preprocess(`/* #if ${condition} */1/* #endif */`, { symbols: { V, W } }).code === '1';

  test('have the order of Semantic Versioning', () => {
    const ordered =
      '1.0.0-2 1.0.0-a 1.0.0-a.1 1.0.0-a.b 1.0.0-b.2 1.0.0-b.11 1.0.0 v1.9.0 1.10.0-rc.1 1.10.0+7 1.10.0.1'.split(' ');
    for (const [i, a] of ordered.entries())
      expect(ordered.map((b) => [holds('V < W', a, b), holds('V == W', a, b)])).toEqual(
        ordered.map((_, j) => [i < j, i === j]),
      );
  });

  test.each([
    ['V >= 1.20', '1.19.4', false],
    ['1.20 == V', '1.20.0', true],
    ['V >= 1.20', 1.3, true],
    ['V > 9.0.0-rc.2', '9.0.0-rc.10', true],
    ["V === '1.0.0+b'", '1.0.0+a', false],
    ['V == 1.0.0', 'v1.0.0+5', true],
    ['V >= v9.0.0 && V >= 9.0.0+5', '18.2.0\n', true],
  ])('%s with %j is %j', (condition, value, answer) => expect(holds(condition, value)).toBe(answer));
});

test('a row of names is told how to ask for any one', () => {
  expect(errorOf(() => built('a.css', '/* #ifdef rn mp-h5 */ /* #endif */')).message).toContain('`rn || mp-h5`');
});

test.each([{}, { _DEBUG: 1 }, { _DEBUG: 0 }])('jscc gives the same program with %j', (values) => {
  const source = lines(
    ...['//#set _LEVEL = 2', '//#set _EMPTY', '//#ifnset _DEBUG', '//#set _LEVEL 1', '//#endif'],
    ...['//#if _DEBUG', 'a();', '//#elif _LEVEL > 1', 'b();', '//#else', 'c();', '//#endif'],
    ...['//#if _EMPTY', 'd();', '//#endif', '//#ifset _EMPTY', 'e();', '//#endif'],
    ...['//#unset _LEVEL', '//#ifset _LEVEL', 'f();', '//#endif', ''],
  );
  const [code] = built('a.js', source, { symbols: values });
  expect(program(code)).toBe(program(jscc(source, 'a.js', { values, sourceMap: false }).code));
});

test('a doubled hash is told of in a file that has blocks', () => {
  expect(built('a.sh', lines('# #if !A', '##error no key', '# #endif'))).toEqual(['##error no key\n', 'skipped']);
});

test('a text that is no version is told of where it is ordered with one', () => {
  expect(built('a.js', '/* #if V >= 9.0.0 *//* #endif */', { symbols: { V: '^8.2.0' } })).toEqual([
    '',
    'doubtful-condition',
  ]);
});

test.each([
  ['a.kt', '"${f(@)}"', '"${f()} @"'],
  ['a.kt', '"Price: $@"', '"Price: \\$@"'],
  ['a.swift', '"\\(f(@))"', '"\\(f()) @"'],
  ['a.cs', '$"{f(@)}"', '$"{f()} @"'],
  ['a.yml', 'a: Hello, @', 'a: [Hello, @'],
  ['a.yml', 'a: {b: Hello\n  @', 'a: {b: [c],\n  d:\n  @'],
  ['a.sh', 'bash @', 'bash deploy.sh @'],
  ['a.sh', 'sh -c @', 'grep -c @'],
])('%s: a value is refused in %j, and written in %j', (filename, refused, written) => {
  const comment = /\.(?:yml|sh)$/.test(filename) ? '# #echo V' : '/* #echo V */';
  const build = (text) => built(filename, text.replace('@', comment), { symbols: { V: 'word' } })[0];
  expect(errorOf(() => build(refused)).code).toBe('bad-value');
  expect(build(written)).toContain('word');
});
