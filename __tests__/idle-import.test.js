/* global requireHost */
import { check, preprocess } from '../src/api';
import { babel, babelOptions, errorOf, lines, presetTypeScript, transform } from './support/babel';
import hashifPlugin from '../src';
import { hashif } from './support/command';
import { folders } from './support/folder';

const folderOf = folders(afterAll);
const under = (condition, ...body) => lines(`// #if ${condition}`, ...body, '// #endif');
const pro = (...body) => under('PRO', ...body);
const IMPORT = "import { Chart } from './chart';";
const IDLE = lines(IMPORT, pro('new Chart();'));
const FREE = { symbols: { PRO: false } };

const idle = (diagnostics) => diagnostics.filter(({ code }) => code === 'idle-import');
const checked = (source, filename = 'a.jsx', options = {}) => idle(check(source, { filename, ...options }));
const CLASSIC = { presets: [[requireHost('@babel/preset-react'), { runtime: 'classic', development: false }]] };
const built = (source, filename = 'a.jsx', more = source.includes('@jsx') ? CLASSIC : {}) =>
  idle(transform(source, FREE, filename, more).metadata.hashif.diagnostics);
const linesOf = (diagnostics) => diagnostics.map(({ loc }) => loc.line);

describe.each([
  ['check', checked],
  ['Babel', built],
])('%s', (_, find) => {
  test.each([
    ['a call', IDLE],
    ['JSX', lines(IMPORT, '<p>{/* #if PRO */}<Chart />{/* #endif */}</p>;')],
    ['several names', lines("import all, { a, b } from './chart';", pro('a(b);'))],
    ['a namespace', lines("import * as charts from './chart';", pro('charts.draw();'))],
    ['a live namesake in an inner scope', lines(IDLE, 'function f(Chart) { return Chart + x.Chart; }')],
    ['a mention in prose', lines(IDLE, '// The Chart is paid for.', "say('Chart');")],
    ['branches that do not parse together', lines(IDLE, '// #if PRO', 'f(1,', '// #else', 'f(2,', '// #endif', '3);')],
    ['a file that gains text', lines(IDLE, 'f(/* #echo PRO */);')],
  ])('finds the import with %s, at the quote of its specifier', (_, source) => {
    expect(find(source)).toMatchObject([{ severity: 'warning', loc: { line: 1, column: source.indexOf("'") } }]);
  });

  test.each([
    ['a live use of another name', lines("import { Chart, b } from './chart';", pro('Chart();'), 'b();')],
    ['a used import of the same module', lines(IDLE, "import b from './chart';", 'b();')],
    ['an import of the module for its effects', lines(IDLE, "import './chart';")],
    ['an export from the same module', lines(IDLE, "export * from './chart';")],
    ['an import that nothing uses', lines(IMPORT, pro('a.Chart("Chart");'))],
    ['a removed namesake', lines(IMPORT, pro('f((Chart) => Chart);'))],
    ['a guarded import', pro(IMPORT, 'Chart();')],
    [
      'a branch with its own import',
      lines('// #if PRO', "import C from 'a';", 'C();', '// #else', "import C from 'b';", '// #endif'),
    ],
    ['typeof', lines(IDLE, 'f(typeof Chart);')],
    ['an export', lines(IDLE, 'export { Chart };')],
    ['a JSDoc type', lines(IDLE, '/** @type {Chart | null} */', 'let chart;')],
    ['React beside JSX', lines("import React from 'react';", pro('React.useId();'), '<p />;')],
    ['h beside JSX', lines("import { h } from 'preact';", pro('h();'), '<></>;')],
    [
      'a pragma',
      lines('/** @jsxRuntime classic */', '/** @jsx dom */', "import dom from 'd';", pro('dom();'), '<p />;'),
    ],
    ['hashif-ignore', lines('// hashif-ignore idle-import', IDLE)],
  ])('is quiet about %s', (_, source) => {
    expect(find(source)).toEqual([]);
  });
});

describe('check', () => {
  test('names the condition and the remedy, once, with and without builds', () => {
    const message =
      'Only removed code uses the import of `./chart` when PRO is false. Unless a compiler drops the import, the module ' +
      'ships for nothing. Put it under the same `#if` as its use on line 3.';
    const source = lines(IDLE, under('WEB', 'web();'));
    const configurations = [true, false].flatMap((PRO) => [true, false].map((WEB) => ({ PRO, WEB })));
    expect(checked(source)).toMatchObject([{ message }]);
    expect(checked(source, 'a.js', { configurations })).toMatchObject([{ message }]);
  });

  test('says so where the uses have several guards, or a one-line directive', () => {
    expect(checked(lines(IDLE, under('BETA', 'Chart();')))[0].message).toMatch(
      /PRO is false and BETA is false.*all its uses/,
    );
    expect(checked(lines(IMPORT, '// #debug', 'Chart();'))[0].message).toMatch(/#debug is off.*the same `#debug`/);
  });

  test('does not fail for it, and still gives a missing name its cause', () => {
    const check = (text) => hashif(folderOf({ 'a.js': text }), 'check a.js');
    expect(check(IDLE)).toMatchObject({ status: 0, stdout: expect.stringContaining('and 1 warning') });
    expect(check(lines(IDLE, pro('let k;'), under('A', 'k;'))).stdout).toContain(
      '`k` is not declared when PRO is false and A is true.',
    );
  });

  test.each([
    lines("import type { Chart } from './chart';", pro('let a: Chart;')),
    lines("import { type Chart } from './chart';", pro('export { Chart };')),
    lines(IMPORT, pro('let a: Chart, b = f<Chart>(c as Chart);', 'type T = typeof Chart;')),
    lines(IMPORT, pro('interface I extends Chart {}', 'class A implements Chart {}', 'export type { Chart };')),
    lines(IDLE, 'let live: Chart;'),
  ])('is quiet about the types of %j', (source) => {
    expect(checked(source, 'a.ts')).toEqual([]);
  });

  test('finds a value among types', () => {
    expect(linesOf(checked(lines(IMPORT, pro('class A extends Chart<B> {}')), 'a.ts'))).toEqual([1]);
  });

  const component = (script, template) =>
    lines('<script setup>', script, '</script>', '<template>', template, '</template>');
  test.each([
    ['a.vue', 'ProChart', '<pro-chart />'],
    ['a.vue', 'vFocus', '<input v-focus />'],
    ['a.vue', 'rows', '<p :data="rows" />'],
    ['a.vue', 'format', '{{ format(1) }}'],
    ['a.svelte', 'store', '{$store}'],
    ['a.svelte', 'tooltip', '<p use:tooltip />'],
  ])('in %s, the template uses %s as %s', (filename, name, use) => {
    const imported = `import ${name} from './m';`;
    expect(checked(component(lines(imported, pro(`f(${name});`)), use), filename)).toEqual([]);
    expect(linesOf(checked(component(imported, `<!-- #if PRO -->${use}<!-- #endif -->`), filename))).toEqual([2]);
  });

  test('reads Astro, and takes no prose for a use', () => {
    const page = (markup) => lines('---', IMPORT, '---', `<!-- #if PRO -->${markup}<!-- #endif -->`);
    expect(linesOf(checked(page('<Chart />'), 'a.astro'))).toEqual([2]);
    expect(checked(page('<p>Chart</p>'), 'a.astro')).toEqual([]);
    expect(checked(lines(page('<Chart />'), '<Chart />'), 'a.astro')).toEqual([]);
  });
});

describe('Babel', () => {
  const commonjs = requireHost('@babel/plugin-transform-modules-commonjs');

  test('warns only where the import outlives the other plugins', () => {
    expect(built(IDLE, 'a.ts', { presets: [[presetTypeScript, { onlyRemoveTypeImports: false }]] })).toEqual([]);
    expect(built(IDLE, 'a.ts', { presets: [[presetTypeScript, { onlyRemoveTypeImports: true }]] })).toHaveLength(1);
    expect(built(IDLE, 'a.js', { plugins: [commonjs] })).toHaveLength(1);
  });

  test.each([[[]], [[commonjs]]])('sees the use that a configured pragma adds', (plugins) => {
    const presets = [[requireHost('@babel/preset-react'), { runtime: 'classic', pragma: 'dom' }]];
    const source = lines("import dom from 'dom';", pro('dom();'));
    expect(built(source, 'a.jsx', { presets, plugins })).toHaveLength(1);
    expect(built(lines(source, '<p />;'), 'a.jsx', { presets, plugins })).toEqual([]);
  });

  test('warns about a tree that the host has parsed', () => {
    const plugins = [[hashifPlugin, { ...FREE, onDiagnostic() {} }]];
    const tree = babel.parseSync(IDLE, babelOptions('a.js'));
    const { metadata } = babel.transformFromAstSync(tree, IDLE, babelOptions('a.js', { plugins }));
    expect(linesOf(metadata.hashif.diagnostics)).toEqual([1]);
  });

  test('is quiet about the script of a component, whose template it does not see', () => {
    expect(built(IDLE, 'a.svelte')).toEqual([]);
  });

  test('passes strict, obeys rules, and keeps the losing text to itself', () => {
    const onDiagnostic = jest.fn();
    const source = lines(IMPORT, pro('Chart("harbour");'));
    const { ast, metadata } = transform(source, { ...FREE, strict: true, onDiagnostic }, 'a.js', { ast: true });
    expect(onDiagnostic.mock.calls).toMatchObject([[{ code: 'idle-import', severity: 'warning' }]]);
    expect(JSON.stringify([ast, metadata])).not.toContain('harbour');
    expect(errorOf(() => transform(source, { ...FREE, rules: { 'idle-import': 'error' } })).loc.line).toBe(1);
  });
});

test('preprocess() does not look for it', () => {
  expect(preprocess(IDLE, { ...FREE, filename: 'a.js' }).diagnostics).toEqual([]);
});
