import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { loadConfig, preprocess } from '../src/api';
import { errorOf, lines, transform } from './support/babel';
import { BIN, hashif } from './support/command';
import { folders, writeFiles } from './support/folder';

const folderOf = folders(afterAll);
const CONFIG = {
  strict: true,
  symbols: { SHARED: 1, PRO: 'file' },
  builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true, ONLY: 1 }, directives: { debug: false } } },
};
const json = (config) => ({ 'hashif.config.json': JSON.stringify(config, null, 1) });
const SOURCE = lines('// #if PRO', 'pro();', '// #elif !ONLY', 'free();', '// #endif', '');

afterEach(() => ['HASHIF_BUILD', 'APP_C'].forEach((name) => delete process.env[name]));

test.each([
  ['js', 'import { sep } from "node:path"; export default { symbols: { A: sep.length } };'],
  ['js', 'module.exports = { symbols: { A: 1 } };'],
  ['mjs', 'export default { symbols: { A: 1 } };'],
  ['cjs', 'module.exports = { symbols: { A: 1 } };'],
  ['json', '{ "symbols": { "A": 1 } }'],
  ['jsonc', '\uFEFF// why\n{ "symbols": { "A": 1, }, }'],
])('hashif.config.%s is found from a folder below it, and read afresh', (extension, text) => {
  const name = `hashif.config.${extension}`;
  const root = folderOf({ [name]: text, 'src/a.js': 'f(/* #echo A */);' });
  expect(hashif(path.join(root, 'src'), 'a.js').stdout).toBe('f(1);');
  const compiled = () => transform('f(/* #echo A */);', {}, 'a.js', { cwd: path.join(root, 'src') }).code;
  expect(compiled()).toBe('f(1);');
  writeFiles(root, { [name]: text.replace(/1|sep\.length/, '22') });
  expect(compiled()).toBe('f(22);');
});

test('options lie in the order of file, build and host, and a symbol of any build is known in all', () => {
  const cwd = folderOf(json(CONFIG));
  expect(loadConfig({ cwd, build: 'free' })).toStrictEqual({
    strict: true,
    symbols: { SHARED: 1, PRO: false, ONLY: undefined },
  });
  expect(preprocess(SOURCE, loadConfig({ cwd, build: 'free' })).code).toBe('free();\n');
  expect(
    transform('f(/* #echo [SHARED, PRO, ONLY] */);', { build: 'pro', symbols: { ONLY: 2 } }, 'a.js', { cwd }).code,
  ).toBe('f([1,true,2]);');
  expect(transform('f(/* #echo SHARED */);', { config: false }, 'a.js', { cwd }).code).toBe('f(undefined);');
  expect(preprocess('/* #echo SHARED */', { root: cwd }).code).toBe('undefined');
});

test('the build is chosen by the option, the environment or the file', () => {
  const cwd = folderOf({ ...json({ ...CONFIG, build: 'free' }), 'a.js': SOURCE });
  const chosen = (flags, HASHIF_BUILD) => hashif(cwd, `a.js${flags}`, '', { HASHIF_BUILD }).stdout;
  expect([chosen('', ''), chosen('', 'pro'), chosen(' --build free', 'pro')]).toEqual([
    'free();\n',
    'pro();\n',
    'free();\n',
  ]);
});

test('no choice and an unknown name are errors that list the builds', () => {
  const cwd = folderOf({ ...json(CONFIG), 'a.js': SOURCE });
  expect(() => loadConfig({ cwd })).toThrow('No build is chosen. The builds are free, pro.');
  expect(() => loadConfig({ cwd, build: 'por' })).toThrow(
    'There is no build `por`. Did you mean `pro`? The builds are free, pro.',
  );
  expect(hashif(cwd, 'a.js -D PRO').stdout).toBe('pro();\n');
  expect(hashif(folderOf({ 'a.js': SOURCE }), 'a.js', '', { HASHIF_BUILD: 'pro' }).stderr).toContain(
    'found no `hashif.config.*`',
  );
});

test.each([
  ['json', '{\n "strict": true,\n "symbol": {}\n}', 'no option `symbol`', 3],
  ['json', '{\n "strict": true,\n "builds": { "a": {},\n "b": {\n "strict": 1 } }\n}', '`strict` must be', 5],
  ['json', '{\n "build": "a" }', 'There is no build `a`', 2],
  ['json', '[]', 'must be an object', 1],
  ['js', 'export default {\n\n symbols: { A: 1 1 } };', 'The configuration failed', 3],
  ['js', 'const a = 1;\nexport default {\n symbols: missing };', 'missing is not defined', 3],
])('a fault in hashif.config.%s is placed: %j', (extension, text, message, line) => {
  const cwd = folderOf({ [`hashif.config.${extension}`]: text });
  expect(hashif(cwd, 'check .')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`hashif.config.${extension}: .*${message}.*\\(${line}:`),
  });
});

test('envFiles reads the names that env lets in, as Vite does', () => {
  const cwd = folderOf({
    ...json({ env: ['APP_*'], envFiles: true }),
    '.env': lines('SECRET=s', 'APP_A=base', 'APP_B="${SECRET}-b" # why', 'APP_C=file'),
    '.env.local': 'APP_A=local',
    '.env.staging': 'APP_A=staging',
  });
  process.env.APP_C = 'real';
  expect(loadConfig({ cwd }).symbols).toEqual({ APP_A: 'local', APP_B: 's-b', APP_C: 'real' });
  expect(loadConfig({ cwd, mode: 'staging' }).symbols.APP_A).toBe('staging');
});

test.each([
  [{ include: '../shared/**' }, ['shared']],
  [{ include: '!vendor/**' }, ['app/src', 'shared']],
  [{ include: 'src' }, ['app/src']],
  [{ exclude: ['./vendor/', '../shared'] }, ['app/src']],
  [{ exclude: ['**/*.js', '!src'] }, ['app/src']],
])('%j takes the files of %j', (patterns, taken) => {
  const root = folderOf({ 'app/hashif.config.json': JSON.stringify(patterns), 'app/src/a.js': '', 'shared/a.js': '' });
  const isTaken = (folder) =>
    !transform(SOURCE, {}, path.join(root, folder, 'a.js'), { cwd: path.join(root, 'app') }).code.includes('pro');
  expect(['app/src', 'app/vendor', 'shared'].filter(isTaken)).toEqual(taken);
});

test('an include that can match nothing is refused', () => {
  expect(errorOf(() => loadConfig({ cwd: folderOf(json({ include: 'scr/**' })) })).message).toContain(
    'can match no file',
  );
});

test('redact blanks the losing text of a file and of its includes', () => {
  const cwd = folderOf({ 'b.js': SOURCE });
  const shown = (map) =>
    map.sourcesContent.map((text) =>
      text
        .split('\n')
        .map((line) => line.trim())
        .join('|'),
    );
  for (const source of [SOURCE, `${SOURCE}// #include b.js`]) {
    const expected = source === SOURCE ? ['|||free();||'] : ['|||free();||', '|||free();||'];
    expect(shown(transform(source, { redact: true }, 'a.js', { cwd, sourceMaps: true }).map)).toEqual(expected);
    expect(shown(preprocess(source, { redact: true, sourceMap: true, root: cwd }).map)).toEqual(expected);
  }
});

test('--watch follows additions, deletions, includes and the configuration, and survives faults', async () => {
  const cwd = folderOf({
    ...json({ symbols: { PRO: true } }),
    'src/a.js': '// #include ../parts/b.js\n',
    'parts/b.js': SOURCE,
    'src/old/c.js': 'c',
  });
  const child = spawn(process.execPath, [BIN, 'src', '--out-dir', 'out', '--watch'], { cwd });
  let printed = '';
  child.stderr.on('data', (data) => (printed += data));
  const mirror = () => {
    const names = fs.existsSync(path.join(cwd, 'out'))
      ? fs.readdirSync(path.join(cwd, 'out'), { recursive: true })
      : [];
    return Object.fromEntries(
      names
        .filter((name) => name.endsWith('.js'))
        .map((name) => [name, fs.readFileSync(path.join(cwd, 'out', name), 'utf8').trim()]),
    );
  };
  const after = async (change, message, expected) => {
    printed = '';
    change();
    for (let tries = 0; tries < 400 && !printed.includes(message); tries++)
      await new Promise((resume) => setTimeout(resume, 50));
    await new Promise((resume) => setTimeout(resume, 300));
    expect([printed, mirror()]).toEqual([expect.stringContaining(message), expected]);
  };
  const write = (files) => () => writeFiles(cwd, files);
  try {
    await after(write({}), 'updated', { 'a.js': 'pro();', 'old/c.js': 'c' });
    await after(() => fs.rmSync(path.join(cwd, 'src/old'), { recursive: true }), 'updated', { 'a.js': 'pro();' });
    await after(write({ 'src/new/d.js': SOURCE }), 'updated', { 'a.js': 'pro();', 'new/d.js': 'pro();' });
    await after(write({ 'parts/b.js': '// #else' }), 'no open `#if`', { 'a.js': 'pro();', 'new/d.js': 'pro();' });
    await after(write({ 'hashif.config.json': '{' }), 'not JSON', { 'a.js': 'pro();', 'new/d.js': 'pro();' });
    await after(write(json({ symbols: { PRO: false } })), 'with faults', { 'new/d.js': 'free();' });
    await after(write({ 'parts/b.js': 'b' }), 'updated', { 'a.js': 'b', 'new/d.js': 'free();' });
  } finally {
    child.kill();
  }
});
