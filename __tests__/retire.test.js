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
const retire = (source, known, filename = 'a.jsx') => retireSymbols(new Source(source, filename), known, context).text;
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
  [['// #if T', '// # a();', '// #endif'], 2, 'A toggle has hidden this'],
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
