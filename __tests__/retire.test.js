import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { preprocess } from '../src/api';
import { resolveOptions } from '../src/compiler/core/options';
import { Source } from '../src/compiler/core/source';
import { contextFor } from '../src/project/config/context';
import { retireSymbols } from '../src/tools/retire/retire';
import { errorOf, lines, program } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';
import { runs } from './support/fuzz';
import { configuration, optionsOf, writer } from './support/programs';

const folderOf = folders(afterAll);
const context = contextFor(resolveOptions({ directives: { debug: true } }), { folder: '.' });
const retire = (source, known, filename = 'a.jsx') =>
  retireSymbols(new Source(source, filename), known, context).result.text;
const KNOWN = { T: true, F: false, N: 5, S: "it's */", U: undefined };

test.each([
  ['if T && B', 'if B'],
  ['if (B || C) && !F // why', 'if B || C // why'],
  ['if !(B && T) && (C || F || D)', 'if !B && (C || D)'],
  ["if T && OS = 'ios'", "if OS == 'ios'"],
  ['if V > N + 1', 'if V > 6'],
  ['if S.includes(B)', "if 'it\\u0027s \\u002a/'.includes(B)"],
  ['if B == T', 'if B == !0'],
  ['if T ? B : C', 'if B'],
  ['ifndef APP-PLUS | U', 'ifndef APP-PLUS'],
  ["if  B  &&  'T'", "if  B  &&  'T'"],
])('#%s becomes #%s', (before, after) => {
  expect(retire(lines(`// #${before}`, '// #endif'), KNOWN)).toBe(lines(`// #${after}`, '// #endif'));
});

test.each([
  [
    'a.js',
    ['// #if F', 'a', '// #else if B', 'b', '// #elif T', 'c', '// #else', 'd', '// #endif'],
    ['// #if B', 'b', '// #else', 'c', '// #endif'],
  ],
  ['a.js', ['// #if F', '// #elifndef B', 'b', '// #elif F', 'c', '// #endif'], ['// #ifndef B', 'b', '// #endif']],
  [
    'a.js',
    ['// #if T', '// #code a', '// #if B', '// #code b', '// #endif', '// #endif'],
    ['a', '// #if B', '// #code b', '// #endif', ''],
  ],
  ['a.js', ['/*#if T', 'a', '//#else */', 'b', '//#endif', ''], ['a', '']],
  [
    'a.js',
    ['// #define X = N + B', 'f(/* #echo N */, /* #echo B */) // #debug'],
    ['// #define X = 5 + B', 'f(5, /* #echo B */) // #debug'],
  ],
  ['a.js', ['// #ifndef N', '// #define N = 1', '// #endif', 'f(1, /* #if F */ 2 /* #endif */, 3)'], ['f(1,  3)']],
  [
    'a.vue',
    ['<!-- #if T && B --><p :a="[/* #if F */ 1, /* #endif */]" /><!-- #endif -->'],
    ['<!-- #if B --><p :a="[]" /><!-- #endif -->'],
  ],
  ['a.yaml', ['# #if F\r', 'a: 1\r', '# #endif\r', '# note\r', ''], ['# note\r', '']],
  ['a.json', ['[1,', '// #if F', '2', '// #endif', ']'], ['[1', ']']],
])('%s: %j', (filename, before, after) => {
  expect(retire(lines(...before), KNOWN, filename)).toBe(lines(...after));
});

test.each([
  [['a', '// #undef T'], 2, 'another value'],
  [['// #if T-BAR', '// #endif'], 1, 'one name where it is defined'],
  [['// #if T', '// # a();', '// #endif'], 2, 'has commented this out'],
  [['// #if F', '// #endif', '/* #if B **', 'a', '/* #endif */'], 3, 'left open'],
  [['// #debug', '// #if F', 'a();', '// #endif', 'b();'], 5, 'another program'],
])('%j is refused', (source, line, message) => {
  expect(errorOf(() => retire(lines(...source), KNOWN))).toMatchObject({
    code: 'undecidable',
    loc: { line },
    message: expect.stringContaining(message),
  });
});

describe('for any values of the other symbols, the retired source builds what the original built', () => {
  test('on generated programs', () => {
    let refused = 0;
    const holds = (write, chosen, name) => {
      const source = write();
      let retired;
      try {
        retired = retire(source, { [name]: chosen[name] });
      } catch (error) {
        return void (expect(error.code).toBe('undecidable'), refused++);
      }
      const { code } = preprocess(retired, { ...optionsOf({ ...chosen, [name]: !chosen[name] }), filename: 'a.jsx' });
      expect({ source, code: program(code) }).toEqual({ source, code: program(write(chosen)) });
    };
    fc.assert(fc.property(writer, configuration, fc.constantFrom('A', 'B'), holds), runs(400));
    expect(refused).toBeLessThan(runs(400).numRuns / 10);
  });

  test('on generated conditions', () => {
    const name = fc.constantFrom('A', 'B', 'C');
    const { test: condition } = fc.letrec((tie) => ({
      test: fc.oneof(
        { maxDepth: 3 },
        name,
        fc
          .tuple(name, fc.constantFrom('==', '!==', '>', '??'), fc.oneof(name, fc.constantFrom('true', "'a'", '1')))
          .map((parts) => `(${parts.join(' ')})`),
        name.map((each) => `defined(${each})`),
        tie('test').map((inner) => `!(${inner})`),
        fc.tuple(tie('test'), fc.constantFrom('&&', '||'), tie('test')).map((parts) => parts.join(' ')),
        fc.tuple(tie('test'), tie('test'), tie('test')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      ),
    }));
    const names = fc
      .tuple(fc.constantFrom('ifdef', 'ifndef'), name, fc.constantFrom('||', '&'), name)
      .map((parts) => parts.join(' '));
    const heads = fc.array(
      fc.oneof(
        names,
        condition.map((text) => `if ${text}`),
      ),
      { minLength: 1, maxLength: 4 },
    );
    const value = fc.constantFrom(true, false, undefined, 0, 2, 'a', 'false', 'true');
    const holds = (chain, symbols) => {
      const source = lines(
        ...chain.flatMap((head, index) => [`# #${index ? 'el' : ''}${head}`, index]),
        '# #else',
        'else',
        '# #endif',
        '',
      );
      const build = (text, given) => preprocess(text, { filename: 'a.txt', symbols: given, onDiagnostic() {} }).code;
      const retired = retire(source, { A: symbols.A }, 'a.txt');
      expect({ retired, code: build(retired, { ...symbols, A: 'other' }) }).toEqual({
        retired: expect.not.stringContaining('A'),
        code: build(source, symbols),
      });
    };
    fc.assert(fc.property(heads, fc.record({ A: value, B: value, C: value }), holds), runs(2000));
  });
});

test('the command writes what it can, in its encoding, and leaves a refused file alone', () => {
  const wide = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const files = { 'a.js': wide(lines('// #ifdef U', 'a', '// #endif', 'é')), 'b.js': '// #define U' };
  const cwd = folderOf(files);
  const contents = () => Object.keys(files).map((name) => fs.readFileSync(path.join(cwd, name)).toString('hex'));
  const before = contents();
  expect([hashif(cwd, 'retire -U U . --dry-run').stdout, contents()]).toEqual([
    expect.stringContaining('\n-a\n'),
    before,
  ]);
  expect(hashif(cwd, 'retire -U U .')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^b\.js:1:1: error: [^]*1 file of 2 changed/),
  });
  expect(contents()).toEqual([wide('é').toString('hex'), before[1]]);
  expect(hashif(cwd, 'retire .').status).toBe(2);
});

describe('blank lines', () => {
  const gone = ['// #if F', 'x', '// #endif'];
  test.each([
    ['a.js', ['a', '', ...gone, '', 'b'], ['a', '', 'b']],
    ['a.js', ['a', '', '// #if T', '', 'b', '', '// #endif', '', ...gone, '', 'c'], ['a', '', 'b', '', 'c']],
    ['a.js', ['a', '', '', 'b', '', ...gone, 'c'], ['a', '', '', 'b', '', 'c']],
    ['a.js', ['a\r', '\r', '// #if F\r', '// #endif\r', ' \r', 'b'], ['a\r', '\r', 'b']],
    ['a.py', ['a', '', '# #if F', '# #endif', '', '', 'b'], ['a', '', '', 'b']],
    ['a.html', ['<p>', '', '<!-- #if F --><!-- #endif -->', '', '</p>'], ['<p>', '', '</p>']],
    ['a.html', ['<pre>', '', '<!-- #if F --><!-- #endif -->', '', '</pre>'], ['<pre>', '', '', '</pre>']],
    ['a.yaml', ['a: |+', '  t', '', '# #if F', '# #endif', '', 'b: 1'], ['a: |+', '  t', '', '', 'b: 1']],
    ['a.txt', ['a', '', ...gone, '', 'b'], ['a', '', '', 'b']],
  ])('%s: %j', (filename, before, after) => {
    expect(retire(lines(...before), KNOWN, filename)).toBe(lines(...after));
  });

  test('stay in a template literal', () => {
    const withTemplates = contextFor(resolveOptions({ templates: true }), { folder: '.' });
    const file = new Source(lines('f(`', '', ...gone, '', '`);'), 'a.js');
    expect(retireSymbols(file, KNOWN, withTemplates).result.text).toBe(lines('f(`', '', '', '`);'));
  });
});

describe.each(['', '--dry-run'])('what the command tells on stderr, with "%s"', (flag) => {
  const pro = (...body) => lines('// #if PRO', ...body, '// #endif', '');
  const told = (files, symbols = '-D PRO=false') => {
    const { status, stderr } = hashif(folderOf(files), `retire ${symbols} . ${flag}`);
    expect(status).toBe(0);
    return stderr.split('\n').filter((line) => line.includes(': warning: '));
  };
  const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

  test.each([
    ['ifdef-false', lines('// #ifdef PRO', 'a();', '// #endif'), /^a\.js:1:1: .*`PRO` is false, but/],
    [
      'ifdef-false in what stays',
      lines('// #ifndef PRO && B', 'a();', '// #endif'),
      /^a\.js:1:\d+: .*`PRO` is false, but/,
    ],
    ['skipped', lines('//# if PRO', 'a();', '//# endif'), /^a\.js:1:3: .*is not read/],
    ['in-literal', `f(\`\n${pro()}\`);`, /^a\.js:2:\d+: .*inside a template/],
    ['near-miss', `${pro('a();', '// #esle', 'b();')}c();`, /^a\.js:3:1: .*#else/],
    ['doubtful-condition', lines('// #if PRO == yes', 'a();', '// #endif'), /`yes` is not defined/],
    ['undeclared', `k();\n${pro('function k() {}')}`, /^a\.js:1:1: .*`k` is used here/],
    ['captured', `const a =\n${pro('1;')}b();`, /reads `const a = b\(\);`/],
    ['an #error that is left', lines('// #if !PRO', '// #error pay', '// #endif'), /every build now reaches it/],
  ])('%s', (_, source, pattern) => {
    expect(told({ 'a.js': source })).toEqual(matching(pattern));
  });

  test('a slip of the symbol, and nothing else about files that do not name it', () => {
    const files = {
      'a.js': `${pro()}a;`,
      'b.js': lines('// #if RPO', '// #endif'),
      'c.js': '// #else',
      'd.js': '//# if A\n//# endif',
    };
    expect(told(files)).toEqual(matching(/^b\.js:1:1: .*Did you mean `PRO`/));
  });

  test('the imports that it has left unused, at their lines on disk', () => {
    const source = lines(
      pro('first();') + "import { a, b, c, never, type T } from 'm';",
      pro('let t: T = a(b, c);') + 'b();',
      '// #if WEB',
      '// #code c();',
      '// #endif',
    );
    const line = flag ? 4 : 1;
    expect(told({ 'a.ts': source })).toEqual(matching(`^a.ts:${line}:10: .*Nothing uses \`a\``, 'Nothing uses `T`'));
  });

  test('an import that only a removed part of a template has used', () => {
    const source = lines(
      "<script setup>import ProChart from 'a'; import Icon from 'b';</script>",
      '<template><icon />',
      '<!-- #if PRO --><pro-chart /><!-- #endif --></template>',
    );
    expect(told({ 'a.vue': source })).toEqual(matching(/Nothing uses `ProChart`/));
  });

  test('emptied files', () => {
    expect(told({ 'a.js': pro('a();'), 'b.js': `// Licence\n${pro('b();')}`, 'empty.js': '' })).toEqual(
      matching(/^a\.js: .*Nothing is left/, /^b\.js: .*Only comments/),
    );
  });

  const OPTIONS = [
    '{ "builds": {',
    '"PRO": { "symbols": {',
    '"PRO": true, "PROXY": 1 } } },',
    '"only": { "PRO": "PROXY",',
    '"paid": "PRO && PROXY" } }',
  ];
  test.each([
    ['hashif.config.json', ''],
    ['hashif.config.cjs', 'module.exports = '],
  ])('the symbol in %s', (name, start) => {
    expect(told({ [name]: start + lines(...OPTIONS), 'a.js': `${pro()}a;` })).toEqual(
      matching(`^${name}:3:1: .*still set`, `^${name}:5:9: .*\`only\` still asks`),
    );
  });

  test('a symbol that occurs nowhere', () => {
    const files = { 'hashif.config.json': '{ "symbols": { "DESKTOP": true } }', 'a.js': pro() };
    expect(told(files, '-D PR0 -U DESKTPO -D OTHER')).toEqual(
      matching(/`PR0`\. Did you mean `PRO`\?$/, /`DESKTPO`\. Did you mean `DESKTOP`\?$/, /`OTHER`\.$/),
    );
  });
});

test('a warning that a rule makes an error keeps the file as it is', () => {
  const source = lines('// #ifdef PRO', 'a();', '// #endif');
  const cwd = folderOf({ 'a.js': source, 'hashif.config.json': '{ "rules": { "ifdef-false": "error" } }' });
  expect(hashif(cwd, 'retire -D PRO=false a.js').status).toBe(1);
  expect(fs.readFileSync(path.join(cwd, 'a.js'), 'utf8')).toBe(source);
});
