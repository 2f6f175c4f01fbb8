const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders, writeFiles } = require('../support/folder');
const {
  attempt,
  BIN,
  contentOf,
  eventually,
  freePort,
  gated,
  lines,
  markersIn,
  markersOf,
  openPage,
  run,
  start,
} = require('./support');

// `hashif run` with real toolchains and their own scripts. No project here lists a plugin.

const folderOf = folders(after);
const INSTALLED = path.join(__dirname, 'node_modules');
const env = { HASHIF_CACHE_DIR: folderOf(), CI: '1', YARN_ENABLE_TELEMETRY: '0', XDG_CONFIG_HOME: folderOf() };
const hashif = (...words) => ['node', BIN, ...words];
const inBuild = (build, ...command) => hashif('run', '--build', build, '--', ...command);
const twoConstants = (name) => gated(name, (marker) => `const edition = '${marker}';`, ['//', '']);

function configure(root, more) {
  const builds = { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } };
  writeFiles(root, { 'hashif.config.json': JSON.stringify({ build: 'free', builds, ...more }) });
  run(root, ['sh', '-ec', 'git init -q; git add -A; git -c user.name=t -c user.email=t@example.com commit -qm Start']);
}

/** For scripts that call `hashif`, which is not among this suite's packages. */
const commands = folderOf();
fs.writeFileSync(path.join(commands, 'hashif'), `#!/bin/sh\nexec node "${BIN}" "$@"`, { mode: 0o755 });
const withCommand = { ...env, PATH: [commands, path.join(INSTALLED, '.bin'), process.env.PATH].join(path.delimiter) };

function edit(root, name, change) {
  const before = fs.readFileSync(path.join(root, name), 'utf8');
  assert.notEqual(change(before), before, `The template's ${name} is not as this test expects it.`);
  fs.writeFileSync(path.join(root, name), change(before));
}

/** A template as its own generator writes it, in a folder that has our packages. */
function generated([generator, ...flags]) {
  const parent = folderOf();
  run(parent, [generator, 'app', ...flags], env);
  fs.symlinkSync(INSTALLED, path.join(parent, 'app/node_modules'));
  fs.appendFileSync(path.join(parent, 'app/.gitignore'), '\nnode_modules\n');
  return path.join(parent, 'app');
}

function reactTemplate() {
  const root = generated(['create-vite', '--template', 'react-ts', '--no-interactive']);
  // It pins TypeScript 7.0, so that lies in front of our other packages.
  fs.renameSync(path.join(root, 'node_modules'), path.join(root, '../node_modules'));
  fs.mkdirSync(path.join(root, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync('../../node_modules/typescript-7.0', path.join(root, 'node_modules/typescript'));
  fs.symlinkSync('../typescript/bin/tsc', path.join(root, 'node_modules/.bin/tsc'));
  edit(root, 'src/App.tsx', (text) =>
    text.replace('function App', `${twoConstants('mpage')}\nfunction App`).replace('<>', '<><h6>{edition}</h6>'),
  );
  writeFiles(root, { 'public/logo.pro.txt': 'pro-mlogo' });
  configure(root, { outputs: ['dist'], only: { '**/*.pro.*': 'PRO' } });
  return root;
}

test("Vite's React template builds, lints and type-checks each edition", () => {
  const root = reactTemplate();
  const built = () => markersIn(contentOf(path.join(root, 'dist')));
  run(root, inBuild('pro', 'npm', 'run', 'build'), env);
  assert.deepEqual(built(), markersOf('pro', 'mlogo mpage'));
  run(root, inBuild('free', 'npm', 'run', 'build'), env);
  assert.deepEqual(built(), markersOf('free', 'mpage'));
  assert.match(
    run(root, inBuild('pro', 'npm', 'run', 'lint', '--', '--format', 'default'), env),
    /0 errors[^]*on [1-9]\d* files/,
  );
  assert.deepEqual(built(), markersOf('free', 'mpage'));

  assert.match(run(root, hashif('check', '--types'), env), /^No faults in .* the types of 2 builds/);
  edit(root, 'src/App.tsx', (text) => text.replace("edition = 'pro", "edition: number = 'pro"));
  assert.match(attempt(root, hashif('check', '--types'), env).output, /^src\/App\.tsx:8:7: error: TS2322 in pro: /);
});

test('a dev server under --watch shows an edit in Chromium', async (t) => {
  const root = reactTemplate();
  const port = await freePort();
  const server = ['npm', 'run', 'dev', '--', '--host', '127.0.0.1', '--port', String(port)];
  const printed = start(t, root, hashif('run', '--watch', '--', ...server), env);
  await eventually(() => assert.match(printed(), /ready in/));
  const { page } = await openPage(t, `http://127.0.0.1:${port}`);
  await page.getByText('free-mpage').waitFor();
  edit(root, 'src/App.tsx', (text) => text.replaceAll('mpage', 'medited'));
  await page.getByText('free-medited').waitFor();
  assert.deepEqual(markersIn(await (await fetch(`http://127.0.0.1:${port}/src/App.tsx`)).text()), ['free-medited']);
});

test("Vite's Vue template builds each edition, and vue-tsc finds the error of one at its line", () => {
  const root = generated(['create-vite', '--template', 'vue-ts', '--no-interactive']);
  edit(root, 'src/App.vue', (text) =>
    text
      .replace('</script>', `${twoConstants('mpage')}</script>`)
      .replace('<template>', '<template><p>{{ edition }}</p>'),
  );
  configure(root, { outputs: ['dist'] });
  for (const build of ['pro', 'free']) {
    run(root, inBuild(build, 'npm', 'run', 'build'), env);
    assert.deepEqual(markersIn(contentOf(path.join(root, 'dist'))), markersOf(build, 'mpage'));
  }
  edit(root, 'src/App.vue', (text) => text.replace("edition = 'free", "edition: number = 'free"));
  assert.equal(attempt(root, inBuild('pro', 'vue-tsc', '-b'), env).status, 0);
  assert.match(attempt(root, inBuild('free', 'vue-tsc', '-b'), env).output, /src\/App\.vue\(6,7\): error TS2322/);
});

test("Next's template builds each edition, with its own type check, its Tailwind classes and a page of one edition", async (t) => {
  const root = generated([
    'create-next-app',
    '--ts',
    '--tailwind',
    '--app',
    '--skip-install',
    '--disable-git',
    '--no-agent-feedback',
    '--yes',
  ]);
  // Its fonts are fetched from Google while it is built.
  edit(root, 'app/layout.tsx', (text) =>
    text.replace(/^import .*next\/font\/google.*/m, '').replace(/Geist\w*\(\{[^}]*\}\)/g, "{ variable: '' }"),
  );
  const classes = gated('mclass', (marker) => `const look = "before:content-['${marker}']";`, ['//', '']);
  writeFiles(root, {
    'app/page.tsx': `${twoConstants('mpage')}${classes}export default function Home() { return <h1 className={look}>{edition}</h1>; }`,
    'app/(pro)/reports/page.tsx': 'export default function Reports() { return <h1>pro-mreports</h1>; }',
  });
  run(root, hashif('init'), env);
  edit(root, 'hashif.config.mjs', (text) => text.replace(/\/\/ only: .*/, "only: { 'app/(pro)': 'PRO' },"));
  for (const [build, markers] of [
    ['pro', 'mclass mpage mreports'],
    ['free', 'mclass mpage'],
  ]) {
    assert.match(run(root, ['npm', 'run', `build:${build}`], withCommand), /TypeScript/);
    assert.deepEqual(markersIn(contentOf(path.join(root, '.next'))), markersOf(build, markers));
  }

  // The output works in the project, without the copy.
  fs.rmSync(path.join(env.HASHIF_CACHE_DIR, 'hashif'), { recursive: true });
  const port = await freePort();
  start(t, root, ['next', 'start', '--hostname', '127.0.0.1', '--port', String(port)]);
  const response = await eventually(() => fetch(`http://127.0.0.1:${port}`));
  assert.match(await response.text(), />free-mpage</);
  assert.equal((await fetch(`http://127.0.0.1:${port}/reports`)).status, 404);
});

test('after `init`, a project of Babel and webpack builds each edition, with no file edited by hand', () => {
  const devDependencies = { webpack: '*', 'babel-loader': '*', '@babel/core': '*' };
  const root = folderOf({
    'package.json': JSON.stringify({ scripts: { build: 'webpack --mode production' }, devDependencies }),
    '.babelrc': '{ "presets": ["@babel/preset-react"] }',
    'webpack.config.js': lines(
      "const path = require('path');",
      "module.exports = { cache: { type: 'filesystem' }, module: { rules: [{ test: /\\.js$/, loader: 'babel-loader' }] },",
      "  output: { path: path.resolve(__dirname, 'build'), filename: 'main.js' } };",
    ),
    'src/index.js': `${twoConstants('mpage')}console.log(<b>{edition}</b>);`,
  });
  fs.symlinkSync(INSTALLED, path.join(root, 'node_modules'));
  run(root, hashif('init'), env);
  for (const build of ['pro', 'free']) {
    run(root, ['npm', 'run', `build:${build}`], withCommand);
    assert.deepEqual(markersIn(contentOf(path.join(root, 'build'))), markersOf(build, 'mpage'));
  }
});

for (const [manager, files] of Object.entries({
  pnpm: { 'pnpm-workspace.yaml': lines('packages:', '  - packages/*', 'allowBuilds:', '  esbuild: false') },
  // With Plug'n'Play, and with its packages in a cache outside the project.
  yarn: { 'yarn.lock': '' },
})) {
  test(`a ${manager} workspace builds each edition, from a script of its own`, () => {
    const version = (name) => require(`${name}/package.json`).version;
    const root = folderOf({
      ...files,
      '.gitignore': lines('node_modules', 'dist', '.yarn', '.pnp.*'),
      'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
      'packages/ui/package.json': JSON.stringify({ name: 'ui', version: '1.0.0' }),
      'packages/ui/index.js': `${twoConstants('mui')}export { edition };`,
      'packages/web/package.json': JSON.stringify({
        name: 'web',
        scripts: {
          build: 'esbuild main.js --bundle --outdir=dist',
          'build:free': `node ${BIN} run --build free --out dist -- ${manager} run build`,
          'build:pro': `node ${BIN} run --build pro --out dist -- ${manager} run build`,
        },
        dependencies: {
          ui: 'workspace:*',
          esbuild: version('esbuild'),
          react: version('react'),
          'react-dom': version('react-dom'),
        },
      }),
      'packages/web/main.js': "import 'react-dom'; import { edition } from 'ui'; console.log(edition);",
    });
    const yarn = {
      YARN_GLOBAL_FOLDER: folderOf(),
      YARN_NPM_REGISTRY_SERVER: run(root, ['npm', 'config', 'get', 'registry', '--no-workspaces']).trim(),
      YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    };
    run(root, [manager, 'install'], { ...env, ...yarn });
    configure(root);
    const web = path.join(root, 'packages/web');
    const withBlank = path.join(env.HASHIF_CACHE_DIR, 'my cache');
    for (const build of ['pro', 'free', 'pro']) {
      const cache = build === 'free' ? { HASHIF_CACHE_DIR: withBlank } : {};
      const { status, output } = attempt(web, [manager, 'run', `build:${build}`], { ...env, ...yarn, ...cache });
      assert.equal(status, 0, output);
      assert.doesNotMatch(output, /warning|install|lockfile/i);
      assert.deepEqual(markersIn(contentOf(path.join(web, 'dist'))), markersOf(build, 'mui'));
    }
  });
}
