import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { lines } from './support/babel';
import { BIN } from './support/command';
import { writeFiles } from './support/folder';
import { config, copyIn, EITHER, eventually, runnableProjects } from './support/runs';

// What a command finds in the copy, and how it is run there. The other run-*.test.js have git, packages and outputs.

const projectOf = runnableProjects(afterAll);
const LIST = 'find . -name .git -prune -o -mindepth 1 -print | cut -c3- | LC_ALL=C sort';
const listed = ({ stdout }) => stdout.trim().split('\n');

describe('the copy', () => {
  test('has one build with its line numbers, belongs to that build alone, and is private', () => {
    const { run, root } = projectOf({ ...config({ exclude: 'vendor' }), 'a.js': EITHER, 'vendor/b.js': EITHER });
    const [free, pro] = ['', '--build pro'].map((flags) => run(flags, 'echo $HASHIF_BUILD; cat a.js vendor/b.js'));
    expect(free.stdout).toBe(`free\n\n\n\nconsole.log("free");\n\n${EITHER}`);
    expect(pro.stdout).toBe(`pro\n\nconsole.log("pro");\n\n\n\n${EITHER}`);
    expect(free.stderr).toBe(`hashif: Running the build \`free\` in ${copyIn(free.stderr)}\n`);
    expect(copyIn(free.stderr)).not.toBe(copyIn(pro.stderr));
    expect(copyIn(free.stderr).startsWith(root)).toBe(false);
    expect(fs.statSync(copyIn(free.stderr)).mode & 0o777).toBe(0o700);
  });

  test.each([true, false])(
    'lacks what git ignores, but for .env, packages and `carry` (repository: %s)',
    (isRepository) => {
      const { run } = projectOf(
        {
          ...config({ carry: ['generated/*.ts'] }),
          '.gitignore': 'node_modules\nold\n.env*\ngenerated\n*.log\n',
          ...{ 'old/a.js': '', 'old/.env': '', 'generated/a.ts': '', 'generated/b.js': '', 'a.tsbuildinfo': '' },
          ...{ 'secrets/.env.local': '', 'sub/.gitignore': '!kept.log', 'sub/kept.log': '', 'sub/other.log': '' },
          ...{ 'node_modules/p/index.js': '', 'node_modules/.cache/old': '', 'node_modules/.vite/old': '' },
        },
        { isRepository },
      );
      expect(listed(run('', LIST)).join(' ')).toBe(
        '.gitignore generated generated/a.ts hashif.config.json node_modules node_modules/p node_modules/p/index.js ' +
          'secrets secrets/.env.local sub sub/.gitignore sub/kept.log',
      );
    },
  );

  test('needs no git to leave an old build behind', () => {
    const { hashif } = projectOf({ 'dist/old.js': '' });
    const words = ['run', '--', process.execPath, '-p', 'fs.readdirSync(".").join()'];
    expect(hashif(words, { env: { PATH: '' } }).stdout).toBe('.gitignore,hashif.config.json\n');
  });

  test('lacks what a submodule ignores', () => {
    const { run, git, write } = projectOf({});
    write({ 'lib/.gitignore': 'built', 'lib/built/a.js': '', 'lib/a.js': EITHER });
    for (const words of [
      ['init', '-q'],
      ['add', '-A'],
      ['commit', '-qm', 'A'],
    ])
      git('-C', 'lib', ...words);
    git('add', 'lib');
    expect(run('', 'ls lib; node lib/a.js').stdout).toBe('a.js\nfree\n');
  });

  test('without git is that of the workspace, and has the packages above it', () => {
    const files = { 'package.json': '{ "workspaces": ["*"] }', 'ui/index.js': EITHER, 'web/package.json': '{}' };
    const { run, link, outside } = projectOf(files, { isRepository: false });
    writeFiles(outside, { 'node_modules/above/index.js': 'require("ui");' });
    link('../node_modules/ui', '../app/ui');
    expect(run('', 'basename $PWD; node -e "require(\'above\')"', { cwd: 'web' }).stdout).toBe('web\nfree\n');
  });

  test('is not given to a command while a directive has a fault, and tells its warnings on every run', () => {
    const { run, write } = projectOf({ 'a.js': '// #if PRO\n', 'b.js': lines('// # if PRO', '// # endif') });
    for (const { status, stdout, stderr } of [run('', 'echo started'), run('', 'echo started')]) {
      expect([status, stdout]).toEqual([1, '']);
      expect(stderr).toMatch(/^a\.js:1:1: error: `#if` is never closed[^]*^b\.js:1:4: warning: [^]*was not started/m);
    }
    write({ 'a.js': '' });
    expect(run('', 'echo started')).toMatchObject({
      stdout: 'started\n',
      stderr: expect.stringMatching(/^b\.js:1:4: warning/),
    });
  });

  test('keeps a large binary file, modes and empty folders', () => {
    const { run, at } = projectOf(
      { 'film.mp4': Buffer.alloc(9 * 2 ** 20), 'tool.sh': '#!/bin/sh\necho tool' },
      { isRepository: false },
    );
    fs.chmodSync(at('tool.sh'), 0o755);
    fs.mkdirSync(at('empty'));
    expect(run('', './tool.sh; wc -c <film.mp4; ls -d empty').stdout).toBe(`tool\n${9 * 2 ** 20}\nempty\n`);
  });

  test.each([
    ['no symbols', '--no-config', {}, 'true', 'every symbol is undefined'],
    ['a slip in `only`', '', config({ only: { 'src/Pro': 'PRO' } }), 'true', '`src/Pro` in `only` matches no file'],
    [
      'an inner configuration',
      '',
      { 'lib/hashif.config.json': '{}' },
      'true',
      'lib/hashif.config.json: warning: This configuration is not read',
    ],
    ['an absolute path', '', {}, 'cat ROOT/a.js', 'names the project itself'],
  ])('warns of %s', (_, flags, files, script, warning) => {
    const { run, root } = projectOf({ 'a.js': EITHER, ...files });
    expect(run(flags, script.replace('ROOT', root))).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(warning),
    });
  });
});

describe('a stale file is never taken for a fresh one', () => {
  test('after an edit that keeps the size and the time, of a source or of what it includes', () => {
    const { run, write, at } = projectOf({ 'a.js': 'a1', 'b.js': '// #include dist/c.js', 'dist/c.js': 'c1' });
    for (const version of [1, 2, 3]) {
      write({ 'a.js': `a${version}`, 'dist/c.js': `c${version}` });
      for (const name of ['a.js', 'dist/c.js']) fs.utimesSync(at(name), 1000, 1000);
      expect(run('', 'cat a.js b.js').stdout).toBe(`a${version}c${version}`);
    }
  });

  test('after a change of the symbols or the environment, which also empties the caches', () => {
    const { run } = projectOf({ 'a.js': EITHER, 'b.js': '/* #echo process.env.NAME */', 'node_modules/p/a': '' });
    const script =
      'node a.js; cat b.js; for each in .cache node_modules/.cache; do mkdir $each 2>/dev/null || echo kept; done';
    expect(run('', script, { env: { NAME: 'a' } }).stdout).toBe('free\n"a"');
    expect(run('', script, { env: { NAME: 'b' } }).stdout).toBe('free\n"b"kept\nkept\n');
    expect(run('-D PRO', script, { env: { NAME: 'b' } }).stdout).toBe('pro\n"b"');
  });

  test('after a source has changed, when only caches stay of what commands have made', () => {
    const { run, write } = projectOf({
      '.gitignore': 'tmp\n.next\n.cache\nnode_modules',
      'node_modules/p/a': '',
      'a.js': '',
    });
    run(
      '',
      'mkdir -p tmp .cache .next/cache .next/server node_modules/.tmp; touch made cache.gen.js .cache/a.tsbuildinfo node_modules/.tmp/a',
    );
    const left = () =>
      listed(run('', LIST))
        .filter((name) => !/^(?:\.gitignore|a\.js|hashif|node_modules(?:\/p|$))/.test(name))
        .join(' ');
    expect(left()).toBe(
      '.cache .next .next/cache .next/server cache.gen.js made node_modules/.tmp node_modules/.tmp/a tmp',
    );
    write({ 'a.js': 'changed' });
    expect(left()).toBe('.cache .next .next/cache node_modules/.tmp node_modules/.tmp/a');
  });

  test('from a task runner’s cache outside the copy', () => {
    const { run } = projectOf({}, { env: { NX_CACHE_DIRECTORY: '/shared', TURBO_CACHE_DIR: '/shared' } });
    expect(run('', 'echo $NX_CACHE_DIRECTORY $TURBO_CACHE_DIR').stdout).toBe('.nx/cache .turbo/cache\n');
  });

  test('after files, folders and links have gone or taken each other’s place', () => {
    const { run, at, write, link } = projectOf({ 'gone/a': '', 'b/a': 'b', c: '', 'd/a': 'd' });
    link('e', 'b');
    run('', 'true');
    for (const name of ['gone', 'b', 'c', 'e']) fs.rmSync(at(name), { recursive: true });
    write({ 'c/a': 'c', e: 'e' });
    link('b', 'd');
    expect(listed(run('', LIST)).join(' ')).toBe('.gitignore b c c/a d d/a e hashif.config.json');
    expect(run('', 'cat b/a c/a e').stdout).toBe('dce');
  });

  test('after a command has changed the sources, which it is told, and which the project never sees', () => {
    const { run, git } = projectOf({ 'src/a.js': EITHER, 'src/b.js': 'b', 'src/c.js': 'c' });
    const { stderr } = run('', 'printf B >src/b.js; rm src/a.js; chmod 0 src/c.js; touch src/new.js');
    expect(stderr).toContain(
      'changed src/a.js, src/b.js, src/c.js, src/new.js in the copy. Changes to sources are not kept.',
    );
    expect(git('status', '--porcelain')).toBe('');
    expect(run('', 'node src/a.js; cat src/b.js; ls src; stat -c %a src/c.js').stdout).toBe(
      'free\nba.js\nb.js\nc.js\n644\n',
    );
  });

  test.each([
    ['on one disk', undefined, '2'],
    ['where they cannot be linked', '/dev/shm', '1'],
  ])('after packages have changed on either side, %s', (_, disk, links) => {
    const cache = disk && fs.mkdtempSync(path.join(disk, 'hashif-'));
    const files = {
      'a.js': 'a',
      'node_modules/p/a': 'a1',
      'node_modules/p/b': 'b1',
      'node_modules/p/c': 'c',
      'node_modules/q/a': '',
    };
    const { run, write, at } = projectOf(files, { env: cache && { HASHIF_CACHE_DIR: cache } });
    try {
      expect(run('', 'stat -c %h a.js node_modules/p/a; rm node_modules/p/c').stdout).toBe(`1\n${links}\n`);
      expect(run('', 'cat node_modules/p/c').stdout).toBe('c');
      for (const name of ['p/b', 'q']) fs.rmSync(at(`node_modules/${name}`), { recursive: true });
      write({ 'node_modules/p/a': 'a2', 'node_modules/p/b': 'b2', 'node_modules/r/a': 'r' });
      expect(run('', 'cat node_modules/*/*; ls node_modules').stdout).toBe('a2b2crp\nr\n');
    } finally {
      if (cache) fs.rmSync(cache, { recursive: true });
    }
  });
});

describe('links', () => {
  test('within the project lead to the copy, absolute ones too', () => {
    const { run, link, at } = projectOf({ 'ui/index.js': EITHER });
    link('node_modules/near', '../ui');
    link('node_modules/far', at('ui'));
    link('absolute.js', at('ui/index.js'));
    expect(run('', 'node node_modules/near; node node_modules/far; node absolute.js').stdout).toBe(
      'free\nfree\nfree\n',
    );
  });

  test('out of the project become copies, so that nothing is read raw or changed through them', () => {
    const { run, link, outside } = projectOf({});
    writeFiles(outside, { 'shared/a.js': EITHER, 'b.js': EITHER });
    link('shared', '../shared');
    link('b.js', '../b.js');
    link('up', '..');
    link('nowhere', '../none');
    const { stdout, stderr } = run('', 'node shared/a.js; node b.js; echo >b.js; rm shared/a.js');
    expect(stdout).toBe('free\nfree\n');
    expect(stderr).toMatch(
      /^nowhere: warning: This link leads nowhere.*\nup: warning: This link leads to a folder that holds it/,
    );
    expect(['shared/a.js', 'b.js'].map((name) => fs.readFileSync(path.join(outside, name), 'utf8'))).toEqual([
      EITHER,
      EITHER,
    ]);
  });

  test('that a command has made in the copy never lead the next run into the project', () => {
    const { run, root, git, at, commit } = projectOf({
      'src/a.js': EITHER,
      'src/gone.js': '',
      'lib/b.js': '',
      'c.js': EITHER,
    });
    run('', 'rm -r src c.js; ln -s "$REAL/lib" src; touch "$REAL/lib/gone.js"; ln -s "$REAL/c.js" c.js', {
      env: { REAL: root },
    });
    fs.rmSync(at('src/gone.js'));
    commit();
    expect(run('', 'node src/a.js; node c.js').stdout).toBe('free\nfree\n');
    expect(git('status', '--porcelain')).toBe('');
  });

  test('to a package outside are kept, and its directives reported', () => {
    const { run, link, outside } = projectOf({});
    writeFiles(outside, { 'lib/index.js': EITHER });
    link('node_modules/lib', '../../lib');
    expect(run('', 'node node_modules/lib')).toMatchObject({
      stdout: 'pro\nfree\n',
      stderr: expect.stringMatching(/lib\/index\.js:1:1: warning: .*node_modules\/lib is a link out of the project/),
    });
  });

  test('`nodeModules` has the directives of a package applied, in the copy alone', () => {
    const { run, read } = projectOf({
      ...config({ nodeModules: ['ours'] }),
      'node_modules/ours/index.js': EITHER,
      'node_modules/other/index.js': EITHER,
    });
    expect(run('', 'node node_modules/ours; node node_modules/other').stdout).toBe('free\npro\nfree\n');
    expect(read('node_modules/ours/index.js')).toBe(EITHER);
  });
});

describe('the command', () => {
  test('starts at the same place, with the copy’s binaries, stdin and its own flags', () => {
    const { hashif, at, root, env } = projectOf({ 'web/a.js': '', 'node_modules/.bin/tool': '' });
    fs.writeFileSync(at('node_modules/.bin/tool'), `#!/bin/sh\necho "$0" ${root}/x "$INIT_CWD" "$PWD" "$@"; cat`);
    fs.chmodSync(at('node_modules/.bin/tool'), 0o755);
    const options = {
      cwd: 'web',
      input: 'in',
      env: { INIT_CWD: root, PATH: `${at('node_modules/.bin')}:${env.PATH}` },
    };
    const { stdout, stderr } = hashif(['run', '--', 'tool', '--help', '--', '-D'], options);
    expect(stdout.replaceAll(copyIn(stderr), 'COPY')).toBe(
      'COPY/node_modules/.bin/tool COPY/x COPY COPY/web --help -- -D\nin',
    );
  });

  test('passes on its exit code or its signal, and is said to be missing', () => {
    const { run, hashif } = projectOf({ 'a.js': '' });
    expect(run('', 'exit 7').status).toBe(7);
    expect(run('', 'kill -TERM $$').signal).toBe('SIGTERM');
    expect(hashif(['run', '--', 'no-such-tool'])).toMatchObject({
      status: 127,
      stderr: expect.stringContaining('no command `no-such-tool`'),
    });
    expect(hashif(['run', '--', './a.js'])).toMatchObject({
      status: 126,
      stderr: expect.stringContaining('not executable'),
    });
  });

  test.each(['INT', 'TERM', 'HUP'])('gets our SIG%s, and then its output is not brought back', async (name) => {
    const { start, list } = projectOf({});
    const running = start(
      '--out dist',
      `trap 'echo stopped; exit 0' ${name}; mkdir dist; echo ready; while :; do sleep 0.05; done`,
    );
    await eventually(() => expect(running.printed).toContain('ready'));
    running.child.kill(`SIG${name}`);
    expect(await running.ended).toBe(0);
    await eventually(() => expect(running.printed).toContain('stopped'));
    expect(list()).not.toContain('dist');
  });

  test('has the terminal, and gets one SIGINT for one Ctrl-C', async () => {
    const child =
      'let n = 0; process.on("SIGINT", () => n++ || setTimeout(() => process.exit(console.log("got", n)), 500)); console.log("terminal", process.stdin.isTTY); require("fs").writeFileSync(process.env.READY, ""); setInterval(() => {}, 1000);';
    const { root, env, outside } = projectOf({ 'a.js': child });
    const keys = '(until [ -e "$READY" ]; do sleep 0.05; done; printf "\\003"; sleep 2)';
    const script = `${keys} | script -qec 'exec "${process.execPath}" "${BIN}" run -- node a.js' /dev/null`;
    const { stdout } = spawnSync('sh', ['-c', script], {
      cwd: root,
      env: { ...env, READY: path.join(outside, 'ready') },
      encoding: 'utf8',
      timeout: 30_000,
    });
    expect(stdout).toMatch(/terminal .*true[^]*got .*1\b/);
  });

  test('may be hashif again, but gets no other edition there, and no empty proof', () => {
    const { run } = projectOf({ 'a.js': EITHER });
    const inner = (words) => run('--build pro', `unset HASHIF_BUILD; node ${BIN} ${words}`);
    expect(inner('run -- node a.js')).toMatchObject({ status: 0, stdout: 'pro\n' });
    expect(inner('run --build free -- node a.js')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('The build `free` is asked for'),
    });
    expect(inner('a.js -D PRO=false')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('`PRO` is given another value'),
    });
    expect(inner('audit a.js --src .')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in the project itself'),
    });
  });

  test('a file named `run` is still built', () => {
    const { hashif } = projectOf({ run: EITHER, 'a.js': '' });
    for (const words of [['run'], ['--', 'run'], ['run', '-D', 'A']])
      expect(hashif(words).stdout).toBe('console.log("free");\n');
    expect(hashif(['--out-dir', 'dist', 'run', '--', 'a.js'])).toMatchObject({ status: 0, stderr: '' });
    expect(hashif(['run', '--', 'echo', 'started']).stdout).toBe('started\n');
  });
});

test('--watch follows edits, a folder that is made again, and the configuration, and ends with the command', async () => {
  const { start, write, at, outside, list } = projectOf({ 'src/a.js': 'a1' });
  const running = start('--watch --out dist', `mkdir dist; until [ -e ${outside}/stop ]; do sleep 0.05; done`);
  const copy = await eventually(() => copyIn(running.printed));
  const expectCopy = (name, text) =>
    eventually(() => expect(fs.readFileSync(path.join(copy, name), 'utf8').trim()).toBe(text));
  for (const text of ['a2', 'a3']) {
    fs.rmSync(at('src'), { recursive: true });
    write({ 'src/a.js': 'new' });
    await expectCopy('src/a.js', 'new');
    write({ 'src/a.js': text });
    await expectCopy('src/a.js', text);
  }
  write({ 'src/a.js': '// #endif' });
  await eventually(() => expect(running.printed).toContain('keeps its last good copy'));
  await expectCopy('src/a.js', 'a3');
  write({ 'src/a.js': EITHER, 'node_modules/p/a': 'installed' });
  await expectCopy('node_modules/p/a', 'installed');
  write(config({ build: 'pro', only: { 'src/a.js': 'PRO' } }));
  await eventually(() => expect(fs.existsSync(path.join(copy, 'src'))).toBe(false));

  writeFiles(outside, { stop: '' });
  expect(await running.ended).toBe(1);
  await eventually(() => expect(running.printed).toContain('outputs were not brought back'));
  expect(list()).not.toContain('dist');
});

test('the two dashes may be missing, as under Yarn 1', () => {
  const { hashif } = projectOf({ 'a.js': `${EITHER}console.log(process.argv.slice(2).join());` });
  expect(hashif(['run', '--build', 'pro', 'node', 'a.js', '--mode', 'x', '--', '--watch']).stdout).toBe(
    'pro\n--mode,x,--,--watch\n',
  );
});

test('NODE_OPTIONS leads into a copy whose path has a blank', () => {
  const { at, hashif, outside } = projectOf({
    'first.cjs': 'global.a = __dirname;',
    'second.mjs': 'global.b = import.meta.url;',
  });
  const env = {
    HASHIF_CACHE_DIR: `${outside}/my cache`,
    NODE_OPTIONS: `--require ${at('first.cjs')} --import=file://${at('second.mjs')}`,
  };
  expect(hashif(['run', '--', 'node', '-p', 'a + b'], { env }).stdout).toMatch(/my cache.*my%20cache/);
});
