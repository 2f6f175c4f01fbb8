import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { lines } from './support/babel';
import { BIN, hashif } from './support/command';
import { folders, writeFiles } from './support/folder';

// `hashif check` in the hooks of a real repository.

const folderOf = folders(afterAll);
const FAULTY = lines('// #if PRO', 'const q = 1;', '// #endif', 'q();', '');
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
const IDENTITY = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];

function git(cwd, ...words) {
  const { status, stdout, stderr } = spawnSync('git', [...IDENTITY, ...words], { cwd, env, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

function install(gitFolder, hook, command = 'check') {
  const script = `#!/bin/sh\n"${process.execPath}" "${BIN}" ${command}\n`;
  fs.mkdirSync(path.join(gitFolder, 'hooks'), { recursive: true });
  fs.writeFileSync(path.join(gitFolder, 'hooks', hook), script, { mode: 0o755 });
}

function repository(files) {
  const [cwd, remote] = [folderOf(files), folderOf()];
  execFileSync('git', ['init', '--quiet', '--bare'], { cwd: remote, env });
  for (const words of ['init --quiet', 'add .', 'commit -m first']) git(cwd, ...words.split(' '));
  return { cwd, remote, gitFolder: path.join(cwd, '.git') };
}

const push = (cwd, remote) => git(cwd, 'push', remote, 'HEAD:refs/heads/a', 'HEAD~0:refs/heads/b');

test('pre-push checks the project, and lists its symbols', () => {
  const { cwd, remote, gitFolder } = repository({ 'a.js': FAULTY });
  install(gitFolder, 'pre-push');
  expect(push(cwd, remote)).toEqual({ status: 1, output: expect.stringContaining('a.js:4:1: error: `q`') });
  install(gitFolder, 'pre-push', 'symbols');
  expect(push(cwd, remote)).toEqual({ status: 0, output: expect.stringContaining('PRO: 1 use') });
});

test.each([
  ['post-rewrite', 'commit --amend -m second'],
  ['reference-transaction', 'branch other'],
])('%s checks the project', (hook, words) => {
  const { cwd, gitFolder } = repository({ 'a.js': FAULTY });
  install(gitFolder, hook);
  expect(git(cwd, ...words.split(' ')).output).toContain('a.js:4:1: error: `q`');
});

test('pre-receive has no sources, and so does not pass', () => {
  const { cwd, remote } = repository({ 'a.js': FAULTY });
  install(remote, 'pre-receive');
  expect(push(cwd, remote)).toEqual({ status: 1, output: expect.stringContaining('holds no sources') });
});

test("in a linked worktree's hook, the root's .gitignore counts", () => {
  const { cwd, remote, gitFolder } = repository({ '.gitignore': '*.gen.js\n', 'app/a.js': '' });
  const linked = path.join(folderOf(), 'linked');
  git(cwd, 'worktree', 'add', linked);
  writeFiles(linked, { 'app/b.gen.js': FAULTY });
  for (const command of ['check', 'check app']) {
    install(gitFolder, 'pre-push', command);
    expect(push(linked, remote)).toEqual({ status: 0, output: expect.stringContaining('No faults in') });
  }
  writeFiles(linked, { 'app/c.js': FAULTY });
  expect(push(linked, remote)).toEqual({ status: 1, output: expect.stringContaining('1 fault in 2 files') });
});

test('a piped source is still what is checked, also with a line like those of a hook', () => {
  const source = `/*\n${'a'.repeat(40)} ${'b'.repeat(40)} refs/heads/main\n*/\n${FAULTY}`;
  expect(hashif(folderOf({ 'a.js': '' }), 'check', source).stdout).toContain('<input>:7:1: error: `q`');
});
