import fs from 'node:fs';
import { BIN } from './support/command';
import { copyIn, EITHER, eventually, runnableProjects } from './support/runs';

// Installed files are hard links, so what a command writes among them could carry one edition into another.

const projectOf = runnableProjects(afterAll);
const SOURCE = { 'a.js': EITHER, 'node_modules/tool/index.js': '' };
const saidBy = ({ stderr }) => stderr.replace(/^hashif: Running .*\n/m, '');

test.each(['tool/.cache/ios.js', '.prisma/client/index.js', '.models/index.js'])(
  'node_modules/%s comes along, and each build keeps what it writes there',
  (name) => {
    const file = `node_modules/${name}`;
    const { run, read, write } = projectOf({ ...SOURCE, [file]: 'installed' });
    expect(run('--build pro', `cat ${file}; node a.js >${file}`)).toMatchObject({
      stdout: 'installed',
      stderr: expect.stringContaining(`wrote ${file} among the packages of the copy`),
    });
    write({ 'b.js': '', 'node_modules/other/index.js': '' });
    const [free, pro] = ['', '--build pro'].map((flags) => run(flags, `cat ${file}`));
    expect([read(file), free.stdout, pro.stdout, saidBy(free) + saidBy(pro)]).toEqual([
      'installed',
      'installed',
      'pro\n',
      '',
    ]);
  },
);

describe('what a command has generated', () => {
  const GENERATE =
    'mkdir -p node_modules/client; node a.js >node_modules/client/a; rm node_modules/tool/index.js; node a.js >node_modules/tool/index.js';
  const LOOK = 'cat node_modules/client/a node_modules/tool/index.js || true';
  const REPLACED = /^node_modules\/\S+: warning: An earlier command has generated this.* 1 more\.\n/;

  test('stays until the project has a newer version, and that is said', () => {
    const { run, write, at } = projectOf(SOURCE);
    run('', GENERATE);
    expect([1, 2].map(() => run('', LOOK).stdout)).toEqual(['free\nfree\n', 'free\nfree\n']);
    fs.rmSync(at('node_modules/tool/index.js'));
    write({ 'node_modules/client/a': 'raw\n', 'node_modules/tool/index.js': 'new\n' });
    expect(run('', LOOK)).toMatchObject({ stdout: 'raw\nnew\n', stderr: expect.stringMatching(REPLACED) });
    expect(saidBy(run('', LOOK))).toBe('');
  });

  test('goes when the options change, and that is said', () => {
    const { run } = projectOf(SOURCE);
    run('-D PRO', GENERATE);
    expect(run('', LOOK)).toMatchObject({ stdout: '', stderr: expect.stringMatching(REPLACED) });
  });

  test('is known even if hashif was killed', () => {
    const { run } = projectOf(SOURCE);
    const { stderr } = run('', `${GENERATE}; kill -KILL $PPID`);
    // The command holds the copy until the system has noticed its end.
    fs.rmSync(`${copyIn(stderr)}/../../claims`, { recursive: true });
    expect(run('', LOOK).stdout).toBe('free\nfree\n');
  });
});

test.each([0, 600])(
  'a write through a link is told, also to other builds, and happens once (%i more folders)',
  (count) => {
    const file = 'node_modules/tool/index.js';
    const more = Array.from({ length: count }, (_, n) => [`node_modules/p${n}/a`, '']);
    const { run, read, write, at } = projectOf({ ...SOURCE, ...Object.fromEntries(more) });
    const WARNING = /^node_modules\/tool\/index.js: warning: A command of the build `pro` has rewritten/;
    expect(saidBy(run('', 'true'))).toBe('');
    expect(run('--build pro', `node a.js >${file}; false`).stderr).toContain(`${file} changed while the command ran`);
    expect(saidBy(run('--build pro', 'true'))).toBe('');
    expect(saidBy(run('', 'true'))).toMatch(WARNING);
    expect(saidBy(run('', `node a.js >${file}`))).toMatch(WARNING);
    expect([read(file), run('', `cat ${file}`)]).toMatchObject([
      'pro\n',
      { stdout: 'free\n', stderr: expect.not.stringMatching(/warn/) },
    ]);

    fs.rmSync(at(file));
    write({ [file]: 'installed' });
    run('--build pro', `node a.js >${file}`);
    expect([read(file), run('', `cat ${file}`).stdout]).toEqual(['installed', 'installed']);
  },
);

test('what is installed in the project under --watch is not taken for the work of the command', async () => {
  const { start, write } = projectOf(SOURCE);
  const running = start('--watch', `echo ready; until [ -e node_modules/new/a ]; do sleep 0.05; done`);
  await eventually(() => expect(running.printed).toContain('ready'));
  write({ 'node_modules/new/a': '' });
  expect(await running.ended).toBe(0);
  expect(running.printed).not.toContain('node_modules');
});

describe('while a command is still running', () => {
  /** Runs a script and then, from within it, a second run in the project. Returns what the second has said. */
  const duringRun = ({ run, root }, build, script) =>
    run(`--build ${build}`, `${script}; cd "$REAL"; node ${BIN} run --build free -- true 2>&1`, { env: { REAL: root } })
      .stdout;

  test('another build is warned of what it has written through a link', () => {
    const said = duringRun(projectOf(SOURCE), 'pro', 'node a.js >node_modules/tool/index.js');
    expect(said).toContain('index.js: warning: A command of the build `pro` has rewritten');
  });

  test('a second copy of its build is warned that it lacks what was generated', () => {
    const project = projectOf(SOURCE);
    project.run('', 'mkdir node_modules/client');
    expect(duringRun(project, 'free', 'true')).toContain(
      'node_modules/client: warning: An earlier command has generated this in another',
    );
  });
});

test('a write into a package that is linked in from outside is told, also to other builds', () => {
  const { run, write, link } = projectOf(SOURCE);
  write({ '../ui/index.js': '' });
  link('node_modules/ui', '../../ui');
  expect(run('--build pro', 'node a.js >node_modules/ui/made.js').stderr).toContain(
    '../ui/made.js changed while the command ran',
  );
  expect(run('', 'true').stderr).toContain('../ui/made.js: warning: A command of the build `pro`');
});
