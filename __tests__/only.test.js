import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import hashif from '../src';
import { babel, errorOf, lines } from './support/babel';
import { BIN } from './support/command';
import { writeFiles } from './support/folder';
import { config, eventually, runnableProjects } from './support/runs';

const runnable = runnableProjects(afterAll);
const projectOf = (only, files) => runnable({ ...config({ only }), ...files }, { isRepository: false });
const ONLY = { 'src/pro': 'PRO', '**/*.pro.png': 'PRO' };
const picture = (name) => Buffer.from(`\x89PNG\0\0\0\0${name.repeat(40)}`, 'latin1');
const ABSENT = /src\/pro\/a\.js.*not part of the build `free`.*`src\/pro` for builds where `PRO` is true/;

test.each([
  ['src/pro', 'src/pro/a/b.js', 'src/prop.js'],
  ['./src/pro/', 'src/pro/.hidden', 'src/free/pro'],
  ['src/pro-*', 'src/pro-charts/a.js', 'src/pro.js'],
  ['**/*.pro.{svg,png}', 'src/a/b.pro.svg', 'src/a/b.svg'],
  ['src/(pro)', 'src/(pro)/page.js', 'src/pro/page.js'],
  ['src/[id]/**', 'src/[id]/page.js', 'src/i/page.js'],
  // The project itself is in a folder of this name.
  ['**/app', 'src/app/a.js', 'src/a.js'],
])('%s keeps %s out, and not %s', (pattern, absent, present) => {
  const { hashif: command, run, at } = projectOf({ [pattern]: 'PRO' }, { [absent]: '', [present]: '' });
  const has = () => [absent, present].map((name) => fs.existsSync(at(name.replace('src', 'dist'))));
  command(['src', '--out-dir', 'dist', '--build', 'pro']);
  expect(has()).toEqual([true, true]);
  command(['src', '--out-dir', 'dist']);
  expect(has()).toEqual([false, true]);
  expect(run('', 'find src -type f').stdout).toBe(`${present}\n`);
});

test('a folder whose files are all absent is not there, nor is a link to one a way in', () => {
  const { hashif: command, run, link, list } = projectOf(ONLY, { 'src/pro/a.js': 'secret', 'src/b.js': '' });
  link('src/c.js', 'pro/a.js');
  command(['src', '--out-dir', 'dist', '--build', 'pro', '--source-map']);
  command(['src', '--out-dir', 'dist']);
  expect(list('dist')).toEqual(['b.js', 'b.js.map']);
  expect(run('', 'ls src').stdout).toBe('b.js\n');
});

test('--watch removes a file that becomes absent, and follows a folder that is deleted and made again', async () => {
  const { root, write, list, at, read } = projectOf({}, { 'src/pro/a.js': '', 'src/b.js': '1' });
  const child = spawn(process.execPath, [BIN, 'src', '--out-dir', 'dist', '--watch'], { cwd: root });
  try {
    await eventually(() => expect(list('dist')).toEqual(['b.js', 'pro', 'pro/a.js']));
    write(config({ only: ONLY }));
    await eventually(() => expect(list('dist')).toEqual(['b.js']));
    fs.rmSync(at('src'), { recursive: true });
    await eventually(() => expect(list('dist')).toEqual([]));
    for (const text of ['2', '3']) {
      write({ 'src/deep/b.js': text });
      await eventually(() => expect(read('dist/deep/b.js')).toBe(text));
    }
  } finally {
    child.kill();
  }
});

describe('an absent file is refused', () => {
  const files = { 'src/pro/a.js': 'a();', 'src/b.js': '// #include pro/a.js' };

  test('by the Babel plugin, though it has no directive, but not for a linter', () => {
    const { root, at } = projectOf(ONLY, files);
    const compile = (options, more) => () =>
      babel.transformSync('a();', {
        cwd: root,
        filename: at('src/pro/a.js'),
        configFile: false,
        plugins: [[hashif, options]],
        ...more,
      });
    expect(errorOf(compile({}))).toMatchObject({ code: 'absent-file', message: expect.stringMatching(ABSENT) });
    expect(compile({ build: 'pro' })().code).toBe('a();');
    expect(compile({}, { caller: { name: '@babel/eslint-parser' } })().code).toBe('a();');
  });

  test('by the command, by an include and by /register', () => {
    const { hashif: command, root } = projectOf(ONLY, files);
    expect(command(['src/pro/a.js'])).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(ABSENT) });
    expect(command(['src/b.js'])).toMatchObject({ status: 1, stderr: expect.stringContaining('`only` keeps it out') });
    expect(command(['src/b.js', '--build', 'pro']).stdout).toBe('a();');
    const register = path.resolve('dist/hosts/register/index.js');
    expect(
      spawnSync(process.execPath, ['--import', register, 'src/pro/a.js'], { cwd: root, encoding: 'utf8' }).stderr,
    ).toMatch(ABSENT);
  });
});

test.each([
  [{ a: 'PR0' }, 'cannot use `PR0` as the condition of `a`'],
  [{ a: 'PRO &&' }, 'does not parse'],
  [{ '!a': 'PRO' }, 'a glob does not start with `!`'],
  [{ A: 'PRO' }, 'seems meant for a'],
  [{ '/a': 'PRO' }, 'seems meant for a'],
  [['a'], 'must be an object of globs'],
])('%j is an error', (only, message) => {
  expect(projectOf(only, { a: '' }).run('', 'true')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('check does not judge a file in a build that lacks it, and retire still changes it', () => {
  const source = lines('// #if PRO', 'const a = 1;', '// #endif', 'a;', '');
  const { hashif: command, read } = projectOf(ONLY, { 'src/pro/a.js': source, 'src/b.js': source });
  expect(JSON.parse(command(['check', 'src', '--json']).stdout).map(({ filename }) => filename)).toEqual(['src/b.js']);
  command(['retire', 'src', '-D', 'PRO']);
  expect(read('src/pro/a.js')).toBe('const a = 1;\na;\n');
});

test('audit finds an absent file by its text, and a picture by its bytes, also inlined', () => {
  const { hashif: command, root } = projectOf(ONLY, {
    'src/pro/a.js': 'alert("Reconcile the harbour ledger");',
    ...{
      'src/a.pro.png': picture('a'),
      'src/b.pro.png': picture('b'),
      'src/c.pro.png': picture('c'),
      'src/c.png': picture('c'),
    },
    ...{ 'src/main.js': 'start();', 'dist/main.js': 'start();', 'dist/3.png': picture('c') },
  });
  const leaks = (...more) =>
    JSON.parse(command(['audit', 'dist', '--src', 'src', '--json', ...more]).stdout).map(
      ({ filename, output }) => `${filename} ${output}`,
    );
  expect(leaks()).toEqual([]);
  writeFiles(root, {
    'dist/1.png': picture('a'),
    'dist/2.js': `a("Reconcile the harbour ledger","data:image/png;base64,${picture('b').toString('base64')}")`,
  });
  expect(leaks().sort()).toEqual(['src/a.pro.png dist/1.png', 'src/b.pro.png dist/2.js', 'src/pro/a.js dist/2.js']);
  expect(leaks('--build', 'pro')).toEqual([]);
});
