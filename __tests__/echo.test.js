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
const echo = (filename, source, V) => preprocess(source, { filename, symbols: { V } }).code;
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
