// What an editor waits for in a real project, with hashif and with plain TypeScript: `node bench/editor.js FILE`. FILE is
// the script that is opened. It needs `npm ci --prefix __tests__/hosts`, and Linux, whose /proc gives the memory.
const { fork, spawn } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { findUpward } = require('../dist/project/files/paths');
const { createMessageConnection } = require('vscode-languageserver-protocol/node');
const { bin } = require('../package.json');

const ROUNDS = 3;
const PACKAGES = path.join(__dirname, '../__tests__/hosts/node_modules');
const file = path.resolve(process.argv[2]);
const root = path.dirname(findUpward(path.dirname(file), 'tsconfig.json'));
const text = fs.readFileSync(file, 'utf8');
/** The name whose references are searched for, which is what makes hashif ask every build. */
const lines = text.slice(0, text.search(/(?<=^export (?:const|function|class) )/m)).split('\n');
const position = { line: lines.length - 1, character: lines.at(-1).length };

// Both servers find their packages here, so that the project stays as it is.
const home = fs.mkdtempSync(path.join(os.tmpdir(), 'hashif-bench-'));
fs.mkdirSync(path.join(home, 'node_modules'));
fs.symlinkSync(path.join(__dirname, '..'), path.join(home, 'node_modules/babel-plugin-hashif'));
fs.symlinkSync(path.join(PACKAGES, 'typescript-7'), path.join(home, 'node_modules/typescript'));

/** The resident megabytes of a process and all below it. */
function memoryOf(pid) {
  const tasks = fs.readdirSync(`/proc/${pid}/task`);
  const children = tasks.flatMap(
    (task) => fs.readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
  );
  const own = Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  return children.reduce((sum, child) => sum + memoryOf(child), own);
}

function tsserver(withPlugin) {
  const plugin = withPlugin
    ? ['--globalPlugins', 'babel-plugin-hashif/typescript', '--pluginProbeLocations', home]
    : [];
  const child = fork(path.join(PACKAGES, 'typescript/lib/tsserver.js'), [
    '--useNodeIpc',
    '--disableAutomaticTypingAcquisition',
    ...plugin,
  ]);
  let seq = 0;
  const request = (command, values) =>
    new Promise((resolve) => {
      child.send({ seq: ++seq, type: 'request', command, arguments: values });
      child.on('message', (message) => message.request_seq === seq && resolve(message.body));
    });
  return {
    child,
    async diagnostics() {
      await request('updateOpen', { openFiles: [{ file, fileContent: text }] });
      await request('semanticDiagnosticsSync', { file });
    },
    references: () => request('references', { file, line: position.line + 1, offset: position.character + 1 }),
  };
}

function languageServer(words) {
  const env = { ...process.env, NODE_PATH: path.join(home, 'node_modules') };
  const child = spawn(process.execPath, [...words, '--stdio'], { cwd: root, env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest(() => null);
  connection.listen();
  const textDocument = { uri: pathToFileURL(file).href };
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  return {
    child,
    async diagnostics() {
      await connection.sendRequest('initialize', {
        processId: process.pid,
        rootUri: pathToFileURL(root).href,
        capabilities,
      });
      await connection.sendNotification('initialized', {});
      await connection.sendNotification('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId: 'typescript', version: 1, text },
      });
      await connection.sendRequest('textDocument/diagnostic', { textDocument });
    },
    references: () =>
      connection.sendRequest('textDocument/references', {
        textDocument,
        position,
        context: { includeDeclaration: true },
      }),
  };
}

const CONTESTANTS = {
  'tsserver 5.9': () => tsserver(false),
  'with the plugin': () => tsserver(true),
  'tsc --lsp 7.1': () => languageServer([path.join(PACKAGES, 'typescript-7/bin/tsc'), '--lsp']),
  'hashif lsp': () => languageServer([path.resolve(__dirname, '..', bin.hashif), 'lsp']),
};

async function measure(start) {
  const figures = [];
  let time = performance.now();
  const server = start();
  for (const step of [server.diagnostics, server.references]) {
    await step();
    figures.push((performance.now() - time) / 1000, memoryOf(server.child.pid));
    time = performance.now();
  }
  if (server.child.stdin) server.child.stdin.end();
  else server.child.kill();
  await new Promise((resolve) => server.child.on('exit', resolve));
  return figures;
}

async function main() {
  const runs = Object.keys(CONTESTANTS).map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, start] of Object.values(CONTESTANTS).entries()) runs[index].push(await measure(start));
  const medians = runs.map((own) =>
    own[0].map((_, column) => own.map((run) => run[column]).sort((a, b) => a - b)[ROUNDS >> 1]),
  );
  console.log(`\n${file}: first diagnostics, memory, first references, memory. Medians of ${ROUNDS} rounds.`);
  Object.keys(CONTESTANTS).forEach((name, index) => {
    const cells = medians[index].map((value, column) => {
      const ratio = index % 2 === 1 ? ` (${(value / medians[index - 1][column]).toFixed(1)})` : '';
      return `${column % 2 === 0 ? `${value.toFixed(1)} s` : `${value.toFixed(0)} MB`}${ratio}`.padEnd(16);
    });
    console.log(`  ${name.padEnd(18)}${cells.join('')}`);
  });
  fs.rmSync(home, { recursive: true });
}

main();
