import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { lines } from './support/babel';
import { writeFiles } from './support/folder';
import { hashif, lintedProjects } from './support/linting';
import { config, runnableProjects } from './support/runs';

const projectOf = lintedProjects(afterAll);
const { lint, fixed, messages, linter } = projectOf();
const on = (...rules) => Object.fromEntries(rules.map((rule) => [rule, 'error']));
const pro = (...code) => lines('// #if PRO', ...code, '// #endif');
const TWICE = lines('// #if PRO', 'const limit = 1000;', '// #else', 'const limit = 10;', '// #endif');

/** The texts that the rules are run on. */
function textsOf(project, text, name) {
  const texts = [];
  const create = ({ sourceCode }) => texts.push(sourceCode.text) && {};
  project.lint(text, on('spy/all'), { name, plugins: { spy: { rules: { all: { create } } } } });
  return texts;
}

describe('the texts', () => {
  const three = projectOf(
    config({ builds: { free: { symbols: { PRO: false } }, trial: {}, pro: { symbols: { PRO: true } } } }),
  );

  test('a file without directives is linted once, as it is', () => {
    for (const text of ['a();\n', 'a("#if");\n', '\uFEFFa();\n'])
      expect(textsOf(three, text)).toEqual([text.replace('\uFEFF', '')]);
  });

  test('builds that give one text share a run, also in TypeScript', () => {
    expect(textsOf(three, TWICE)).toHaveLength(2);
    const seen = [];
    const create = () => seen.push(1) && {};
    three.lint(TWICE, on('spy/all'), {
      name: 'a.ts',
      files: ['*.ts'],
      plugins: { spy: { rules: { all: { create } } } },
    });
    expect(seen).toHaveLength(2);
  });

  test('a kind of file that ESLint did not lint is still left out', () => {
    expect(lint('let a: number;', {}, { name: 'a.ts' })).toEqual([
      expect.stringContaining('No matching configuration'),
    ]);
  });

  test('a branch that no build takes is linted', () => {
    const text = lines('// #if BETA', 'debugger;', '// #endif', '// #if false', 'debugger;', '// #endif');
    expect(projectOf({}).lint(text, on('no-debugger'))).toEqual([
      "2:1 no-debugger Unexpected 'debugger' statement. [a build in which `BETA` is true]",
      "5:1 no-debugger Unexpected 'debugger' statement. [the code that no build has]",
    ]);
  });

  test('a build that `only` or `#error` keeps the file from is left out', () => {
    const text = lines(pro('const a = 1;'), 'export default a;');
    expect(lint(text, on('no-undef'))).toHaveLength(1);
    expect(projectOf(config({ only: { 'a.js': 'PRO' } })).lint(text, on('no-undef'))).toEqual([]);
    expect(lint(lines('// #if !PRO', '// #error Paid', '// #endif', text), on('no-undef'))).toEqual([]);
  });

  test('each package has its own builds, and a change of them is noticed', () => {
    const project = projectOf({
      ...config(),
      'ui/hashif.config.json': '{ "builds": { "a": {}, "b": { "symbols": { "PRO": 1 } } } }',
    });
    const ending = (name) => project.lint(pro('debugger;'), on('no-debugger'), { name })[0].split(' ').at(-1);
    expect([ending('ui/a.js'), ending('a.js')]).toEqual(['[b]', '[pro]']);
    writeFiles(project.cwd, config({ builds: { free: {}, gold: { symbols: { PRO: true } } } }));
    expect(ending('a.js')).toBe('[gold]');
  });
});

describe('a problem', () => {
  test.each([
    ['LF', (text) => text],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
  ])('is told once and in its place, with %s', (_, written) => {
    const text = lines(TWICE, 'limit(/* #if PRO */ 1,', '2 /* #else */ missing /* #endif */, lost);');
    expect(messages(written(text), on('no-undef'))).toMatchObject([
      { line: 7, column: 15, endLine: 7, endColumn: 22, message: "'missing' is not defined. [free]" },
      { line: 7, column: 37, endLine: 7, endColumn: 41, message: "'lost' is not defined." },
    ]);
  });

  test('that keeps one build from parsing leaves the other linted', () => {
    expect(lint(lines(pro('a b'), 'debugger;'), on('no-debugger'))).toEqual([
      '2:3 null Parsing error: Unexpected token b [pro]',
      "4:1 no-debugger Unexpected 'debugger' statement. [free]",
    ]);
  });

  test('that a comment disables in one build counts in the other', () => {
    expect(lint(lines(pro('/* eslint-disable no-debugger */'), 'debugger;'), on('no-debugger'))).toEqual([
      expect.stringMatching(/^4:1 .*\[free\]$/),
    ]);
    expect(linter.getSuppressedMessages()).toHaveLength(1);
  });

  test('of a directive or of the configuration is one of ESLint', () => {
    expect(messages(lines('a();', '// #if PRO', 'b();'), {})).toMatchObject([
      { line: 2, ruleId: 'hashif/unclosed', severity: 2 },
    ]);
    expect(messages(pro('// #warning Slow'), {})).toMatchObject([
      { line: 2, severity: 1, message: expect.stringMatching(/Slow.*\[pro\]$/) },
    ]);
    expect(projectOf({ 'hashif.config.json': '{' }).lint(TWICE, {})).toEqual([
      expect.stringMatching(/^1:1 hashif\/invalid-option .*hashif\.config\.json/),
    ]);
  });

  test('that depends on the symbols is not told without a configuration', () => {
    const text = lines('// #if !PRO', '// #error Paid', '// #endif', '//# if PRO', 'a();', '//# endif');
    expect(projectOf({}).messages(text, {})).toMatchObject([{ line: 4, severity: 1 }]);
  });

  test('in text that a directive has added is not told', () => {
    const project = projectOf(config({ symbols: { NAME: 'x' } }));
    expect(project.lint('a(/* #echo NAME */, "b");', { quotes: ['error', 'backtick'] })).toEqual([
      expect.stringMatching(/^1:21 /),
    ]);
  });
});

describe('a claim that something is needless', () => {
  test.each([
    ['no-unused-vars', lines('const a = 1;', pro('use(a);')), 'const a = 1;'],
    ['prefer-const', lines('let a = 1;', pro('a = 2;')), 'let a = 1;'],
    ['no-unreachable', lines('() => {', pro('return 1;'), 'return 2; };'), '() => { return; a(); };'],
    ['require-await', lines('async () => { a();', pro('await b();'), '};'), 'async () => { a(); };'],
    [
      'no-undef',
      lines('// eslint-disable-next-line no-undef', 'b;', pro('var b;')),
      '// eslint-disable-next-line no-undef\n1;',
    ],
  ])('of %s counts only if all builds make it', (rule, text, always) => {
    const options = { linterOptions: { reportUnusedDisableDirectives: true } };
    expect(lint(text, on(rule), options)).toEqual([]);
    expect(lint(lines(always, pro('1;')), on(rule), options)).toEqual([expect.not.stringMatching(/\]$/)]);
  });

  test('counts in a branch, and a branch that no build takes can refute it', () => {
    expect(lint(pro('const a = 1;'), on('no-unused-vars'))).toEqual([expect.stringMatching(/^2:7 .*\[pro\]$/)]);
    expect(lint(lines('const a = 1;', '// #if false', 'use(a);', '// #endif'), on('no-unused-vars'))).toEqual([]);
  });

  test('about a variable counts where that is declared', () => {
    const either = (...free) => lines('let a;', '// #if PRO', 'a = 1;', '// #else', ...free, '// #endif');
    expect(lint(either('use(a);'), on('no-unused-vars'))).toEqual([]);
    expect(lint(either('a = 2;'), on('no-unused-vars'))).toEqual([expect.stringMatching(/^5:1 .*used\.$/)]);
    expect(lint(either('1;'), on('no-unused-vars'))).toHaveLength(1);
    expect(lint(either('a = 2;'), on('prefer-const'))).toEqual([]);
    expect(lint(lines('use(a); let a;', pro('() => { let a; a = 1; };')), on('no-unused-vars'))).toHaveLength(1);
  });

  test('may be that of a rule that the user names', () => {
    const text = lines('switch (a) { case 1:', pro('default:'), '}');
    expect(lint(text, on('default-case'))).toHaveLength(1);
    expect(lint(text, on('default-case'), { ours: hashif.configure({ needless: ['default-case'] }) })).toEqual([]);
    for (const options of [{ needless: 'a' }, { needles: [] }, ['a']])
      expect(() => hashif.configure(options)).toThrow('one option');
  });
});

test('rules about layout pass over removed text, and still see the rest', () => {
  const rules = {
    ...on(
      'no-trailing-spaces',
      'no-multi-spaces',
      'no-empty',
      'spaced-comment',
      'eol-last',
      'no-whitespace-before-property',
    ),
    'no-multiple-empty-lines': ['error', { max: 1, maxBOF: 0, maxEOF: 0 }],
    'padded-blocks': ['error', 'never'],
    'comma-dangle': ['error', 'never'],
    indent: ['error', 2],
  };
  const text = lines(
    TWICE,
    'if (limit) {',
    pro('  a(', '    1', '  );', '', '  b();'),
    '}',
    'f(1, /* #if PRO */ 2, /* #endif */ 3, [',
    '  4,',
    pro('  5'),
    ']);',
    'g(<p>',
    '  {/* #if PRO */}',
    '  <b />',
    '  {/* #endif */}',
    '</p>);',
    '// #debug',
    'h();',
    '',
  );
  expect(lint(text, rules)).toEqual([]);
  expect(fixed(text.replace('b();', ' b(); '), rules)).toBe(text);
});

describe('a fix', () => {
  test('is made in shared code and in each branch', () => {
    const text = (end) =>
      lines(
        `\uFEFFa()${end}`,
        '// #if PRO',
        `b()${end}`,
        '// #else',
        `c()${end}`,
        '// #endif',
        '// #debug',
        `d()${end}`,
      );
    expect(fixed(text(''), on('semi'))).toBe(text(';'));
  });

  test.each([
    ['is wanted by one build alone', 'curly', lines(pro('if (a)'), 'b();')],
    ['spans a directive', 'prefer-template', lines("a = 'b' + c +", pro('d +'), "'e';")],
    ['would split what `#debug` removes', 'one-var', lines('// #debug', 'var a = 1,', 'b = 2;')],
  ])('that %s is withheld, and the problem told', (_, rule, text) => {
    const rules = { [rule]: rule === 'one-var' ? ['error', 'never'] : 'error' };
    expect(fixed(text, rules)).toBe(text);
    expect(lint(text, rules)[0]).toContain(rule);
  });

  test('is made where the rule claims the tokens behind a directive too', () => {
    const text = (end) => lines(`a()${end}`, '// #if PRO', `b()${end}`, '// #else', `c()${end}`, '// #endif', 'd()');
    expect(fixed(text(';'), { semi: ['error', 'never'] })).toBe(text(''));
  });

  test('sees the text that directives add where they add it', () => {
    const project = projectOf({ ...config(), 'part.txt': 'sum += 1000000000000000000000000000000;\n' });
    const included = lines('function f() {', 'let sum = 1;', '// #include part.txt', 'return sum;', '}');
    expect(project.fixed(included, on('prefer-const'))).toBe(included);
    const loop = lines(
      '(app) => [',
      '// #for N of range(0, 9)',
      '{ size: app + /* #echo N */ },',
      '// #endfor',
      'lost];',
    );
    expect(project.lint(loop, on('no-undef'))).toEqual(["5:1 no-undef 'lost' is not defined."]);
  });

  test('leaves the white space of JSX text beside a directive alone', () => {
    const create = (context) => ({
      'JSXText[raw=/ $/]': (node) =>
        context.report({
          node,
          message: 'Break',
          fix: (fixer) => fixer.replaceText(node, node.raw.replace(/ $/, '\n')),
        }),
    });
    const options = { plugins: { my: { rules: { lines: { meta: { fixable: 'whitespace' }, create } } } } };
    const text = (blank) => `<p><b>Up${blank}</b>{/* #if PRO */}Paid {/* #endif */}{name}</p>;`;
    expect(fixed(text(' '), on('my/lines'), options)).toBe(text('\n'));
  });

  test('is withheld while a directive has a fault', () => {
    expect(fixed('a()\n// #endif', on('semi'))).toBe('a()\n// #endif');
  });

  test('is suggested under the same rule', () => {
    const suggestionsFor = (text) => messages(text, on('no-unused-vars'))[0].suggestions?.length;
    expect([pro('const a = 1;'), lines('const a = [', pro('1,'), '];')].map(suggestionsFor)).toEqual([1, undefined]);
  });
});

describe('the command', () => {
  const runnable = runnableProjects(afterAll);
  const ESLINT = path.resolve('node_modules/eslint/bin/eslint.js');
  const rules = JSON.stringify(on('no-undef', 'no-unused-vars', 'no-multiple-empty-lines'));
  const setup = {
    'eslint.config.js': `module.exports = [{ rules: ${rules} }, require(${JSON.stringify(path.resolve('dist/hosts/eslint'))}).configs.recommended];`,
  };

  test.each(['.', 'ui'])('with --cache notices a change of the configuration in %s', (folder) => {
    const symbolsOf = (PRO) => ({ [`${folder}/hashif.config.json`]: JSON.stringify({ symbols: { PRO } }) });
    const project = runnable({
      ...setup,
      ...symbolsOf(true),
      'ui/a.js': lines(pro('const a = 1;'), 'export default a;'),
    });
    const status = () => spawnSync(process.execPath, [ESLINT, '--cache', 'ui'], { cwd: project.root }).status;
    expect(status()).toBe(0);
    project.write(symbolsOf(false));
    expect(status()).toBe(1);
  });

  test('in a copy of `hashif run` tells faults, and calls nothing needless in a file with directives', () => {
    const project = runnable({
      ...setup,
      'src/a.js': lines('const a = 1;', pro('a();', 'a();'), 'lost();'),
      'src/b.js': 'const b = 1;',
    });
    const { stdout } = project.hashif(['run', '--', process.execPath, ESLINT, '--format', 'json', 'src']);
    const found = JSON.parse(stdout).map((result) => result.messages.map(({ line, ruleId }) => `${line} ${ruleId}`));
    expect(found).toEqual([['6 no-undef'], ['1 no-unused-vars']]);
  });
});
