import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { bin, name } from '../package.json';
import hashif from '../src';
import { check, preprocess } from '../src/api';
import { babel, babelOptions, errorOf, lines, transform } from './support/babel';
import { folders } from './support/folder';

// What users' programs and files rely on. A release adds rows here, and changes or removes none.

const folderOf = folders(afterAll);
const node = (words, more) => spawnSync(process.execPath, words, { encoding: 'utf8', ...more });
const block = (condition, ...body) => lines(`// #if ${condition}`, ...body, '// #endif', '');
const GATED = block('A', 'a();');

const COMMON_OPTIONS = {
  symbols: { A: true },
  directives: { debug: false, level: () => true },
  strict: true,
  env: ['HASHIF_*'],
  prefixes: ['#'],
  tags: { T: false, U: 'text' },
  uncomment: '// # ',
  nodeModules: ['zip'],
  verbose: true,
  rules: { skipped: 'off' },
  languages: { '.tpl': '.html' },
  templates: true,
  redact: false,
  onDiagnostic() {},
};

describe('entry points', () => {
  const print = (expression) => node(['-p', `JSON.stringify(${expression})`]);

  test.each([
    ['', 'function'],
    ['/loader', 'function'],
    ['/next', 'function'],
    ['/register', 'object'],
    ['/package.json', 'object'],
  ])('%j is a %s', (entry, type) => {
    expect(print(`typeof require('${name}${entry}')`).stdout).toBe(`"${type}"\n`);
  });

  test('/api exports its functions, and nothing that the docs do not name', () => {
    expect(JSON.parse(print(`Object.keys(require('${name}/api')).sort()`).stdout)).toEqual([
      'check',
      'inactiveRanges',
      'loadConfig',
      'preprocess',
    ]);
  });

  test.each([
    ['vite', 'transform'],
    ['rollup', 'transform'],
    ['rolldown', 'transform'],
    ['webpack', 'apply'],
    ['rspack', 'apply'],
    ['esbuild', 'setup'],
    ['nuxt', 'call'],
  ])('/%s takes the options, and makes one plugin with `%s`', (entry, member) => {
    const options = `{ ...${JSON.stringify(COMMON_OPTIONS)}, onDiagnostic() {}, include: ['**/*.js', /x/], exclude: 'a/**' }`;
    expect(print(`'${member}' in require('${name}/${entry}')(${options})`)).toMatchObject({ stdout: 'true\n' });
  });

  test.each([
    ['index', ['Options', 'Diagnostic']],
    ['api', ['Options', 'Diagnostic', 'PreprocessOptions', 'PreprocessResult', 'CheckOptions']],
  ])('%s.d.ts exports its types', (file, types) => {
    const exported = fs.readFileSync(`dist/${file}.d.ts`, 'utf8').match(/^(?:export | +type ).*/gm);
    for (const type of types) expect(exported.join()).toMatch(new RegExp(`(?:type|interface|[{,]) ${type}\\b`));
  });
});

describe('options and results', () => {
  const diagnostic = { severity: 'info', code: 'decision', message: '`#if A` wins.', loc: { line: 1, column: 0 } };

  test('of the Babel plugin', () => {
    expect(transform(GATED, COMMON_OPTIONS, 'a.js')).toMatchObject({
      code: 'a();',
      metadata: { hashif: { diagnostics: [{ ...diagnostic, filename: path.resolve('a.js') }], dependencies: [] } },
    });
  });

  test('of preprocess()', () => {
    const options = { ...COMMON_OPTIONS, filename: 'a.js', root: '.', output: 'blank', pick: 'P', sourceMap: true };
    const { map, ...rest } = preprocess(`${GATED}/* [P] */ b(); /* [/P] */`, options);
    expect(rest).toEqual({ code: 'b();', diagnostics: [{ ...diagnostic, filename: 'a.js' }], dependencies: [] });
    expect(JSON.parse(map.toString())).toMatchObject({ version: 3, file: 'a.js', sources: ['a.js'], names: [] });
    expect(map.toUrl()).toMatch(/^data:application\/json/);
  });

  test('of check()', () => {
    const options = { ...COMMON_OPTIONS, filename: 'a.js', root: '.', configurations: [{ A: false }] };
    expect(check(`${block('A', 'let a;')}a;`, options)).toMatchObject([{ code: 'undeclared', filename: 'a.js' }]);
  });

  test('of an error', () => {
    expect(errorOf(() => preprocess('\n // #else', { filename: 'a.js' }))).toMatchObject({
      name: 'HashifError',
      code: 'unpaired',
      filename: 'a.js',
      loc: { line: 2, column: 1 },
    });
  });
});

test.each(
  [
    ['a.js -D A', 'a();\n'],
    ['a.js --define A=1', 'a();\n'],
    ['a.js -m A', 'a();\n'],
    ['a.js --macro=A', 'a();\n'],
    ['a.js --config options.json', 'a();\n'],
    ['- --filename a.js -D A', 'a();\n'],
    ['a.js --output strip', ''],
    ['a.js --output blank', '\n\n\n'],
    ['a.js --output toggle', block('A', '// # a();')],
    ['a.js -D A --source-map', expect.stringContaining('sourceMappingURL=data:')],
    ['a.js -D A -o b.js', 'a();\n', 'b.js'],
    ['a.js -D A --out-file b.js', 'a();\n', 'b.js'],
    ['a.js -D A --out-dir out', 'a();\n', 'out/a.js'],
    ['a.js --in-place', block('A', '// # a();'), 'a.js'],
    ['check a.js --configurations list.json --json', '[]\n'],
    ['a.js --no-config --redact -D A', 'a();\n'],
    ['check a.js --format github', 'No faults in 1 file.\n'],
    ['audit list.json --src a.js --json', '[]\n'],
    ['retire a.js -U A', '', 'a.js'],
    ['retire a.js -D A --dry-run', GATED, 'a.js'],
    ['symbols a.js --json', expect.stringContaining('"name": "A"')],
    ...['-h', '--help'].map((flag) => [flag, expect.stringContaining('Usage')]),
    ...['-v', '--version'].map((flag) => [flag, expect.stringMatching(/^\d+\.\d+\.\d+/)]),
  ].map(([words, expected, file]) => ({ words, expected, file })),
)('hashif $words', ({ words, expected, file }) => {
  const options = { symbols: { A: true }, root: '.', output: 'strip', sourceMap: false, configurations: [{}] };
  const cwd = folderOf({ 'a.js': GATED, 'options.json': JSON.stringify(options), 'list.json': '[{ "A": true }]' });
  const { status, stdout } = node([path.resolve(bin.hashif), ...words.split(' ')], { cwd, input: GATED });
  expect([status, file ? fs.readFileSync(path.join(cwd, file), 'utf8') : stdout]).toEqual([0, expected]);
});

describe('diagnostic codes', () => {
  const viaText = (source, options) => {
    const root = folderOf({ 'loop.js': '// #include loop.js' });
    return preprocess(source, { filename: path.join(root, 'a.js'), root, onDiagnostic() {}, ...options }).diagnostics;
  };
  const viaTree = (source) => {
    const tree = babel.parseSync(source, babelOptions());
    return babel.transformFromAstSync(tree, source, babelOptions('a.js', { plugins: [hashif] }));
  };
  const TWO_HEADS = lines('// #if A', 'f(', '// #else', 'g(', '// #endif', '1);');
  const quiet = { directives: { debug: false } };

  test.each(
    [
      ['bad-condition', 'error', block('A &&')],
      ['bad-value', 'error', '// #for x of 1\n// #endfor'],
      ['condition-failed', 'error', block("JSON.parse('{')")],
      ['directive-failed', 'error', '// #mute', { directives: { mute() {} } }],
      ['encoding', 'error', block("'\uFFFD'")],
      ['error-directive', 'error', '// #error no'],
      ['foreign-tree', 'error', 'f(/* #echo 1 */);', {}, viaTree],
      ['include-cycle', 'error', '// #include loop.js'],
      ['include-failed', 'error', '// #include none.js'],
      ['invalid-option', 'error', '', { symbol: {} }],
      ['irreversible', 'error', '// #echo 1', { output: 'toggle' }],
      ['limit', 'error', block("'x'.repeat(1e9)")],
      ['needed-code', 'error', 'const a = /* #debug */ 1;', quiet],
      ['syntax', 'error', '// #debug\nconst = 1;', quiet],
      ['unclosed', 'error', '// #if A'],
      ['undeclared', 'error', `${block('A', 'let a;')}a;`, {}, check],
      ['unknown-function', 'error', block('f()')],
      ['unknown-symbol', 'error', GATED, { strict: true }],
      ['unknown-tag', 'error', '', { pick: 'P' }],
      ['unpaired', 'error', '// #endif'],
      ['unsupported', 'error', '// @extendable', { prefixes: ['@'] }],
      ['unsure', 'error', lines(TWO_HEADS, 'if (h(")")) /`/.test(a);', GATED)],
      ['skipped', 'warning', '// # if A\n// # endif'],
      ['in-literal', 'warning', '"// #debug";', quiet],
      ['doubtful-condition', 'warning', block('A == true')],
      ['ifdef-false', 'warning', '// #ifdef A\n// #endif', { symbols: { A: false } }],
      ['captured', 'warning', `a =\n${block('A', '1;')}b();`],
      ['half-toggled', 'warning', block('A', '// # a();', 'b();'), { output: 'toggle' }],
      ['near-miss', 'warning', block('A', '// #esle')],
      ['never-wins', 'warning', block('A', block('!A')), {}, check],
      ['nothing-to-remove', 'warning', '// #debug', quiet],
      ['unconfigured', 'warning', '// #debug\na();'],
      ['unknown-symbol', 'warning', GATED, { configurations: [{}] }, check],
      ['warning-directive', 'warning', '// #warning slow'],
      ['decision', 'info', GATED, { verbose: true }],
      ['info-directive', 'info', '// #info fine'],
      ['sampled', 'info', Array.from({ length: 11 }, (_, n) => block(`S${n}`, 'a();')).join(''), {}, check],
      ['toggled', 'info', block('true', '// # a();')],
    ].map(([code, severity, source, options, run = viaText]) => ({ code, severity, source, options, run })),
  )('$code, as $severity', ({ code, severity, source, options, run }) => {
    let found;
    try {
      found = run(source, options);
    } catch (error) {
      found = [{ code: error.code, severity: 'error' }];
    }
    expect(found).toMatchObject([{ code, severity }]);
  });
});

// The text on the left was written by `--in-place`, with A false and `#debug` off.
describe('toggle marks, format 1', () => {
  const within = (opener, closer, ...body) => lines(`${opener} #if A${closer}`, ...body, `${opener} #endif${closer}`);
  const hidden = (filename, opener, closer, stored, text) => [
    filename,
    within(opener, closer, stored),
    within(opener, closer, text),
  ];

  test.each([
    hidden('a.js', '//', '', '// #   a();', '  a();'),
    hidden('a.json', '//', '', '// # 1', '1'),
    hidden('a.scss', '//', '', '// # a {}', 'a {}'),
    hidden('a.sol', '//', '', '// # uint a;', 'uint a;'),
    hidden('a.css', '/*', ' */', '/* #- a {} /* c *\\/ */', 'a {} /* c */'),
    hidden('a.vue', '<!--', ' -->', '<!-- #- <p><!-\\- c -\\-></p> -->', '<p><!-- c --></p>'),
    hidden('a.md', '<!--', ' -->', '<!-- #- # Title -->', '# Title'),
    hidden('a.yaml', '#', '', '# #- a: 1', 'a: 1'),
    hidden('a.sh', '#', '', '# #- echo a', 'echo a'),
    // These were read line by line, so their marks stand wherever a directive had a line to itself.
    hidden('a.nvue', '//', '', '// # <p />', '<p />'),
    hidden('a.wxml', '/*', ' */', '/* #- <p /> */', '<p />'),
    hidden('a.astro', '{/*', ' */}', '{/* #- <p /> */}', '<p />'),
    hidden('a.uvue', '{/*', ' */}', '{/* #- {a} */}', '{a}'),
    hidden('a.wxss', '{/*', ' */}', '{/* #- a */}', 'a'),
    hidden('a.mdx', '<!--', ' -->', '<!-- #- # Title -->', '# Title'),
    [
      'a.uts',
      `\`\n${within('//', '', '// # a')}\n\``.replace('#if A', '#if X'),
      `\`\n${within('//', '', 'a')}\n\``.replace('#if A', '#if X'),
    ],
    // A line that held a comment was hidden once more by each run.
    hidden('a.tpl', '/*', ' */', '/* #- /* #- a /* c *\\\\/ *\\/ */', 'a /* c */'),
    hidden('a.txt', '{/*', ' */}', '{/* #- text */}', 'text'),
    ['a.js', 'f(/* #if A *//* #- 1 *//* #endif *//* #- , */ 2);', 'f(/* #if A */1/* #endif */, 2);'],
    ['a.js', lines('if (x)/* #+ */{}', '// #debug', '// # a();'), lines('if (x)', '// #debug', 'a();')],
    ['a.js', lines('a/* #+ */;', '// #debug', '// # b;', '(c)'), lines('a', '// #debug', 'b;', '(c)')],
    ['a.js', lines('// #- a(1,', '/* #- 2); */ // #debug'), lines('a(1,', '2); // #debug')],
    ['a.jsx', '<p>{/* #if A */}{/* #- <b /> */}{/* #endif */}</p>', '<p>{/* #if A */}<b />{/* #endif */}</p>'],
  ])('%s: %j opens', (filename, stored, text) => {
    const options = { filename, output: 'toggle', symbols: { A: true }, directives: { debug: true } };
    expect(preprocess(stored, options)).toMatchObject({ code: text, diagnostics: [] });
  });
});
