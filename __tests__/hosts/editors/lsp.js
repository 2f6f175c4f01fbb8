const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { createMessageConnection } = require('vscode-languageserver-protocol/node');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { BIN } = require('../../support/projects');

const CAPABILITIES = {
  general: { positionEncodings: ['utf-8', 'utf-16'] },
  workspace: {
    diagnostics: { refreshSupport: true },
    workspaceEdit: { documentChanges: true, resourceOperations: ['rename'] },
  },
  textDocument: {
    diagnostic: { tagSupport: { valueSet: [1, 2] } },
    codeAction: { disabledSupport: true, codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
    semanticTokens: {
      tokenTypes: ['variable', 'function'],
      tokenModifiers: [],
      formats: ['relative'],
      requests: { full: true },
    },
  },
};

/** Makes one of the installed versions the TypeScript of a project. */
function installTypeScript(typescript, root) {
  fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  fs.symlinkSync(path.join(__dirname, '../node_modules', typescript), path.join(root, 'node_modules/typescript'));
}

/** Starts `hashif lsp` in a project, and speaks the protocol to it. */
async function startLanguageServer(t, root, { flags = [], capabilities = CAPABILITIES, initializationOptions } = {}) {
  const child = spawn(process.execPath, [BIN, 'lsp', '--stdio', ...flags], { cwd: root });
  const connection = createMessageConnection(child.stdout, child.stdin);
  t.after(() => child.stdin.end());
  child.stderr.resume();
  /** What the server has sent of its own accord. */
  const messages = [];
  connection.onRequest((method, params) => (messages.push({ method, params }), null));
  connection.onNotification((method, params) => messages.push({ method, params }));
  connection.listen();

  const uri = (name) => pathToFileURL(path.join(root, name)).href;
  const texts = new Map();
  const textOf = (name) => texts.get(name) ?? fs.readFileSync(path.join(root, name), 'utf8');
  const documentOf = (name) => TextDocument.create(uri(name), '', 0, textOf(name));
  const request = (method, params) => connection.sendRequest(method, params);
  const notify = (method, params) => connection.sendNotification(method, params);
  let version = 0;

  const { capabilities: offered } = await request('initialize', {
    processId: process.pid,
    rootUri: uri(''),
    capabilities,
    initializationOptions,
  });
  await notify('initialized', {});
  return {
    child,
    offered,
    messages,
    request,
    notify,
    uri,
    textOf,
    documentOf,
    nameOf: (each) => path.relative(root, fileURLToPath(each)),
    open(name) {
      texts.set(name, textOf(name));
      const languageId = name.endsWith('x') ? 'typescriptreact' : 'typescript';
      return notify('textDocument/didOpen', {
        textDocument: { uri: uri(name), languageId, version: ++version, text: textOf(name) },
      });
    },
    /** Types over a piece of an open file. */
    type(name, piece, text) {
      const [document, start] = [documentOf(name), textOf(name).indexOf(piece)];
      const range = { start: document.positionAt(start), end: document.positionAt(start + piece.length) };
      texts.set(name, TextDocument.applyEdits(document, [{ range, newText: text }]));
      return notify('textDocument/didChange', {
        textDocument: { uri: uri(name), version: ++version },
        contentChanges: [{ range, text }],
      });
    },
    at: (name, offset) => ({ textDocument: { uri: uri(name) }, position: documentOf(name).positionAt(offset) }),
    diagnostics: async (name) => (await request('textDocument/diagnostic', { textDocument: { uri: uri(name) } })).items,
    edited: (name, edits) => TextDocument.applyEdits(documentOf(name), edits),
  };
}

module.exports = { installTypeScript, startLanguageServer };
