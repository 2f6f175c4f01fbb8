const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const babel = require('@babel/core');
const { build } = require('./bundlers');
const { EDITIONS, entry, folderOf, lines, run } = require('./support');

// The Babel plugin beside the other users of Babel: those that read the source text, parse it, or write it back.

const pro = (...code) => lines('// #if PRO', ...code, '// #endif');
const OPTIONS = { symbols: { PRO: false }, directives: { debug: false } };

/** Compiles the file `a.js` of a new project. hashif is listed last, which must not matter. */
function compile(files, { plugins = [], presets = [], name = 'a.js' }) {
  const root = folderOf({ 'package.json': '{}', ...files });
  const all = [...plugins, ['hashif', { ...OPTIONS, onDiagnostic() {} }]];
  return babel.transformFileSync(path.join(root, name), { cwd: root, plugins: all, presets, configFile: false });
}

test('Jest writes an inline snapshot, and leaves all branches in the test file', () => {
  const source = lines(
    "test('editions', () => {",
    '  expect((() => {',
    ...['// #if PRO', "const name = 'paid';", '// #else', "const name = 'free';", '// #endif'],
    "    return [name, /* #debug */ 'traced'];",
    '  })()).toMatchInlineSnapshot();',
    '});',
  );
  const root = folderOf({
    'package.json': '{ "jest": { "testMatch": ["**/*.test.js"], "prettierPath": null } }',
    '.babelrc': JSON.stringify({ plugins: [['hashif', OPTIONS]] }),
    'a.test.js': source,
  });
  run(root, ['jest', '--ci=false', '--no-cache']);
  const written = fs.readFileSync(path.join(root, 'a.test.js'), 'utf8');
  assert.match(written, /toMatchInlineSnapshot\(`\s*\[\s*"free",\s*\]\s*`\)/);
  assert.equal(written.replace(/`[^]*`|\s/g, ''), source.replace(/\s/g, ''));
});

test('Jest may not write a snapshot that has directives beside it', () => {
  const source = lines(
    "test('a', () => expect(2).toMatchInlineSnapshot(",
    '// #if PRO',
    '`1`',
    '// #else',
    '`3`',
    '// #endif',
    '));',
  );
  const root = folderOf({
    'package.json': '{ "jest": { "testMatch": ["**/*.test.js"] } }',
    '.babelrc': JSON.stringify({ plugins: [['hashif', OPTIONS]] }),
    'a.test.js': source.replaceAll(/`\d`/g, '$&,'),
  });
  const before = fs.readFileSync(path.join(root, 'a.test.js'), 'utf8');
  assert.throws(() => run(root, ['jest', '-u', '--no-cache']), /Jest would delete this directive/);
  assert.equal(fs.readFileSync(path.join(root, 'a.test.js'), 'utf8'), before);
});

test("Emotion embeds only the build's text", () => {
  const source = lines("import { css } from '@emotion/react';", pro("use('paid');"), 'export default css`color: red`;');
  const [, embedded] = /base64,([\w+/=]+)/.exec(compile({ 'a.js': source }, { plugins: ['@emotion'] }).code);
  const [text] = JSON.parse(Buffer.from(embedded, 'base64')).sourcesContent;
  assert.deepEqual([text.includes('paid'), text.indexOf('export default')], [false, source.indexOf('export default')]);
});

test("React Native's code generator has no gated prop", () => {
  const name = 'MapNativeComponent.ts';
  const source = lines(
    "import { codegenNativeComponent, type ViewProps } from 'react-native';",
    'interface Props extends ViewProps {',
    pro('heatmap?: boolean;'),
    'zoomable?: boolean;',
    '}',
    "export default codegenNativeComponent<Props>('Map');",
  );
  const plugins = ['@react-native/babel-plugin-codegen'];
  const { code } = compile({ [name]: source }, { name, plugins, presets: ['@babel/preset-typescript'] });
  assert.deepEqual(code.match(/heatmap|zoomable: true/g), ['zoomable: true']);
});

describe("Hermes's parser", () => {
  const built = (...source) =>
    compile({ 'a.js': lines('// @flow', ...source) }, { plugins: ['syntax-hermes-parser'] }).code.replace(/\s/g, '');

  test('a directive takes one parameter of a component', () => {
    assert.match(
      built('component Row(', '// #debug', 'id: string,', 'label: string,', ') {}'),
      /^functionRow\(\{label\}/,
    );
    assert.match(built('component Row(', 'label: string,', 'id: string, // #debug', ') {}'), /^functionRow\(\{label\}/);
  });

  test('a directive in a match is refused with its cause', () => {
    for (const guarded of [pro('b();'), 'b(); // #debug']) {
      assert.throws(
        () => built('match (x) {', '1 => {', 'a();', guarded, '}', '}'),
        /has rewritten the code around this/,
      );
    }
  });
});

test("recast's tree is refused where its offsets count in another text", () => {
  const recast = () => ({
    parserOverride: (code, options, parse) =>
      require('recast').parse(code, { parser: { parse: (text) => parse(text, { ...options, tokens: true }) } }),
  });
  const source = lines('function f() {', '  a();', '  // #debug', '  b();', '  c();', '}');
  const built = (text) => compile({ 'a.js': text }, { plugins: [recast] }).code.replace(/\s/g, '');
  assert.equal(built(source), 'functionf(){a();c();}');
  for (const text of [source.replaceAll('  ', '\t'), source.replaceAll('\n', '\r\n')])
    assert.throws(() => built(text), /offsets count in another text/);
});

describe('a tool that evaluates modules from the disk', () => {
  const theme = (...code) => lines("const theme = { color: 'gray',", ...code, '};');
  const linaria =
    "import { css } from '@linaria/core'; import { theme } from './theme.js'; export default css`${theme}`;";

  for (const [tool, source, exporting, config] of [
    ['Linaria', linaria, 'export { theme };', { presets: ['@wyw-in-js'] }],
    [
      'Compiled',
      "import { styled } from '@compiled/react'; import { theme } from './theme.js'; export default styled.p(theme);",
      'export { theme };',
      { plugins: ['@compiled/babel-plugin'] },
    ],
    ['preval', "export default preval.require('./theme.js');", 'module.exports = theme;', { plugins: ['preval'] }],
  ]) {
    const adviceFor = (module) =>
      compile({ 'a.js': source, 'theme.js': lines(module, exporting) }, config).metadata.hashif.diagnostics.map(
        ({ code, filename, message }) => `${code} ${path.basename(filename)} ${message.includes(tool)}`,
      );

    test(`${tool} gets the advice bypassed, if a module loses text`, () => {
      assert.deepEqual(adviceFor(theme(pro("background: 'gold',"))), ['bypassed theme.js true']);
      assert.deepEqual(adviceFor(theme()), []);
    });
  }

  test("gets it from a bundler's plugin too", async () => {
    const root = folderOf({ ...EDITIONS, 'main.js': linaria, 'theme.js': `export ${theme(pro('top: 0,'))}` });
    const { warnings } = await build(
      'rollup',
      root,
      {},
      { plugins: [entry('rollup')({ root })], external: ['@linaria/core'] },
    );
    assert.equal(warnings.filter((text) => /theme\.js:3.*Linaria/.test(text)).length, 1);
  });
});
