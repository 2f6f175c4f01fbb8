import jscc from 'jscc';
import { check, inactiveRanges, preprocess } from '../src/api';
import { errorOf, program, transform } from './support/babel';
import { built } from './support/built';
import { hashif } from './support/command';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const lines = (...texts) => `${texts.join('\n')}\n`;
const run = (source, options) => preprocess(source, { onDiagnostic() {}, ...options });

describe('markers', () => {
  const markers = [
    { start: 'develblock:start', end: 'develblock:end', when: 'DEV' },
    {
      start: '///: BEGIN:ONLY_INCLUDE_IF',
      end: 'END:ONLY_INCLUDE_IF',
      when: (text, { BUILD }) => text.slice(1, -1).split(',').includes(BUILD),
    },
  ];
  const options = { markers, symbols: { DEV: false, BUILD: 'beta' } };
  const fenced = ([open, close], text = 'lost') =>
    lines(`${open} develblock:start${close}`, text, `${open} develblock:end${close}`, 'kept');

  test.each([
    ['js', ['//', '']],
    ['css', ['/*', ' */']],
    ['html', ['<!--', ' -->']],
    ['yaml', ['#', '']],
    ['unknown', ['//', '']],
  ])('remove, toggle and grey a block in .%s', (extension, comment) => {
    const own = { ...options, filename: `a.${extension}` };
    const source = fenced(comment);
    expect(run(source, own)).toMatchObject({ code: 'kept\n', diagnostics: [] });
    expect(inactiveRanges(source, own).map(({ start, end }) => source.slice(start, end))).toEqual(['lost']);
    const { code } = run(source, { ...own, output: 'toggle' });
    expect(code).not.toMatch(/^lost/m);
    expect(run(code, { ...own, symbols: { DEV: true }, output: 'toggle' }).code).toBe(source);
  });

  test('gate JSX and list items through Babel, by a function', () => {
    const source = lines(
      ...['f(', '///: BEGIN:ONLY_INCLUDE_IF(flask)', 'a,', '///: END:ONLY_INCLUDE_IF'],
      ...['///: BEGIN:ONLY_INCLUDE_IF(flask,beta)', 'b,', '///: END:ONLY_INCLUDE_IF'],
      '<p>{/* develblock:start */}<Bar />{/* develblock:end */}</p>);',
    );
    expect(transform(source, options, 'a.jsx').code).toBe(transform('f(b, <p></p>);', {}, 'a.jsx').code);
  });

  test.each([
    [
      lines('// develblock:start', '// #else', '// develblock:end'),
      /`#else` does not belong to the `develblock:start`/,
    ],
    [lines('// #if DEV', '// develblock:end'), /Close that with `#endif`/],
    [lines('// develblock:start', '// END:ONLY_INCLUDE_IF'), /Close that with `develblock:end`/],
    [lines('// develblock:end'), /has no open `develblock:start`/],
  ])('pair only with themselves: %j', (source, message) => {
    expect(() => run(source, options)).toThrow(message);
  });

  test('a longer word is prose, and one that is not read is reported', () => {
    expect(run(`// develblock:started\n${fenced(['//', ''])}`, options).code).toBe('// develblock:started\nkept\n');
    expect(run(fenced(['//', '']), { ...options, filename: 'a.html' }).diagnostics).toMatchObject([
      { code: 'skipped' },
    ]);
    expect(run(fenced(['//', '']).toUpperCase(), options).diagnostics).toMatchObject([
      { message: expect.stringMatching(/same case/) },
    ]);
  });

  test('a wrong option and a function that cannot answer are errors', () => {
    expect(() => run('', { markers: [{ start: 'a', end: 'b' }] })).toThrow(/`markers` must be a list/);
    expect(() => run('// a\n// b\n', { markers: [{ start: 'a', end: 'b', when: async () => false }] })).toThrow(
      /promise/,
    );
  });

  test('check tries both ways', () => {
    const source = lines(
      '// develblock:start',
      'let a;',
      '// develblock:end',
      '// BEGIN:ONLY_INCLUDE_IF(x)',
      'let b;',
      '// END:ONLY_INCLUDE_IF',
      'f(a, b);',
    );
    expect(check(source, { markers }).map(({ message }) => message)).toEqual([
      expect.stringMatching(/`a` is not declared when DEV is false/),
      expect.stringMatching(/`b` is not declared when .*ONLY_INCLUDE_IF\(x\) is off/),
    ]);
  });

  test('audit and retire know them', () => {
    const source = fenced(['//', ''], "log('a secret of the lab');");
    const config = JSON.stringify({ markers: [markers[0]], symbols: { DEV: false } });
    const root = folderOf({
      'hashif.config.json': config,
      'src/a.js': source,
      'dist/a.js': 'log("a secret of the lab")',
    });
    expect(hashif(root, 'audit dist --src src')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/secret of the lab/),
    });
    expect(hashif(root, 'retire -D DEV=false --filename a.js', source)).toMatchObject({ status: 0, stdout: 'kept\n' });
  });

  test.each([
    ['includeStart', 'includeEnd', "//>>includeStart('debug');", "//>>includeEnd('debug');"],
    ['//>>includeStart', '//>>includeEnd', '//>> includeStart', '//>> includeEnd'],
    ['IFTRUE_', 'FITRUE_', '/* IFTRUE_paid */', '/*FITRUE_paid */'],
    ['dev', '/dev', '/* dev */', '/* /dev */'],
    ['// dev', '// /dev', '/// dev', '// /dev'],
  ])('%j and %j match', (start, end, opener, closer) => {
    expect(built('a.js', lines(opener, 'a();', closer, 'b();'), { markers: [{ start, end, when: 'A' }] })).toEqual([
      'b();\n',
    ]);
  });
});

test('a hidden comment stays a comment', () => {
  expect(built('a.js', lines('//#if !A', '//a();', '//// note', '//#endif'), { uncomment: '//' })).toEqual([
    'a();\n// note\n',
  ]);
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

describe('range()', () => {
  const value = (expression, symbols) => run(`x = /* #echo ${expression} */`, { symbols }).code.slice(4);

  test('counts up to its end, also from a string', () => {
    expect([value('range(1, N)', { N: '4' }), value('range(3, 1)')]).toEqual(['[1,2,3]', '[]']);
  });

  test('leaves the name to a symbol', () => {
    expect([value('range(2)', { range: (n) => n }), value('defined(range)')]).toEqual(['2', 'false']);
  });

  test.each([
    ['range(0, MISSING)', /needs two numbers/],
    ['range(0, 1e12)', /limit/],
  ])('%s is an error', (expression, message) => {
    expect(() => value(expression)).toThrow(message);
  });
});

describe('.psol', () => {
  const psol = (source, symbols, more) => run(source, { filename: 'a.psol', symbols, ...more });

  test.each([
    ['{{ if (n > 5) { }}a{{ } else if (n > 1) { }}b{{ } else { }}c{{ } }}', 'b'],
    ['{{ for (let i = 0; i <= n; i += 2) { }}{{= i}},{{ } }}', '0,2,'],
    ['{{ for (var i = n; i > 0; i--) { }}{{= i}}{{ } }}', '321'],
    ['{{ for (i = n; i >= 0; --i) { }}{{= i}}{{ } }}', '3210'],
    ['{{ for (const x of [1, 2]) { for (const y of "ab".split("")) { }}{{= x + y}} {{ } } }}', '1a 1b 2a 2b '],
    ['{{ var a = 1, b = a +\n 2 // note\n b *= n; a++ }}{{= [a, b] }}', '2,9'],
    ['{{ sum = 0; for (var i = 0; i < n; i++) sum += i }}{{= sum}}', '3'],
    ['{{ if (n) { }}a{{ } if (!n) { }}b{{ } }}', 'a'],
    ['{{ // nothing }}a{{ }}', 'a'],
    ['{{- "<a & b>" }}', '&lt;a &amp; b&gt;'],
    ['s = "{{= \'a"b\' }}"; // {{= \'a"b\' }}', 's = "a\\"b"; // a"b'],
    ['a{{ if (n) ignore(this) }}', ''],
    ['// #if n\n{{ if (!n) { }}\na\n{{ } }}\nb\n// #endif\n', 'b\n'],
  ])('%j gives %j', (source, code) => {
    expect(psol(source, { n: 3 })).toMatchObject({ code, diagnostics: [] });
  });

  test.each([
    ['\n{{ if (false) { }}{{ while (1) { }}{{ } }}{{ } }}', /`while \(1\) \{` is not understood.*\(2:/],
    ['{{ for (var i = 0; i < 3; i--) { }}{{ } }}', /not understood/],
    ['{{ for (var i = 0; i < 3; i++) { i += 1 }}{{ } }}', /`i \+= 1` is not understood/],
    ['{{ for (const x of [1]) { }}{{ } else { }}{{ } }}', /does not belong/],
    ['{{ if (true) { }}', /never closed. Add `\{\{ \} \}\}`/],
    ['a {{= b', /`\{\{` is never closed/],
    ['{{= require("fs") }}', /cannot be called/],
    ['{{ abort("no " + "owner") }}', /: no owner/],
    ['/* {{= "*/ x" }} */', /would end the comment/],
  ])('%j is an error', (source, message) => {
    expect(() => psol(source)).toThrow(message);
  });

  test.each([
    ['{{= get("https://example.com/A.sol") }}', 'import "https://example.com/A.sol";', 'remote-import'],
    ["{{ parasol.onError(this, function (e) { log(')') }) }}a", 'a', 'warning-directive'],
    ['a{{= missing }}', 'a', 'doubtful-condition'],
  ])('%j gives %j and a warning', (source, code, warning) => {
    expect(psol(source)).toMatchObject({ code, diagnostics: [{ code: warning }] });
  });

  test('a toggle opens what it has hidden, and says that templates stay', () => {
    const toggled = lines('// #if A', '// # uint a = {{= n}};', '// #endif');
    expect(psol(toggled, { A: true }, { output: 'toggle' })).toMatchObject({
      code: toggled.replace('// # ', ''),
      diagnostics: [{ code: 'skipped' }],
    });
  });

  test('a template and a contract of one name do not overwrite each other', () => {
    expect(hashif(folderOf({ 'src/A.psol': '', 'src/A.sol': '' }), 'src --out-dir out')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/would both be written to out\/A.sol/),
    });
  });
});
