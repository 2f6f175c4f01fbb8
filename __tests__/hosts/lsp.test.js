const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders } = require('../support/folder');
const { TSCONFIG } = require('./editors/commands');
const { installTypeScript, startLanguageServer } = require('./editors/lsp');
const { attempt, BIN, EDITIONS, eventually, lines } = require('./support');

const LIMIT = lines('// #if PRO', 'export const limit = 1000;', '// #else', "export const limit = 'ten';", '// #endif');
const USER = lines("import { limit } from './limit';", 'limit.toFixed();');
const folderOf = folders(after);

function project(files, typescript = 'typescript-7') {
  const root = folderOf({ ...EDITIONS, ...TSCONFIG, 'limit.ts': LIMIT, ...files });
  installTypeScript(typescript, root);
  return root;
}

/** Opens the first of the files. */
async function start(t, files, options = {}) {
  const root = project(files, options.typescript);
  const server = await startLanguageServer(t, root, options);
  const [name] = Object.keys(files);
  await server.open(name);
  const errors = async () =>
    (await server.diagnostics(name))
      .filter(({ severity }) => severity < 4)
      .map(({ range, code, message }) => `${range.start.line + 1} ${code ?? message}`);
  const ask = (method, piece, more) =>
    server.request(`textDocument/${method}`, { ...server.at(name, server.textOf(name).indexOf(piece)), ...more });
  return { ...server, root, errors, ask };
}

for (const typescript of ['typescript-7', 'typescript-7.0']) {
  test(`${typescript}: a file that is not open is seen as the build has it, also after it changes on the disk`, async (t) => {
    const server = await start(t, { 'a.ts': USER }, { typescript });
    assert.deepEqual(await server.errors(), ['2 2551']);
    fs.writeFileSync(path.join(server.root, 'limit.ts'), LIMIT.replace('PRO', '!PRO'));
    await eventually(async () => assert.deepEqual(await server.errors(), []), 10);
    fs.writeFileSync(path.join(server.root, 'limit.ts'), 'export const limit = true;');
    await eventually(async () => assert.deepEqual(await server.errors(), ['2 2339']), 10);
    fs.writeFileSync(path.join(server.root, 'limit.ts'), 'export const limit = 1;');
    await eventually(async () => assert.deepEqual(await server.errors(), []), 10);
    assert.ok(server.messages.some(({ method }) => method === 'workspace/diagnostic/refresh'));
  });
}

test('the build is chosen by a flag, by options, by settings, by a command and by the configuration', async (t) => {
  const server = await start(t, { 'a.ts': USER }, { flags: ['--build', 'pro'] });
  assert.deepEqual(await server.errors(), []);
  await server.notify('workspace/didChangeConfiguration', { settings: { hashif: { build: 'free' } } });
  assert.deepEqual(await server.errors(), ['2 2551']);
  const choose = (name) =>
    server.request('workspace/executeCommand', { command: 'hashif.chooseBuild', arguments: [name] });
  await assert.rejects(choose('pr'), /There is no build `pr`. Did you mean `pro`\?/);
  await choose('pro');
  assert.deepEqual(await server.errors(), []);
  fs.writeFileSync(
    path.join(server.root, 'hashif.config.js'),
    'console.log("noise"); export default { builds: { pro: {} } };',
  );
  assert.deepEqual(await server.errors(), ['2 2551']);

  const other = await start(t, { 'a.ts': LIMIT }, { initializationOptions: { build: 'pr', dim: false } });
  assert.deepEqual(
    (await other.diagnostics('a.ts')).map(({ message }) => message.slice(0, 23)),
    ['There is no build `pr`.'],
  );
});

test('positions are right behind wide characters, and where a projection has fewer lines', async (t) => {
  const text = lines(
    "const wide = '😀é'; const list = [1, /* #if PRO */ 2,",
    "  'é',",
    '/* #endif */ 3];',
    'export const text: string = list;',
    'void wide;',
  );
  const server = await start(t, { 'a.ts': text });
  assert.equal(server.offered.positionEncoding, 'utf-16');
  assert.deepEqual(await server.errors(), ['4 2322']);
  assert.deepEqual((await server.ask('hover', 'list;')).range.start, { line: 3, character: 28 });
  assert.deepEqual((await server.ask('definition', 'list;'))[0].range.start, { line: 0, character: 26 });
  const { data } = await server.request('textDocument/semanticTokens/full', {
    textDocument: { uri: server.uri('a.ts') },
  });
  assert.deepEqual(
    data.filter((_, index) => index % 5 < 2),
    [0, 6, 0, 20, 3, 13, 0, 15, 1, 5],
  );
});

test('a half-typed directive is one error, and questions reach every branch', async (t) => {
  const text = `${LIMIT}${lines('// #if false', 'const never = limit;', '// #endif')}`;
  const server = await start(t, { 'a.ts': text });
  assert.match((await server.ask('hover', 'never')).contents.value, /never: "ten"/);
  const linesOf = (places) => places.map(({ range }) => range.start.line + 1).sort();
  const references = (includeDeclaration) => server.ask('references', 'limit;', { context: { includeDeclaration } });
  assert.deepEqual([linesOf(await references(true)), linesOf(await references(false))], [[4, 7], [7]]);
  const symbols = await server.request('textDocument/documentSymbol', { textDocument: { uri: server.uri('a.ts') } });
  assert.deepEqual(
    symbols.map(({ name, location }) => `${name} ${server.nameOf(location.uri)}`),
    ['limit a.ts', 'limit a.ts', 'never a.ts'],
  );
  await server.type('a.ts', '#if PRO', '#if PRO &&');
  assert.match((await server.errors()).join(), /^1 [^,]*does not parse[^,]*$/);
});

test('a rename on the path of an import moves the file, and mends the path in all branches', async (t) => {
  const text = lines('// #if PRO', "import './limit';", '// #else', "import './limit';", '// #endif');
  const server = await start(t, { 'a.ts': text });
  const [{ edits }, move] = (await server.ask('rename', 'limit', { newName: 'cap' })).documentChanges;
  assert.deepEqual(
    [server.edited('a.ts', edits), server.nameOf(move.newUri)],
    [text.replaceAll('limit', 'cap'), 'cap.ts'],
  );
});

test('a rename to a name of another build is withheld, and a move out of `only` gets a warning', async (t) => {
  const text = lines(
    'const count = 1;',
    'export function f() {',
    '// #if PRO',
    'const total = 50;',
    '// #endif',
    'return count; }',
  );
  const config = EDITIONS['hashif.config.js'].replace('builds:', "only: { 'limit.ts': 'PRO' }, builds:");
  const server = await start(t, { 'a.ts': text, 'hashif.config.js': config });
  await assert.rejects(
    server.ask('rename', 'count', { newName: 'total' }),
    /another build in a.ts has the name `total`/,
  );
  await server.request('workspace/willRenameFiles', {
    files: [{ oldUri: server.uri('limit.ts'), newUri: server.uri('cap.ts') }],
  });
  const { params } = server.messages.find(({ method }) => method === 'window/showMessage');
  assert.match(params.message, /takes limit.ts into the build `free`/);
});

test('when TypeScript dies, it says so and starts it again', async (t) => {
  const server = await start(t, { 'a.ts': USER });
  assert.deepEqual(await server.errors(), ['2 2551']);
  const childOf = (pid) => fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ')[0];
  const lastOf = (pid) => (childOf(pid) ? lastOf(childOf(pid)) : pid);
  process.kill(Number(lastOf(server.child.pid)), 'SIGKILL');
  assert.deepEqual(await server.errors(), ['2 2551']);
  assert.match(
    server.messages.find(({ method }) => method === 'window/showMessage').params.message,
    /has died.*starting it again/,
  );

  const typescript = lastOf(server.child.pid);
  const exit = new Promise((resolve) => server.child.on('exit', resolve));
  await server.request('shutdown');
  await assert.rejects(server.request('workspace/symbol', { query: '' }), /has been shut down/);
  await server.notify('exit');
  assert.equal(await exit, 0);
  // In a container nobody may be there to bury it.
  const state = () =>
    fs.existsSync(`/proc/${typescript}`) ? fs.readFileSync(`/proc/${typescript}/stat`, 'utf8') : ') Z';
  await eventually(() => assert.match(state(), /\) Z/), 10);
});

test('on a TypeScript without a language server, it names the plugin', async (t) => {
  const root = project({}, 'typescript-6');
  await assert.rejects(
    startLanguageServer(t, root),
    /needs TypeScript 7, and this project has 6\..*babel-plugin-hashif\/typescript/,
  );
  const { status, output } = attempt(root, ['node', BIN, 'lsp']);
  assert.deepEqual([status, /babel-plugin-hashif\/typescript/.test(output)], [2, true]);
});

test('a folder called lsp is still built, and `--stdio` still means the server', () => {
  const root = project({ 'lsp/a.ts': LIMIT });
  execFileSync('node', [BIN, 'lsp', '--out-dir', 'out'], { cwd: root, stdio: 'pipe' });
  assert.equal(fs.readFileSync(path.join(root, 'out/a.ts'), 'utf8'), "export const limit = 'ten';\n");
  assert.deepEqual(attempt(root, ['node', BIN, 'lsp', '--stdio']), { status: 0, output: '' });
});
