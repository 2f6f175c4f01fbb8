import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { preprocess } from '../src/api';
import { transform } from './support/babel';
import { runs } from './support/fuzz';

const HOSTILE = [
  "'",
  '"',
  '`',
  '\\',
  '$',
  '{',
  '}',
  '${',
  '$&',
  '<',
  '</script>',
  '<!--',
  '-->',
  '*/',
  '/*',
  '\n',
  '\r',
  '\u2028',
  '&amp;',
  ' ',
  '=',
  ';',
  'é',
  '😀',
  '/* #echo V */',
];
const hostile = fc
  .array(fc.oneof(fc.constantFrom(...HOSTILE), fc.string()), { maxLength: 6 })
  .map((parts) => parts.join(''));
const echo = (filename, source, V) => preprocess(source, { filename, symbols: { V }, onDiagnostic() {} }).code;
const valueOf = (expression) => new Function(`return ${expression}`)();
const forAll = (check, count = 300) =>
  fc.assert(
    fc.property(hostile, (value) => void check(value)),
    runs(count),
  );

test.each([
  ['/* #echo V */', (V) => V],
  ["'a/* #echo V */b'", (V) => `a${V}b`],
  ['"/* #echo V *//* #echo V */"', (V) => V + V],
  ['`$/* #echo V */{`', (V) => `$${V}{`],
])('a value stays data in %s', (source, expected) => {
  forAll((V) => {
    expect(valueOf(echo('a.js', source, V))).toBe(expected(V));
    expect(valueOf(transform(`x = ${source}`, { symbols: { V } }).code.slice(2))).toBe(expected(V));
  });
});

test('any JSON value comes out as itself', () => {
  const holds = (V) => expect(JSON.stringify(valueOf(echo('a.js', '/* #echo V */', V)))).toBe(JSON.stringify(V));
  fc.assert(fc.property(fc.jsonValue(), holds), runs(200));
  expect(Object.keys(valueOf(echo('a.js', '/* #echo V */', JSON.parse('{"__proto__":1}'))))).toEqual(['__proto__']);
});

test('a value stays data in JSX and in JSON', () => {
  forAll((V) => {
    const { code } = transform('x = <p a="/* #echo V */">{/* #echo V */}</p>', { symbols: { V } });
    const props = new Function('_jsx', `let x; ${code.replace(/^import.*?;/, '')} return x`)((_, given) => given);
    // JSX itself folds the white space after a line break in an attribute.
    expect(props).toEqual({ a: V.replace(/\n\s+/g, ' '), children: V });
    expect(JSON.parse(echo('a.json', '[/* #echo V */, "/* #echo V */"]', V))).toEqual([V, V]);
  });
});

test('a value stays data in text, attributes, handlers, scripts and styles of HTML', () => {
  const E = '<!-- #echo V -->';
  const page = `<p a="${E}" b='${E}' c=x${E} onclick="['${E}', ${E}]">x${E}</p><script>['/* #echo V */', /* #echo V */]</script><style>a{b:/* #echo V */}</style><!-- end -->`;
  forAll((V) => {
    const [p, script, style, comment, ...rest] = parseFragment(echo('a.html', page, V)).childNodes;
    const [a, b, c, onclick, ...more] = p.attrs.map(({ value }) => value);
    expect([a, b, c, valueOf(onclick), more, rest]).toEqual([V, V, `x${V}`, [V, V], [], []]);
    expect(p.childNodes.map(({ value }) => value)).toEqual([`x${V}`.replace(/\r\n?/g, '\n')]);
    expect([valueOf(script.childNodes[0].value), comment.data]).toEqual([[V, V], ' end ']);
    expect(style.childNodes[0].value).toMatch(/^a\{b:(?:"[^"\n]*"|[^;{}"'*]*)\}$/);
  });
});

test('a value stays data in a shell script', () => {
  forAll(
    (V) => expect(execFileSync('sh', ['-c', echo('a.sh', 'printf %s # #echo V', V)], { encoding: 'utf8' })).toBe(V),
    30,
  );
});

test('a value cannot start an expression in a component', () => {
  expect(echo('a.vue', '<p><!-- #echo V --></p>', '{{ x }}')).toBe('<p>&#123;&#123; x &#125;&#125;</p>');
});

describe('in other languages', () => {
  const TEXT = 'é"\\\n\0$a??/#{';

  test.each([
    ['a.c', String.raw`"é\"\\\n\000$a?\077/#{"`],
    ['a.java', String.raw`"é\"\\\n\u0000$a??/#{"`],
    ['a.kt', String.raw`"é\"\\\n\u0000\$a??/#{"`],
    ['a.dart', String.raw`"é\"\\\n\u0000\$a??/#{"`],
    ['a.rs', String.raw`"é\"\\\n\u{0}$a??/#{"`],
    ['a.swift', String.raw`"é\"\\\n\u{0}$a??/#{"`],
    ['a.sol', String.raw`"\xc3\xa9\"\\\n\x00$a??/#{"`],
  ])('%s gets its own escapes, alone and inside a string', (filename, literal) => {
    expect(echo(filename, 'x = /* #echo V */, "/* #echo V */"', TEXT)).toBe(`x = ${literal}, ${literal}`);
  });

  test.each([
    ['a.py', [true, null, { a: 1 }], '[True,None,{"a":1}]'],
    ['a.toml', { a: [1] }, '{"a"=[1]}'],
    ['a.graphql', { a: 'b' }, '{a:"b"}'],
    ['a.coffee', '#{x}', String.raw`"\u0023{x}"`],
  ])('%s writes %j', (filename, value, literal) => {
    expect(echo(filename, 'x = # #echo V', value)).toBe(`x = ${literal}`);
  });

  test.each([
    ['a.java', 'x = /* #echo V */', [1], 'a list in Java'],
    ['a.glsl', 'x = /* #echo V */', 'a', 'a string in a shader'],
    ['a.toml', 'x = # #echo V', undefined, 'a missing value in TOML'],
    ['a.php', '// #echo V', '$x', '`$` in a string'],
    ['a.cs', 'x = $"/* #echo V */"', '{a}', 'no escape for "{"'],
    ['a.html', '<iframe srcdoc="<!-- #echo V -->">', '<b>', 'no escape for "<"'],
    ['a.yaml', 'x: a # #echo V', 'b', 'must be the whole value'],
  ])('%s refuses %s', (filename, source, value, message) => {
    expect(() => echo(filename, source, value)).toThrow(message);
  });

  test.each([
    ['a.md', '<!-- #echo V -->', '[a](b) *c* d_e', '&#91;a&#93;&#40;b&#41; &#42;c&#42; d_e'],
    ['a.html', '<p style="top:<!-- #echo V -->">', '0;left:0', String.raw`<p style="top:0\;left:0">`],
    [
      'a.html',
      '<a href="javascript:f(<!-- #echo V -->)">',
      '%22',
      String.raw`<a href="javascript:f(&quot;\u002522&quot;)">`,
    ],
    ['a.svg', '<script>"/* #echo V */"</script>', '&quot;<a', String.raw`<script>"\u0026quot;\u003ca"</script>`],
    ['a.vue', '{{ /* #echo V */ }}', '}}', '{{ &quot;&#125;&#125;&quot; }}'],
    ['a.svelte', '<p a={/* #echo V */}>{f(/* #echo V */)}</p>', '}', '<p a={"}"}>{f("}")}</p>'],
  ])('%s keeps the value in its place in %s', (filename, source, value, result) => {
    expect(echo(filename, source, value)).toBe(result);
  });
});
