/* global requireHost */
import path from 'node:path';
import { lines } from './support/babel';
import { folders } from './support/folder';

const { Linter } = requireHost('eslint');
const loaded = requireHost('@babel/eslint-parser');

const config = JSON.stringify({ plugins: [[require.resolve('..'), { symbols: { A: false } }]] });
const configFile = path.join(folders(afterAll)({ 'babel.config.json': config }), 'babel.config.json');

function lint(source, rules) {
  const babelOptions = { configFile };
  const languageOptions = {
    parser: loaded.default ?? loaded,
    parserOptions: { babelOptions },
  };
  return new Linter().verifyAndFix(source, [{ languageOptions, rules }], 'input.js');
}

const source = (end) =>
  lines(
    '// #if A',
    `export const n = 1${end}`,
    'debugger;',
    '// #else',
    `export const n = 2${end}`,
    'debugger;',
    '// #endif',
  );

test('every branch is linted, and a const in both is no parse error', () => {
  expect(lint(source(';'), { 'no-debugger': 'error' }).messages.map(({ line, ruleId }) => `${line} ${ruleId}`)).toEqual(
    ['3 no-debugger', '6 no-debugger'],
  );
});

test('--fix mends every branch and loses nothing', () => {
  expect(lint(source(''), { semi: 'error' })).toMatchObject({ output: source(';'), messages: [] });
});

test('a name declared twice outside the branches is still an error', () => {
  const [{ line, message }] = lint(lines(source(';'), 'let m; let m;'), {}).messages;
  expect([line, message]).toEqual([8, expect.stringContaining("'m' has already been declared")]);
});

test("typescript-eslint's recommended rules pass a name in two branches", () => {
  const { configs } = require('typescript-eslint');
  const both = lines('// #if A', 'export const n = 1;', '// #else', 'export const n = 2;', '// #endif');
  const messages = (text) => new (require('eslint').Linter)().verify(text, configs.recommended, 'a.ts');
  expect(messages(both)).toEqual([]);
  expect(messages(both.replace('#if', '@ts-ignore #if'))).toMatchObject([
    { ruleId: '@typescript-eslint/ban-ts-comment' },
  ]);
});
