import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN } from './support/command';
import { writeFiles } from './support/folder';
import { config, copyIn, EITHER, eventually, runnableProjects } from './support/runs';

// `hashif run` replaces folders of the project. It must lose nothing, and never pass an old output off as new.

const projectOf = runnableProjects(afterAll);
const BUILD = 'mkdir -p dist; node a.js >dist/$(node a.js).txt';

describe('an output', () => {
  test('is replaced whole, after a command that succeeds', () => {
    const { run, list } = projectOf({ 'a.js': EITHER, 'dist/old.txt': '' });
    expect(run('--build pro --out dist', BUILD).stderr).toContain('Replaced dist with the build `pro`.');
    expect(list('dist')).toEqual(['pro.txt']);
    expect(run('--out dist', `${BUILD}; exit 3`)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('dist in the project stays'),
    });
    expect(list('dist')).toEqual(['pro.txt']);
    run('--out dist --out dist/free.txt --out deep/one.txt', `${BUILD}; mkdir deep; touch deep/one.txt deep/other.txt`);
    expect([list('dist'), list('deep')]).toEqual([['free.txt'], ['one.txt']]);
  });

  test('counts from the working directory as a flag, and from the configuration as an option', () => {
    const { run, list } = projectOf({ ...config({ outputs: ['dist'] }), 'web/a.js': EITHER });
    run('--out dist', BUILD, { cwd: 'web' });
    run('', 'mkdir ../dist; touch ../dist/top', { cwd: 'web' });
    expect([list('web/dist'), list('dist')]).toEqual([['free.txt'], ['top']]);
  });

  test('that is named and not written fails the run, and an older one is not taken for it', () => {
    const { run, list } = projectOf({ 'a.js': EITHER });
    expect(run('', BUILD).stderr).toContain('The command left dist in the copy.');
    run('--build pro --out dist', BUILD);
    expect(run('--out dist', 'true')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('did not write dist. The one in the project is as it was'),
    });
    expect(list('dist')).toEqual(['pro.txt']);
  });

  test('of the option stays for the next command only while it is current', () => {
    const { run, write, list } = projectOf({ ...config({ outputs: ['dist'] }), 'a.js': EITHER });
    const look = () => run('', 'ls dist 2>/dev/null || echo none');
    run('', BUILD);
    expect(look()).toMatchObject({ stdout: 'free.txt\n', stderr: expect.stringMatching(/^.*\n$/) });
    run('--build pro', BUILD);
    expect([look().stdout, list('dist')]).toEqual(['none\n', ['pro.txt']]);
    run('', BUILD);
    write({ 'b.js': '' });
    expect(look()).toMatchObject({ status: 0, stdout: 'none\n' });
    run('', BUILD);
    run('', 'touch dist/half; false');
    expect([look().stdout, list('dist')]).toEqual(['none\n', ['free.txt']]);
  });

  const TSC = `node ${require.resolve('typescript/bin/tsc')}`;
  const withTsc = (options) => {
    const compilerOptions = { outDir: 'dist', types: [], lib: ['es5'], skipLibCheck: true, ...options };
    return {
      ...config({ outputs: ['dist'] }),
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'a.ts': 'export const a = 1;',
    };
  };

  test.each(['a.tsbuildinfo', 'node_modules/.cache/record', 'record.json'])(
    'is written again by an incremental tsc, whose record is %s',
    (tsBuildInfoFile) => {
      const { run, list, root, at } = projectOf({
        ...withTsc({ composite: true, tsBuildInfoFile }),
        'node_modules/p/a': '',
      });
      // The project has a record of its own.
      execSync(TSC, { cwd: root });
      fs.rmSync(at('dist'), { recursive: true });
      const statuses = [1, 2].map(() => run('--out dist', TSC).status);
      expect([statuses, list('dist')]).toEqual([
        [0, 0],
        ['a.d.ts', 'a.js'],
      ]);
    },
  );

  test('is written again by an incremental tsc after the command itself has removed it', () => {
    const { run, list } = projectOf(withTsc({ incremental: true, tsBuildInfoFile: 'a.tsbuildinfo' }));
    for (const name of ['b', 'c']) run('', `rm -rf dist; ${TSC}; mkdir -p dist; touch dist/${name}`);
    expect(list('dist')).toEqual(['a.js', 'c']);
  });

  test('that the command has not touched does not replace what another run has delivered meanwhile', () => {
    const { run, list, root } = projectOf({ ...config({ outputs: ['dist'] }), 'a.js': EITHER });
    run('--build pro', BUILD);
    run('--build pro', `cd "$REAL"; node ${BIN} run --build free -- sh -c '${BUILD}'`, { env: { REAL: root } });
    expect(list('dist')).toEqual(['free.txt']);
  });

  test('is not replaced by the record that a type check leaves in it', () => {
    const { run, list } = projectOf({
      ...withTsc({ incremental: true, tsBuildInfoFile: 'dist/info/record' }),
      'dist/a.js': '',
    });
    expect(run('', `${TSC} --noEmit; ls dist/info`)).toMatchObject({ status: 0, stdout: 'record\n' });
    expect(list('dist')).toEqual(['a.js']);
  });

  test('keeps the links within it and to packages, and gets a copy for a link to a source', () => {
    const { run, at, read } = projectOf({ 'src/a.js': EITHER, 'node_modules/p/a': 'p' });
    const { stderr } = run(
      '--out dist',
      'mkdir dist; echo b >dist/b; ln -s $PWD/dist/b dist/c; ln -s ../src dist/src; ln -s ../node_modules/p dist/p',
    );
    fs.rmSync(copyIn(stderr), { recursive: true });
    expect(['c', 'p'].map((name) => fs.readlinkSync(at(`dist/${name}`)))).toEqual(['b', '../node_modules/p']);
    expect(read('dist/src/a.js').trim()).toBe('console.log("free");');
  });

  test.each([
    ['ln -s "$OUTSIDE" dist', 'which is outside the copy'],
    ['mkdir dist; ln -s .. dist/up', 'dist/up is a link to a folder that holds it'],
  ])('is not brought back after `%s`', (script, message) => {
    const { run, list, outside } = projectOf({ 'dist/old.txt': '' });
    expect(run('--out dist', script, { env: { OUTSIDE: outside } })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(list()).toEqual(['.gitignore', 'dist', 'dist/old.txt', 'hashif.config.json']);
  });
});

describe('a wrong call changes nothing', () => {
  test.each([
    ['run', 'Write the command behind `--`'],
    ['run npm -- test', '`hashif run -- npm test`'],
    ['run touch x --build pro', '`--build` could be meant for hashif or for `touch`'],
    ['run pro touch x', 'write `--build pro`'],
    ['run --build fre -- touch x', 'Did you mean `free`?'],
    ['run --out-dir dist -- touch x', '`--out-dir` does not go with `hashif run`'],
    ['run --out . -- touch x', 'it holds the working directory'],
    ['run --out .. -- touch x', 'it lies outside the project'],
    ['run --out src -- touch x', 'git tracks src/a.js'],
    ['run --out dist --out src/a.js -- touch x', 'git tracks src/a.js'],
    ['run --out src/a.js/b -- touch x', 'src/a.js is not a folder'],
    ['run --out inward/a.js -- touch x', 'git tracks src/a.js'],
    ['run --out hashif.config.json -- touch x', 'it holds the configuration'],
    ['run --out .git/objects -- touch x', 'version control'],
    ['run --out node_modules -- touch x', 'the package manager'],
    ['run --out *.tgz -- touch x', 'it is a glob'],
    ['run --out notes -- touch x', 'may be your own work'],
    ['run --out outward -- touch x', 'it is a link'],
    ['run --out inward -- touch x', 'it is a link'],
    ['run --out outward/dist -- touch x', 'it lies outside the project'],
    ['run --out pages/dist -- touch x', 'a repository of its own'],
  ])('hashif %s', (words, message) => {
    const { hashif, write, link, list, outside } = projectOf({
      'src/a.js': EITHER,
      'dist/old.txt': '',
      'node_modules/p/a': '',
    });
    write({ 'notes/plan.txt': '', 'pages/dist/.git': '', '../elsewhere/dist/a': '' });
    link('outward', '../elsewhere');
    link('inward', 'src');
    const before = list();
    expect(hashif(words.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(list()).toEqual(before);
    expect(fs.readdirSync(outside, { recursive: true }).filter((name) => name.startsWith('cache/hashif/'))).toEqual([]);
  });

  test('without git, sources are still no output, but what a run has made is one', () => {
    const { run } = projectOf({ 'src/a.js': '' }, { isRepository: false });
    expect(run('--out src', 'mkdir src')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('may be your own work'),
    });
    expect([1, 2].map(() => run('--out site', 'mkdir site; touch site/a').status)).toEqual([0, 0]);
  });
});

describe('what is said of an output', () => {
  const files = { ...config({ outputs: ['dist'] }), 'a.js': EITHER };
  const saidBy = ({ stderr }) => stderr.split('\n').slice(1).join('\n');

  test('fits a command that builds nothing, one that writes elsewhere, and one that used to write it', () => {
    const { run, write } = projectOf({ ...files, 'dist/old.txt': '' });
    expect(saidBy(run('', 'true'))).toBe('');
    expect(saidBy(run('', 'mkdir site; touch site/a'))).toMatch(
      /^hashif: The command left site in the copy. Nothing has reached the project.*\n$/,
    );
    const sometimes = `test -e skip || { ${BUILD}; }`;
    run('--build pro', sometimes);
    expect(saidBy(run('', 'true'))).toBe('');
    write({ skip: '' });
    expect(saidBy(run('--build pro', 'true'))).toBe('');
    expect(saidBy(run('--build pro', sometimes))).toContain('The command did not write dist.');
  });

  test('tells that the folder of another build goes, and the advice works', () => {
    const { run, write, list } = projectOf(files);
    const script = 'mkdir -p dist/$HASHIF_BUILD; touch dist/$HASHIF_BUILD/a';
    run('', script);
    const { stderr } = run('--build pro', script);
    expect(stderr).toContain('dist/free is gone');
    const [advice] = /builds: .*\] \} \}/.exec(stderr);
    write(config({ outputs: ['dist'], ...new Function(`return { ${advice} }`)() }));
    const said = ['free', 'pro'].map((build) => run(`--build ${build}`, script).stderr);
    expect([said.join(), list('dist')]).toEqual([
      expect.not.stringMatching(/gone|saved/),
      ['free', 'free/a', 'pro', 'pro/a'],
    ]);
  });

  test.each([
    ['cat env.d.ts', {}, 'The command refers to env.d.ts'],
    ['node src/a.js', { 'src/a.js': "require('./generated/api');" }, 'src/a.js refers to src/generated,'],
    ['false', { 'src/a.js': "import '@/generated';" }, 'src/a.js refers to src/generated,'],
    ['false', { 'tsconfig.json': '{ "include": ["env.d.ts"] }' }, 'tsconfig.json refers to env.d.ts'],
    ['false', { 'src/a.js': "require('other/generated/api'); // env is generated" }, undefined],
    ['true env.d.ts', {}, undefined],
  ])('suggests `carry` after `%s` with %j only where that may help', (script, more, advice) => {
    const ignored = { 'env.d.ts': '', 'src/generated/api.js': '', 'src/generated/index.ts': '' };
    const { run } = projectOf({ '.gitignore': 'env.d.ts\ngenerated\n', ...ignored, ...more });
    const lines = run('', script).stderr.split('\n');
    expect(lines.filter((line) => line.includes('`carry`'))).toEqual(advice ? [expect.stringContaining(advice)] : []);
  });
});

describe('two runs of one build', () => {
  const waitFor = (file) => `until [ -e ${file} ]; do sleep 0.05; done`;

  test('that overlap each have a copy, and the output is that of one', async () => {
    const { start, run, write, list, outside } = projectOf({ 'a.js': 'first' });
    const first = start(
      '--out dist',
      `mkdir dist; touch dist/one; echo ready; ${waitFor(`${outside}/go`)}; touch dist/$(cat a.js)`,
    );
    await eventually(() => expect(first.printed).toContain('ready'));
    write({ 'a.js': 'second' });
    const second = run('--out dist', 'mkdir dist; touch dist/$(cat a.js)');
    expect(list('dist')).toEqual(['second']);
    writeFiles(outside, { go: '' });
    expect([await first.ended, list('dist')]).toEqual([0, ['first', 'one']]);
    expect(copyIn(second.stderr)).not.toBe(copyIn(first.printed));
    expect(copyIn(run('', 'true').stderr)).toBe(copyIn(first.printed));
  });

  test('and of others, all at once, leave one whole output', async () => {
    const { start, list, outside } = projectOf({ 'a.js': EITHER });
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const runs = names.map((name, index) =>
      start(
        `--out dist --build ${index % 2 ? 'pro' : 'free'}`,
        `mkdir dist; touch dist/${name}1 dist/${name}2; echo ready; ${waitFor(`${outside}/go`)}`,
      ),
    );
    await eventually(() => runs.forEach(({ printed }) => expect(printed).toContain('ready')));
    writeFiles(outside, { go: '' });
    expect(await Promise.all(runs.map(({ ended }) => ended))).toEqual(names.map(() => 0));
    expect(list().join(' ')).toMatch(/^\.gitignore a\.js dist dist\/(.)1 dist\/\1[2] hashif\.config\.json$/);
  });

  test('do not share a copy if the first is killed and its command lives on', async () => {
    const { start, run } = projectOf({});
    const first = start('', 'echo ready; sleep 30');
    await eventually(() => expect(first.printed).toContain('ready'));
    // The command may speak before hashif has noted that it holds the copy too.
    await eventually(() => expect(fs.readdirSync(path.join(copyIn(first.printed), '../../claims'))).toHaveLength(2));
    first.child.kill('SIGKILL');
    await first.ended;
    expect(copyIn(run('', 'true').stderr)).not.toBe(copyIn(first.printed));
  });
});

// Each call that changes the disk is in turn the one that goes wrong, until a run gets through without meeting the fault.
test.each(['kill', 'full'])(
  'nothing is lost and the next run is right, at whichever moment the fault is `%s`',
  (FAULT) => {
    const { run, hashif, write, read, at, list } = projectOf(
      { '.gitignore': '.env*', 'node_modules/p/a': '' },
      { isRepository: false },
    );
    // Git ignores these sources, so one that a killed run had left in the copy would pass for a cache.
    const script = 'mkdir dist; cat .env* >dist/one; cp dist/one dist/two';
    const NODE_OPTIONS = `--require ${path.resolve('__tests__/support/faults.js')}`;
    const change = (from, to) => {
      fs.rmSync(at(`.env.${from}`), { force: true });
      write({ [`.env.${to}`]: to });
    };
    change('', 'good');
    run('--out dist', script);

    let moment = 1;
    for (; ; moment++) {
      change('good', 'next');
      const { status, stderr } = run('--out dist', script, { env: { NODE_OPTIONS, FAULT, FAULT_AT: moment } });
      if (!stderr.includes('FAULT')) break;
      if (FAULT === 'full')
        expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/disk is full(?![^]*\n +at )/)]);
      // Only a kill between the two renames leaves no output, and any run with that output puts the old one back.
      if (FAULT === 'kill' && !fs.existsSync(at('dist'))) hashif(['run', '--out', 'dist', '--', 'false']);
      expect(read('dist/one') + read('dist/two')).toMatch(/^(good|next)\1$/);

      change('next', 'good');
      expect(run('--out dist', script).status).toBe(0);
      expect(read('dist/one')).toBe('good');
      expect(list().join(' ')).toBe(
        '.env.good .gitignore dist dist/one dist/two hashif.config.json node_modules node_modules/p node_modules/p/a',
      );
    }
    expect(moment).toBeGreaterThan(15);
  },
  300_000,
);
