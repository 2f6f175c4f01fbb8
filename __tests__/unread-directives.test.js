import { check, preprocess } from '../src/api';
import { errorOf, lines, program, transform } from './support/babel';

// A directive is obeyed or reported, never skipped.

const OPTIONS = { symbols: { A: false }, directives: { debug: false }, tags: { T: false }, onDiagnostic() {} };
const brief = ({ code, loc, message }) => `${loc.line} ${code}: ${message}`;
const isScript = (filename) => /\.[jt]sx?$/.test(filename);

/** What a build says, which must be what `check` and the Babel plugin say too. */
function said(filename, source, more) {
  const options = { ...OPTIONS, ...more };
  const viaText = preprocess(source, { ...options, filename }).diagnostics.map(brief);
  if (isScript(filename))
    expect(transform(source, options, filename).metadata.hashif.diagnostics.map(brief)).toEqual(viaText);
  expect(check(source, { ...options, filename }).map(brief)).toEqual(viaText);
  return viaText;
}

const SHEET = lines('css`', '/* #if A */', 'top: ${a};', '/* #else */', 'top: 0;', '/* #endif */', '`;');

test.each([
  [
    'a.jsx',
    lines('<p>', '/* #if A */ a', '/* #endif */</p>'),
    /^2 skipped: `#if A` .* JSX text.* `\{\/\* #if A \*\/\}`/,
  ],
  [
    'a.jsx',
    lines('<p>{/* #if !A */}', 'a /* #else */ b', '{/* #endif */}</p>'),
    /^2 skipped: `#else` .* branch before it/,
  ],
  ['a.js', lines('// #  if A', 'a();', '// #end if'), /^1 skipped: .*write `#if A`/],
  ['a.js', lines('// #if A // #else', 'a();', '// #endif'), /^1 skipped: `#else` .* inside the comment of `#if`/],
  ['a.js', lines('/* why', '// #if A */', 'a();', '/* so', '// #endif */'), /^2 skipped: .*Other text comes before it/],
  ['a.js', lines('// #if A', 'a();', '/* so', '// #else */', 'b();', '// #endif'), /^4 skipped: `#else`/],
  ['a.js', lines('// #debug-start', 'a();'), /^1 skipped: .*For a block/],
  ['a.txt', 'a [T/] b', /^1 skipped: `\[T\/\]/],
  ['a.sql', lines('-- #if A', 'a;', '-- #endif'), /^1 skipped: .*name the kind in `languages`/],
  ['a.ini', lines('; #if A', 'a=1', '; #endif'), /^1 skipped/],
  ['a.hbs', '{{!-- #if A --}}a{{!-- #endif --}}', /^1 skipped: `#if A` is/],
  ['a.yaml', lines('#if A', 'a: 1', '#endif'), /^1 skipped: .*write `# #if A`/],
  ['a.html', lines('<style>', '<!-- #if A -->', '<!-- #endif -->', '</style>'), /^2 skipped: .*`<!--` starts none/],
  ['a.sh', lines('echo "a', '# #if A', '# #endif'), /^2 skipped: .*a quote above is never closed/],
  ['a.js', SHEET, /^2 in-literal: .*`templates: true`/],
  ['a.sh', lines('cat <<E', '# #if A', '# #endif', 'E'), /^2 in-literal: .*here-document/],
  ['a.md', lines('```', '// #debug', '```'), /^2 in-literal: .*code block/],
  ['a.py', 's = "/* #echo A */"', /^1 in-literal: `#echo A`/],
  ['a.js', lines('const a =', '// #if A', '1;', '// #endif', 'b();'), /^5 captured: .*line 1/],
])('%s: %j is reported', (filename, source, pattern) => {
  expect(said(filename, source)).toEqual([expect.stringMatching(pattern)]);
});

test.each([
  ['a.js', lines('// // #if A', '// a(); // #debug', '// // #endif')],
  ['a.js', lines('/* // #if A', 'a();', '// #endif */')],
  ['a.js', lines('/*', '#if A', 'a();', '#endif', '*/')],
  ['a.js', lines('/*', 'a();', '// #!if A', '// #!endif', '*/')],
  ['a.js', lines('// #ifdef/#ifndef open', '// #endif/#else close', '// Write #if A, then #endif. See #debug-panel.')],
  ['a.js', lines('// #if !A', '// #else // #if !A', '// #endif // #if !A')],
  ['a.js', lines('// #if false', 's = `', '// #if A', '// #endif', '`;', '// #endif')],
  ['a.js', lines('s = `', '#ifdef A', '#endif', '// #if FOG', '// #endif', '`;')],
  ['a.js', lines('const a =', '// #if A', '1;', '// #endif', '// #if !A', '2;', '// #endif')],
  ['a.js', lines('switch (a) { case 1:', '// #if A', 'b();', '// #endif', 'c(); }')],
  ['a.c', lines('#if A', '#endif')],
  ['a.py', lines('# if a', '# endif', '# debug')],
  ['a.md', lines('## Debug', '# If', 'Write #if A and #endif.')],
  ['a.svelte', '{#if a}b{:else}c{/if}'],
])('%s: %j stays quiet', (filename, source) => {
  expect(said(filename, source)).toEqual([]);
});

describe('rules', () => {
  const SKIPPED = lines('// # if A', '// # endif');
  const codes = (source, more) => said('a.js', source, more).map((line) => line.split(/[ :]/)[1]);

  test('strict raises a warning, but not advice', () => {
    expect(errorOf(() => said('a.js', SKIPPED, { strict: true }))).toMatchObject({ code: 'skipped', loc: { line: 1 } });
    expect(codes(SHEET, { strict: true })).toEqual(['in-literal']);
  });

  test('a rule beats both', () => {
    expect(codes(SKIPPED, { strict: true, rules: { skipped: 'warning' } })).toEqual(['skipped']);
    expect(codes(SKIPPED, { strict: true, rules: { skipped: 'off' } })).toEqual([]);
    expect(() => transform(SHEET, { ...OPTIONS, rules: { 'in-literal': 'error' } })).toThrow('inside a template');
    expect(() => codes('', { rules: { skiped: 'off' } })).toThrow('Did you mean `skipped`?');
  });

  test('hashif-ignore silences the codes that it names, on the next line', () => {
    expect(codes(`// hashif-ignore captured, skipped -- why\n${SKIPPED}`)).toEqual([]);
    expect(codes(`/* hashif-ignore */\n${SHEET}`)).toEqual([]);
    expect(codes(`// hashif-ignore captured\n${SKIPPED}`)).toEqual(['skipped']);
    expect(codes(`// hashif-ignore skipped\n\n${SKIPPED}`)).toEqual(['skipped']);
  });
});

test.each(
  [
    [lines('/*#if !A', 'a();', '//#else */', 'b();', '//#endif'), 'a();'],
    [lines('//#if A', 'a();', '/*#else', 'b();', '//#endif */'), 'b();'],
    [lines('/* #if A ||', '  !A', 'a();', '// #elif A', 'b();', '#endif', '*/'), 'a();'],
    [lines('<p>', '{/* #if !A', '<b />', '#endif */}', '</p>'), '<p><b /></p>'],
    [lines('/* // #if A */', 'a();', '/*! #endif */'), ''],
    [lines('/* [T/]', 'a();', '[T/] */'), 'a();'],
    [lines('// #debug: why', 'a();', 'b();'), 'b();'],
    [lines('x = (', '// #debug', '<W>', '<a /><b />', '{/* #debug */}', '</W>);'), 'x = <><a /><b /></>;'],
    ['<p>a, {/* #debug */ b}, c</p>', '<p>a, {}, c</p>'],
    [lines('x = a &&', '// #debug', '(b || c) &&', 'd;'), 'x = a && d;'],
    ['x = a + /* #debug */ b;', 'x = a;'],
    [SHEET, 'css`\ntop: 0;\n`;', { templates: true }],
    ['x = [`\n// #if A\na\n// #endif\n`, 1];', 'x = [`\n`, 1];', { templates: true }],
    ['a/* @if !A */B/* @endif */(typeof/* @if A */!/* @endif */c);', 'aB(typeof c);', { prefixes: ['@'] }],
  ].map(([source, result, more]) => ({ source, result, more })),
)('$source is obeyed', ({ source, result, more }) => {
  const options = { ...OPTIONS, strict: true, ...more };
  expect(transform(source, options).code).toBe(program(result));
  expect(program(preprocess(source, { ...options, filename: 'a.jsx' }).code)).toBe(program(result));
});

test('a one-line directive does not take half of a longer operand', () => {
  expect(() => transform(lines('x = a ||', '// #debug', 'b &&', 'c;'), OPTIONS)).toThrow(
    'that the code around it needs',
  );
});

describe('a scan that ends behind the last directive', () => {
  const block = '// #if A\na();\n// #endif\nb("!");\n';
  const built = (rest) =>
    preprocess(block + rest, { filename: 'a.js', directives: { debug: false }, onDiagnostic() {} });

  test('still reports a look-alike further down as standing in a comment', () => {
    expect(built('c("");\n// # if A\nd();\n// # endif\n').diagnostics).toMatchObject([{ code: 'skipped' }]);
    expect(built('c("");\n/*\n// # if A\nd();\n// # endif\n*/\n').diagnostics).toEqual([]);
  });

  test('goes on for the code of a one-line directive', () => {
    expect(built('x = [\n// #debug\nf("!") /* note */,\ny];').code.replace(/\/\*.*\*\/|\s/g, '')).toBe('b("!");x=[y];');
  });
});
