// The command and a bundler on Windows. Every project has CRLF, and lies in a folder with a blank and brackets in its name.
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { folders, writeFiles } = require('../support/folder');
const { BIN, eventually, ROOT } = require('../support/projects');

assert.equal(process.platform, 'win32');

const folderOf = folders(after);
const lines = (...texts) => `${texts.join('\r\n')}\r\n`;
const EITHER = lines('// #if PRO', 'alert("The quarterly forecast");', '// #else', 'alert("free");', '// #endif');
const config = (more) => ({
  'hashif.config.json': JSON.stringify({
    build: 'free',
    builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } },
    ...more,
  }),
});

function projectOf(files) {
  const outside = folderOf();
  const root = writeFiles(path.join(outside, 'My App (x86)'), { 'package.json': '{}', ...files });
  const env = { ...process.env, HASHIF_CACHE_DIR: path.join(outside, 'my cache') };
  const at = (name) => path.join(root, name);
  const node = (words, cwd = root) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, env, encoding: 'utf8' });
    return { status, output: stdout + stderr };
  };
  const hashif = (words, cwd) => node([BIN, ...words.split(' ')], cwd);
  return {
    root,
    env,
    at,
    node,
    hashif,
    succeed(words, cwd) {
      const { status, output } = hashif(words, cwd);
      assert.equal(status, 0, output);
      return output;
    },
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    list: (name) =>
      fs
        .readdirSync(at(name), { recursive: true })
        .filter((each) => each.endsWith('.js'))
        .sort(),
  };
}

const TREE = { 'src/a.js': EITHER, 'src/app/(pro)/b.js': 'b();', 'src/app/[id]/c.js': EITHER };

for (const pattern of ['**/(pro)', 'src/app/(pro)', 'src\\app\\(pro)', 'src/*/(pro)/*.js', 'SRC/App/(Pro)']) {
  test(`\`only\` keeps ${pattern} out, also from a working directory in other letters`, () => {
    const { root, succeed, list } = projectOf({ ...config({ only: { [pattern]: 'PRO' } }), ...TREE });
    for (const cwd of [root, root.toLowerCase()]) {
      succeed('src --out-dir out', cwd);
      assert.deepEqual(list('out'), ['a.js', 'app\\[id]\\c.js']);
    }
  });
}

for (const include of ['src\\app', 'src/app/[id]', '**/app/**', 'src\\app\\*\\*.js', 'Src/APP']) {
  test(`\`include\` takes ${include}, and CRLF stays`, () => {
    const { succeed, read } = projectOf({ ...config({ include }), ...TREE });
    succeed('src --out-dir out');
    assert.deepEqual([read('out/a.js'), read('out/app/[id]/c.js')], [EITHER, 'alert("free");\r\n']);
  });
}

test("a configuration's packages are loaded once, and its own files each time", () => {
  const { node } = projectOf({
    'hashif.config.ts': lines("import 'p';", "import { A } from './flags';", 'export default { symbols: { A } };'),
    'flags.ts': "console.log('own'); export const A = 1;",
    'node_modules/p/index.js': "console.log('package');",
  });
  const script = `const { loadConfig } = require(${JSON.stringify(path.join(ROOT, 'dist/api'))}); loadConfig(); loadConfig();`;
  assert.deepEqual(node(['-e', script]).output.match(/\w+/g), ['package', 'own', 'own']);
});

const BUILT = {
  ...config({ outputs: ['dist'], only: { '**/(pro)': 'PRO' } }),
  ...TREE,
  '.gitignore': lines('node_modules', 'dist'),
  'node_modules/.bin/make.cmd': lines('@node "%~dp0\\..\\make\\index.js" %*'),
  'node_modules/make/index.js': "require('fs').cpSync('src', 'dist', { recursive: true });",
};

test('`run` starts a shim, without `--` too, and `audit` reads its receipt from any spelling of the folder', () => {
  const { root, hashif, succeed, list } = projectOf(BUILT);
  succeed('run --build pro make');
  assert.match(hashif('audit').output, /^3 leaks/m);
  succeed('run -- make', root.toLowerCase());
  assert.deepEqual(list('dist'), ['a.js', 'app\\[id]\\c.js']);
  for (const cwd of [root, root.toLowerCase()]) assert.match(succeed('audit --min-verified 100', cwd), /3 by receipt/);
});

test('`run` replaces an output in which a file is open, or says why it cannot', () => {
  const { at, hashif, succeed, read, root } = projectOf(BUILT);
  succeed('run --build pro -- make');
  const descriptor = fs.openSync(at('dist/a.js'), 'r');
  const { status, output } = hashif('run -- make');
  fs.closeSync(descriptor);
  assert.match(output, status === 0 ? /Replaced dist/ : /a program has a file in it open/);
  succeed('run -- make');
  assert.match(read('dist/a.js'), /free/);
  assert.deepEqual(
    fs.readdirSync(root).filter((name) => name.startsWith('.')),
    ['.gitignore'],
  );
});

test('`--watch` follows a folder that is renamed', async (t) => {
  const { at, env, root, list } = projectOf({ ...config(), ...TREE });
  const child = spawn(process.execPath, [BIN, 'src', '--out-dir', 'out', '--watch'], { cwd: root, env });
  t.after(() => new Promise((ended) => child.on('exit', ended).kill()));
  await eventually(() => assert.equal(list('out').length, 3));
  fs.renameSync(at('src/app'), at('src/pages'));
  await eventually(() => assert.deepEqual(list('out'), ['a.js', 'pages\\(pro)\\b.js', 'pages\\[id]\\c.js']));
});

test("`check` follows imports, also through tsconfig's paths", () => {
  const { root, hashif } = projectOf({
    ...config({ only: { '**/(pro)': 'PRO' } }),
    ...TREE,
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    'src/main.ts': lines("import { x } from '@/x';", "import './app/(pro)/b.js';", 'x();'),
    'src/x.ts': lines('// #if PRO', 'export const x = () => 1;', '// #endif', 'export const y = 1;'),
  });
  for (const cwd of [root, root.toLowerCase()])
    assert.deepEqual(hashif('check --json', cwd).output.match(/missing-export|absent-file/g), [
      'missing-export',
      'absent-file',
    ]);
});

test('webpack builds each edition, and `audit` finds the wrong one by its map', () => {
  const { node, hashif, read } = projectOf({
    ...config(),
    'src/index.js': EITHER.replace('"The quarterly forecast"', '4242'),
  });
  const build = (name) => {
    const [webpack, plugin] = [require.resolve('webpack'), path.join(ROOT, 'dist/hosts/bundlers/webpack')].map((each) =>
      JSON.stringify(each),
    );
    const options = `{ mode: 'none', devtool: 'nosources-source-map', plugins: [require(${plugin})({ build: '${name}' })] }`;
    const { status, output } = node(['-e', `require(${webpack})(${options}, (error) => assert.ifError(error))`]);
    assert.equal(status, 0, output);
    return read('dist/main.js').match(/alert\(.*\)/g);
  };
  assert.deepEqual(build('free'), ['alert("free")']);
  assert.equal(hashif('audit dist').status, 0);
  assert.deepEqual(build('pro'), ['alert(4242)']);
  assert.match(hashif('audit dist').output, /a source map leads from dist\\main\.js/);
});

test("the language server knows an editor's buffer by either letter of its drive", () => {
  const { Documents, pathOf } = require('../../dist/hosts/lsp/documents');
  const { href } = pathToFileURL(path.join(folderOf(), 'a.ts'));
  const documents = new Documents(() => []);
  documents.open({ uri: href, languageId: 'typescript', version: 1, text: 'unsaved' });
  assert.equal(
    documents.sourceAt(pathOf(href.replace(/\/[A-Z]:/, (drive) => `${drive[0]}${drive[1].toLowerCase()}%3A`))).text,
    'unsaved',
  );
});

test('what cmd leaves in a value does not make it true', () => {
  const { env, hashif, succeed } = projectOf({ 'hashif.config.json': '{ "env": ["PRO"] }', 'a.js': EITHER });
  env.PRO = 'false ';
  assert.equal(succeed('a.js'), 'alert("free");\r\n');
  for (const quoted of ["'PRO=false'", "PRO='false'"])
    assert.match(hashif(`a.js -D ${quoted}`).output, /Write double quotes/);
});

test('a regular expression may have either separator', () => {
  for (const include of [String.raw`/\\app\\/`, String.raw`/\/app\//`]) {
    const { succeed, read } = projectOf({ 'hashif.config.mjs': `export default { include: ${include} };`, ...TREE });
    succeed('src --out-dir out');
    assert.deepEqual([read('out/a.js'), read('out/app/[id]/c.js')], [EITHER, 'alert("free");\r\n']);
  }
});

test('`run` warns of an argument that names the project, however it is spelt', () => {
  const { at, node } = projectOf({ ...config(), 'a.js': '' });
  const spelt = at('a.js').toLowerCase().replaceAll('\\', '/');
  assert.match(node([BIN, 'run', 'node', spelt]).output, /names the project itself/);
});

test("Metro's hidden files are spelt as its root is", () => {
  const projectRoot = projectOf(BUILT).root.toLowerCase();
  const { blockList } = require('../../dist/hosts/metro')({ projectRoot }).resolver;
  assert.match(path.join(projectRoot, 'src/app/(pro)/b.js'), blockList.at(-1));
});
