import fs from 'node:fs';
import { config, EITHER, runnableProjects } from './support/runs';

// No search can see what is built here, so every verdict but a leak of text is the receipt's.

const projectOf = runnableProjects(afterAll);
const BUILD = 'mkdir -p dist; echo "start($(cat src/a.js | wc -c))" >dist/a.js; echo "go()" >dist/b.js';
const FILES = {
  ...config({ outputs: ['dist'], only: { 'src/pro': 'PRO' } }),
  'src/a.js': EITHER,
  'src/pro/b.js': 'b = 1;',
};

function built(flags, files, script = BUILD) {
  const project = projectOf({ ...FILES, ...files });
  expect(project.run(flags, script).status).toBe(0);
  const audit = (...words) => project.hashif(['audit', ...words]);
  return {
    ...project,
    audit,
    counts: (...words) =>
      /(\d+) leaked, (\d+) .* (\d+) unv/
        .exec(audit(...words).stdout)
        .slice(1)
        .join(),
  };
}

test('the right build is verified, also in part and after a touch, but not as another build', () => {
  const { audit, counts, at } = built('');
  expect(audit('--min-verified', '100')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('\nVerified: 2 by receipt.\n'),
  });
  fs.rmSync(at('dist/b.js'));
  for (const name of ['dist/a.js', 'src/a.js']) fs.utimesSync(at(name), 1000, 1000);
  expect([counts('dist/a.js'), counts('--build', 'pro')]).toEqual(['0,2,0', '1,0,0']);
});

test.each([
  ['--build pro', 'as the build `pro`'],
  ['-D PRO', 'with other symbols'],
])('what `%s` has built has leaked, also beside a file of another origin', (flags, words) => {
  const { audit, write } = built(flags);
  write({ 'dist/CNAME': 'a' });
  const { status, stdout } = audit('--json');
  const leak = { code: 'leak', evidence: 'receipt', output: 'dist', message: expect.stringContaining(words) };
  expect([status, JSON.parse(stdout)]).toMatchObject([1, [leak, leak]]);
});

test('the wrong build is named, also after its sources have changed', () => {
  const { audit, write } = built('--build pro');
  write({ 'src/a.js': `more();\n${EITHER}` });
  expect(audit().stdout).toMatch(/2 leaked.*\nBy its receipt, dist is the build `pro`/);
});

test.each([
  [{ 'dist/a.js': 'start(1)' }, 'dist/a.js has changed since it was delivered'],
  [{ 'dist/c.js': 'start(1)' }, 'it does not list dist/c.js'],
  [{ 'src/a.js': `${EITHER}more();` }, 'src/a.js has changed since the build'],
])('the receipt does not count after %j, and that is said', (change, cause) => {
  const { audit, write } = built('');
  write(change);
  expect(audit().stdout).toMatch(new RegExp(`0 verified absent, 2 unverified.\nThe receipt .* since ${cause}`));
});

test('a leak that is found beats the receipt, and an orphan or a later file is not vouched for', () => {
  const source = "// #if PRO\nimport './c.js';\nshow('Quarterly forecast');\n// #endif\n";
  const { counts, write } = built(
    '',
    { 'src/a.js': source, 'src/c.js': 'c = 1;' },
    `${BUILD}; echo "s('Quarterly forecast')" >dist/c.js`,
  );
  write({ 'src/d.js': EITHER });
  expect(counts()).toBe('1,1,2');
});

test.each([
  ['carried', { carry: ['ui/dist'] }, { 'ui/dist/a.js': 'a = 1;' }],
  ['installed', {}, { 'node_modules/ui/a.js': 'a = 1;' }],
])('a package whose %s output could have been used is not vouched for', (_, options, files) => {
  const ui = { 'package.json': '{}', 'ui/package.json': '{ "name": "ui" }', 'ui/a.js': EITHER };
  const { audit } = built('', { ...config({ outputs: ['dist'], ...options }), ...ui, ...files });
  expect(audit().stdout).toMatch(/1 verified absent, 1 unverified[^]* {2}ui\/a.js:1\n\S*ui\S* may have been built/);
});

test.each([
  ['', '0,3,0'],
  ['-D PRO', '2,0,1'],
])('an orphan that no map lists is verified only by the receipt of this edition (`%s`)', (flags, counts) => {
  const map = JSON.stringify({ version: 3, sources: ['../src/main.js'], mappings: 'AAAA' });
  const files = {
    'src/a.js': "// #if PRO\nimport './c.js';\n// #endif\n",
    'src/c.js': 'c = 1;',
    'src/main.js': 'go(); ',
  };
  expect(built(flags, files, `mkdir dist; echo "go()" >dist/a.js; echo '${map}' >dist/a.js.map`).counts()).toBe(counts);
});

describe('a receipt of the right build', () => {
  const ignoring = (names) => ({ '.gitignore': `node_modules\ndist\n${names}\n` });
  const options = { outputs: ['dist'], only: { 'src/pro': 'PRO' } };

  test.each([
    ['cert.pem', '0,2,0'],
    ['local.settings.json', '0,2,0'],
    ['lib/a.js', '0,0,2'],
  ])('with %s carried counts %s', (name, expected) => {
    const files = { ...config({ ...options, carry: [name] }), ...ignoring(name), [name]: '1' };
    expect(built('', files).counts()).toBe(expected);
  });

  test('does not vouch beside the output of another build among the sources', () => {
    const project = projectOf(FILES);
    expect(project.run('--build pro --out site', BUILD.replaceAll('dist', 'site')).status).toBe(0);
    expect(project.run('', 'cp -r site dist').status).toBe(0);
    expect(project.hashif(['audit']).stdout).toMatch(/ 0 verified absent[^]*site\/a\.js may have been built/);
  });

  test('does not vouch for a package that the app has used through its carried output', () => {
    const project = projectOf({
      ...ignoring(''),
      'package.json': '{ "workspaces": ["app", "ui"] }',
      'app/hashif.config.json': config({ outputs: ['dist'], carry: ['../ui/dist'] })['hashif.config.json'],
      'app/package.json': '{}',
      'app/src/a.js': "import '../../ui/dist/a.js';",
      'ui/package.json': '{}',
      'ui/a.js': EITHER,
      'ui/dist/a.js': 'go();',
    });
    expect(project.hashif(['run', '--', 'sh', '-ec', BUILD], { cwd: 'app' }).status).toBe(0);
    expect(project.hashif(['audit'], { cwd: 'app' }).stdout).toMatch(/1 unverified[^]*\.\.\/ui\/a\.js:1/);
  });

  test.each([
    [
      'an import that cannot be followed',
      "import { paid } from '$lib/paid';\n// #if PRO\npaid();\n// #endif\n",
      '$lib/paid',
    ],
    ['a directive in a template', 'show(`\n// #if PRO\nPaid\n// #endif\n`);\n', 'stands inside a template'],
  ])('leaves %s unverified', (...[, text, reason]) => {
    expect(built('', { 'src/c.js': text }).audit('--min-verified', '100')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(reason),
    });
  });

  test('is beaten by a text that is found, with advice that fits', () => {
    const source = { 'src/c.js': '// #if PRO\nshow("Export the quarterly forecast");\n// #endif\n' };
    const { audit } = built('', source, `${BUILD}; echo '"Export the quarterly forecast"' >dist/c.js`);
    expect(audit()).toMatchObject({ status: 1, stdout: expect.stringContaining('look for another origin') });
  });

  test('is not beaten by the doctype of a paid page', () => {
    const page = { 'src/pro/a.html': '<!DOCTYPE html><p>' };
    expect(built('', page, `${BUILD}; echo '<!DOCTYPE html>' >dist/a.html`).counts()).toBe('0,3,0');
  });

  test('needs sources', () => {
    expect(built('').audit('.')).toMatchObject({ status: 2, stderr: expect.stringContaining('no source file') });
  });
});
