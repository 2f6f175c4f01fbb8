import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { sarifOf } from '../src/hosts/cli/formats';
import { lines } from './support/babel';
import { hashif } from './support/command';
import { folders } from './support/folder';

// `hashif check` as a team keeps it in CI.

const folderOf = folders(afterAll);
const block = (condition, ...body) => lines(`// #if ${condition}`, ...body, '// #endif', '');
const config = (options) => ({ 'hashif.config.json': JSON.stringify(options) });
const BUILDS = { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true, WEB: true } } };
const findings = (cwd, flags = '') =>
  JSON.parse(hashif(cwd, `check --json ${flags}`, '').stdout).map(
    ({ filename, code, message }) => `${filename} ${code}: ${message}`,
  );
const has = (text) => expect.stringContaining(text);

test('the builds are what is tried, each with its own directives', () => {
  const cwd = folderOf({
    ...config({ builds: { ...BUILDS, release: { symbols: { PRO: true, WEB: true }, directives: { trace: false } } } }),
    'a.js': block('WEB', 'let a;') + block('PRO', 'a;'),
    'b.js': lines('// #trace', 'let b;', 'b;'),
  });
  expect(findings(cwd)).toEqual([has('b.js undeclared: `b` is not declared when #trace is off.')]);
  expect(findings(cwd, '--build pro')).toEqual([]);
});

test('an unknown symbol is reported once', () => {
  const cwd = folderOf({ ...config({ builds: BUILDS }), 'a.js': block('BETA'), 'b.js': block('BETA || RC') });
  expect(findings(cwd)).toEqual([has('a.js unknown-symbol: No configuration defines the symbol `BETA`'), has('`RC`')]);
});

test('rules and hashif-ignore decide what fails', () => {
  const files = { 'a.js': `${block('PRO', 'let a, b;')}// hashif-ignore undeclared\na;\nb;` };
  const run = (rules) => hashif(folderOf({ ...files, ...config({ builds: BUILDS, rules }) }), 'check a.js');
  expect(run({})).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^a\.js:6:1: error: `b`[^]*\n1 fault in 1 file\.\n$/),
  });
  expect(run({ undeclared: 'warning' })).toMatchObject({
    status: 0,
    stdout: has('No faults in 1 file, and 1 warning.'),
  });
  expect(run({ undeclared: 'off' })).toMatchObject({ status: 0, stdout: 'No faults in 1 file.\n' });
});

test.each([true, false])('what git ignores and what exclude names are skipped; in a repository: %s', (isRepository) => {
  const faulty = Object.fromEntries(
    ['a.js', 'dist/a.js', 'src/a.gen.js', 'src/kept.gen.js', 'vendor/a.js'].map((name) => [name, '// #else']),
  );
  const cwd = folderOf({
    ...faulty,
    ...config({ exclude: 'vendor' }),
    '.gitignore': 'dist\n',
    'src/.gitignore': '*.gen.js\n!kept*',
  });
  if (isRepository) execFileSync('git', ['init', '--quiet'], { cwd });
  expect(findings(cwd)).toEqual([has('a.js unpaired'), has('src/kept.gen.js unpaired')]);
  expect(findings(cwd, 'dist')).toEqual([has('dist/a.js unpaired')]);
});

test('JSON that is invalid in some build is found', () => {
  const json = (comma) => lines('{', block('A', `"a": 1${comma}`), block('B', '"b": 2'), '}');
  const cwd = folderOf({ 'bad.json': json(''), 'good.json': json(','), 'good.json5': json(',').replace('"a"', 'a') });
  expect(findings(cwd)).toEqual([
    'bad.json syntax: The JSON is invalid (comma expected) when A is true and B is true.',
  ]);
});

test('UTS that is no TypeScript is no fault', () => {
  expect(findings(folderOf({ 'a.uts': block('A', 'f(a : string = 1)') }))).toEqual([]);
});

test('--format github and sarif', () => {
  const cwd = folderOf({ 'a, b.js': lines('', '  // #if "5%" {', '// #endif') });
  expect(hashif(cwd, 'check . --format github')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /^::error file=a%2C b\.js,line=2,col=3,title=hashif bad-condition::The condition .*\n1 fault in 1 file\.\n$/,
    ),
  });
  const physicalLocation = { artifactLocation: { uri: 'a%2C%20b.js' }, region: { startLine: 2, startColumn: 3 } };
  expect(JSON.parse(hashif(cwd, 'check . --format sarif').stdout)).toMatchObject({
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'hashif', rules: [{ id: 'bad-condition' }] } },
        results: [{ ruleId: 'bad-condition', level: 'error', locations: [{ physicalLocation }] }],
      },
    ],
  });
  expect(hashif(cwd, 'check . --format xml').status).toBe(2);
});

describe('the paths of --format github and sarif', () => {
  const files = { 'packages/app/src/a.js': '// #else' };
  const pathsIn = (root, target, env) => {
    const run = (format) =>
      hashif(path.join(root, 'packages/app'), `check ${target} --format ${format}`, '', env).stdout;
    const [{ locations }] = JSON.parse(run('sarif')).runs[0].results;
    return [/file=([^,]*)/.exec(run('github'))[1], locations[0].physicalLocation.artifactLocation.uri];
  };
  const FROM_ROOT = ['packages/app/src/a.js', 'packages/app/src/a.js'];

  test('count from the root of the repository', () => {
    const root = folderOf(files);
    execFileSync('git', ['init', '--quiet'], { cwd: root });
    for (const target of ['src', '../app/src/a.js', root]) expect(pathsIn(root, target)).toEqual(FROM_ROOT);
  });

  test("count from GitHub's workspace where the checkout has no git", () => {
    const root = folderOf(files);
    expect(pathsIn(root, 'src', { GITHUB_WORKSPACE: root })).toEqual(FROM_ROOT);
  });
});

test("SARIF's rules are described, TypeScript's too", () => {
  const at = { severity: 'error', message: '', filename: 'a.ts', loc: { line: 1, column: 0 } };
  const { runs } = sarifOf(
    ['unclosed', 'TS2322'].map((code) => ({ ...at, code })),
    '',
  );
  expect(runs[0].tool.driver.rules).toMatchObject([
    { id: 'unclosed', shortDescription: { text: 'A block is never closed.' }, help: { text: 'Add its `#endif`.' } },
    { id: 'TS2322', fullDescription: { text: has('TypeScript reports the error TS2322') } },
  ]);
});
