import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN } from './support/command';
import { config, EITHER, runnableProjects } from './support/runs';

const projectOf = runnableProjects(afterAll);
const COMMIT = 'git -c user.name=t -c user.email=t@example.com commit -q';

/** Expects a script to print the same in the copy as in the project, and returns that. */
function sameAnswers({ run, root }, script) {
  const { stdout } = spawnSync('sh', ['-ec', script], { cwd: root, encoding: 'utf8' });
  expect(run('', script).stdout).toBe(stdout);
  return stdout;
}

describe('git in the copy', () => {
  const QUESTIONS =
    'git rev-parse HEAD; git describe --tags --dirty; git branch --show-current; git status --porcelain; git remote get-url origin; git rev-list --count HEAD; git branch --remotes';

  test('gives the project’s answers, clean and dirty, in a worktree too', () => {
    const { run, git, write, root, outside } = projectOf({
      ...config({ only: { pro: 'PRO' } }),
      'a.js': EITHER,
      'b.js': EITHER,
      'pro/c.js': '',
    });
    git('tag', 'v1');
    git('remote', 'add', 'origin', 'https://example.com/app');
    git('update-ref', 'refs/remotes/origin/main', 'HEAD');
    git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/main');
    git('worktree', 'add', '-q', '-b', 'other', '../other');
    const compare = (cwd) =>
      expect(run('', QUESTIONS, { cwd: path.relative(root, cwd) }).stdout).toBe(
        spawnSync('sh', ['-ec', QUESTIONS], { cwd, encoding: 'utf8' }).stdout,
      );
    compare(root);
    compare(path.join(outside, 'other'));
    write({ 'b.js': `${EITHER}b();`, 'new.js': '', 'staged.js': '' });
    git('add', 'staged.js');
    compare(root);
    expect(run('', QUESTIONS).stdout).toContain('v1-dirty\nmain\n M b.js\nA  staged.js\n?? new.js\n');
  });

  test('has other hashes for each build, restores no losing text, and cannot change the project, even from a hook', () => {
    const { run, git, at } = projectOf({ 'a.js': EITHER });
    const hashes = ['free', 'pro'].map((build) => run(`--build ${build}`, 'git ls-tree HEAD a.js').stdout);
    expect(new Set([...hashes, git('ls-tree', 'HEAD', 'a.js')]).size).toBe(3);
    const before = git('log', '--all', '--stat');
    const script =
      'rm a.js; git checkout -q .; node a.js; git rm -q a.js; git -c user.name=t -c user.email=t@example.com commit -qm Gone; git tag v2';
    const env = { GIT_DIR: at('.git'), GIT_INDEX_FILE: at('.git/index') };
    expect(run('', script, { env })).toMatchObject({ status: 0, stdout: 'free\n' });
    expect([git('log', '--all', '--stat'), git('status', '--porcelain')]).toEqual([before, '']);
    run('', 'echo broken >.git/index');
    expect(run('', 'git tag; git log --format=%s; git diff-index HEAD').stdout).toBe('A change\n');
  });
});

describe('the index of the copy', () => {
  test('has staged what the project has, with the text of the build', () => {
    const names = ['whole.js', 'partly.js', 'gone.js', 'forgotten.js', 'moved.js', 'unstaged.js'];
    const project = projectOf(Object.fromEntries(names.map((name) => [name, `${EITHER}// ${name}\n`])));
    const { git, write, run } = project;
    write({ 'whole.js': `${EITHER}1;`, 'partly.js': `${EITHER}1;`, 'new *.js': EITHER, 'announced.js': '1;' });
    git('add', 'whole.js', 'partly.js', 'new *.js');
    git('add', '--intent-to-add', 'announced.js');
    git('rm', '-q', 'gone.js');
    git('rm', '-q', '--cached', 'forgotten.js');
    git('mv', 'moved.js', 'there.js');
    write({ 'partly.js': `${EITHER}2;`, 'unstaged.js': '' });
    expect(sameAnswers(project, 'git status --short --no-renames')).toMatch(
      /^ A ann.*\nD {2}for.*\nD {2}gone[^]*\nMM partly/,
    );
    expect(run('', 'git show :whole.js').stdout).not.toContain('pro');
    git('reset', '-q');
    expect(sameAnswers(project, 'git diff --cached --name-only')).toBe('');
  });

  test('hands a linter no staged file that the build lacks', () => {
    const { git, write, run } = projectOf({ ...config({ only: { pro: 'PRO' } }), 'pro/a.js': '' });
    write({ 'pro/a.js': '1', 'pro/b.js': '1', 'c.js': '1' });
    git('add', '-A');
    expect(run('', 'git diff --cached --name-only --diff-filter=ACMR').stdout).toBe('c.js\n');
  });

  test('is that of the commit under way, in a hook', () => {
    const { write, at, root, env, outside } = projectOf({ 'a.js': '' });
    write({
      'a.js': '1',
      '.git/hooks/pre-commit': `#!/bin/sh\nnode ${BIN} run -- git diff --cached --name-only >../seen`,
    });
    fs.chmodSync(at('.git/hooks/pre-commit'), 0o755);
    spawnSync('sh', ['-c', `${COMMIT} -am Change`], { cwd: root, env });
    expect(fs.readFileSync(path.join(outside, 'seen'), 'utf8')).toBe('a.js\n');
  });
});

test('a submodule has its own commit, is clean, and may be of one edition', () => {
  const library = projectOf({ 'a.js': EITHER });
  const project = projectOf(config({ only: { paid: 'PRO' } }));
  for (const name of ['lib', 'paid'])
    project.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library.root, name);
  project.commit();
  const questions = 'git -C lib rev-parse HEAD; git status --porcelain; git submodule status lib';
  expect(sameAnswers(project, questions)).toMatch(library.git('rev-parse', 'HEAD'));
  expect(project.run('', 'cd lib; rm a.js; git checkout -q .; node a.js; git push')).toMatchObject({
    stdout: 'free\n',
    stderr: expect.stringContaining('hashif refuses a push'),
  });
  expect(project.read('lib/a.js')).toBe(EITHER);
});

test('no push leaves the copy, but it can fetch', () => {
  const { run, git, outside } = projectOf({ ...config({ only: { pro: 'PRO' } }), 'a.js': EITHER, 'pro/b.js': '' });
  const remote = path.join(outside, 'remote.git');
  git('init', '-q', '--bare', remote);
  git('remote', 'add', 'origin', remote);
  git('remote', 'add', 'other', remote);
  git('config', 'remote.other.pushurl', remote);
  git('config', 'push.recurseSubmodules', 'no');
  git('push', '-qu', 'origin', 'main');
  const before = git('ls-remote', remote);
  const pushes = [
    'push',
    'push other main',
    `push ${remote} main`,
    'push --no-verify --recurse-submodules=no --no-signed origin main:new',
  ];
  // From version 2.42 on, git pushes without regard to replaced trees. The `-c` makes an older one do the same.
  const attempts = [...pushes, '-c push.recurseSubmodules=no push --tags', `send-pack ${remote} main`].map(
    (words) => `git -c core.useReplaceRefs=false ${words} || echo refused`,
  );
  const { stdout, stderr } = run(
    '',
    `${COMMIT} --allow-empty -m Release; git tag v1; ${attempts.join('; ')}; git fetch -q origin; echo fetched`,
  );
  expect(stdout).toBe(`${'refused\n'.repeat(attempts.length)}fetched\n`);
  expect(
    stderr.match(/Run the release tool in the project, and let it call 'hashif run'/g).length,
  ).toBeGreaterThanOrEqual(pushes.length);
  expect(git('ls-remote', remote)).toBe(before);
});

test('where git refuses the repository, that is said, and only an output of our own is replaced', () => {
  const { run, git, write, read, commit } = projectOf({}, { env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' } });
  const build = () => run('--out dist', 'mkdir dist; touch dist/a');
  for (const result of [build(), build()])
    expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*safe\.directory/) });
  write({ 'dist/CNAME': 'mine' });
  git('add', '-f', 'dist/CNAME');
  commit();
  expect(build()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/dist cannot be an output.*safe\.directory/),
  });
  expect(read('dist/CNAME')).toBe('mine');
});
