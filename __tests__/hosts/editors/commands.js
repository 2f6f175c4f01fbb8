// The editing commands of a real tsserver with the plugin, and of `hashif lsp`, behind one interface. Each command gives a
// list of offers, `{ title, files }` or `{ title, reason }`, where `files` are the new texts. None is applied to the project.
const fs = require('node:fs');
const path = require('node:path');
const { after } = require('node:test');
const { folders } = require('../../support/folder');
const { folderOf } = require('../support');
const { installTypeScript, startLanguageServer } = require('./lsp');
const { startServer } = require('./tsserver');

const NEW_NAME = 'renamed';

// TypeScript 7 would index all the packages above a project for its imports, and tsserver must find the plugin among them.
const outsideFolderOf = folders(after);

async function tsserverCommands(t, typescript, files, names) {
  const root = folderOf(files);
  const server = startServer(t, typescript, root);
  const preferences = {
    allowTextChangesInNewFiles: true,
    providePrefixAndSuffixTextForRename: true,
    includeCompletionsForModuleExports: true,
    allowIncompleteCompletions: true,
  };
  await server.request('configure', { preferences });
  for (const name of names) await server.open(name);

  const nameOf = (file) => path.relative(root, file);
  const filesAfter = (changes) =>
    Object.fromEntries(
      changes.map(({ fileName, textChanges }) => [
        nameOf(fileName),
        fs.existsSync(fileName) ? server.edited(nameOf(fileName), textChanges) : textChanges[0].newText,
      ]),
    );
  const offer = (title, changes) => (changes?.length ? [{ title, files: filesAfter(changes) }] : []);
  const at = (name, offset) => ({ file: server.file(name), ...server.locationAt(name, offset) });
  const between = (file, start, end) => ({
    file,
    startLine: start.line,
    startOffset: start.offset,
    endLine: end.line,
    endOffset: end.offset,
  });
  const scopeOf = (name) => ({ type: 'file', args: { file: server.file(name) } });

  return {
    root,

    async rename(name, offset) {
      const { info, locs } = await server.request('rename', at(name, offset));
      if (!info.canRename) return [{ title: 'Rename', reason: info.localizedErrorMessage }];
      const withName = ({ prefixText = '', suffixText = '', ...span }) => ({
        ...span,
        newText: prefixText + NEW_NAME + suffixText,
      });
      return offer(
        'Rename',
        locs.map(({ file, locs: own }) => ({ fileName: file, textChanges: own.map(withName) })),
      );
    },

    async refactor(name, start, end = start) {
      const range = between(server.file(name), at(name, start), at(name, end));
      const offers = [];
      for (const { name: refactor, actions } of await server.request('getApplicableRefactors', {
        ...range,
        triggerReason: 'invoked',
      })) {
        for (const { name: action, description } of actions) {
          const { edits, notApplicableReason: reason } = await server.request('getEditsForRefactor', {
            ...range,
            refactor,
            action,
          });
          offers.push(...(reason ? [{ title: description, reason }] : offer(description, edits)));
        }
      }
      return offers;
    },

    async fix(name) {
      const file = server.file(name);
      const offers = [];
      for (const kind of ['semantic', 'suggestion']) {
        for (const { start, end, code, source } of await server.request(`${kind}DiagnosticsSync`, { file })) {
          const fixes = source
            ? []
            : await server.request('getCodeFixes', { ...between(file, start, end), errorCodes: [code] });
          for (const { description, changes, fixId, fixAllDescription } of fixes) {
            offers.push(...offer(description, changes));
            if (fixId)
              offers.push(
                ...offer(
                  fixAllDescription,
                  (await server.request('getCombinedCodeFix', { scope: scopeOf(name), fixId })).changes,
                ),
              );
          }
        }
      }
      return offers;
    },

    async complete(name, offset, label) {
      const { entries } = await server.request('completionInfo', at(name, offset));
      const { source, data } = entries.find((entry) => entry.name === label);
      const [{ codeActions }] = await server.request('completionEntryDetails', {
        ...at(name, offset),
        entryNames: [{ name: label, source, data }],
      });
      return offer('Import with the completion', codeActions?.[0].changes);
    },

    async format(name) {
      const { line: endLine, offset: endOffset } = at(name, Infinity);
      return server.edited(name, await server.request('format', { ...at(name, 0), endLine, endOffset }));
    },

    organize: async (name) =>
      offer('Organize Imports', await server.request('organizeImports', { scope: scopeOf(name) })),

    move: async (from, to) =>
      filesAfter(
        await server.request('getEditsForFileRename', { oldFilePath: server.file(from), newFilePath: server.file(to) }),
      ),

    show: (build) =>
      server.request('configurePlugin', { pluginName: 'babel-plugin-hashif/typescript', configuration: { build } }),
  };
}

async function lspCommands(t, typescript, files, names) {
  const root = outsideFolderOf(files);
  installTypeScript(typescript, root);
  const server = await startLanguageServer(t, root);
  for (const name of names) await server.open(name);

  const filesAfter = ({ changes }) =>
    Object.fromEntries(
      Object.entries(changes).map(([uri, edits]) => [server.nameOf(uri), server.edited(server.nameOf(uri), edits)]),
    );
  const actions = async (name, range, context) => {
    const found = await server.request('textDocument/codeAction', {
      textDocument: { uri: server.uri(name) },
      range,
      context: { diagnostics: [], ...context },
    });
    return found.map(({ title, edit, disabled }) => ({ title, ...(disabled ?? { files: filesAfter(edit) }) }));
  };
  const rangeOf = (name, start, end) => ({
    start: server.at(name, start).position,
    end: server.at(name, end).position,
  });

  return {
    root,

    rename: (name, offset) =>
      server.request('textDocument/rename', { ...server.at(name, offset), newName: NEW_NAME }).then(
        (edit) => (edit ? [{ title: 'Rename', files: filesAfter(edit) }] : []),
        ({ message }) => [{ title: 'Rename', reason: message }],
      ),

    refactor: (name, start, end = start) => actions(name, rangeOf(name, start, end), { only: ['refactor'] }),

    async fix(name) {
      const offers = await actions(name, rangeOf(name, 0, 0), { only: ['source.fixAll'] });
      for (const diagnostic of await server.diagnostics(name))
        offers.push(...(await actions(name, diagnostic.range, { diagnostics: [diagnostic], only: ['quickfix'] })));
      return offers;
    },

    async complete(name, offset, label) {
      const { items } = await server.request('textDocument/completion', server.at(name, offset));
      const { additionalTextEdits } = await server.request(
        'completionItem/resolve',
        items.find((item) => item.label === label),
      );
      return additionalTextEdits
        ? [{ title: 'Import with the completion', files: { [name]: server.edited(name, additionalTextEdits) } }]
        : [];
    },

    async format(name) {
      const params = { textDocument: { uri: server.uri(name) }, options: { tabSize: 4, insertSpaces: true } };
      return server.edited(name, await server.request('textDocument/formatting', params));
    },

    organize: (name) => actions(name, rangeOf(name, 0, 0), { only: ['source.organizeImports'] }),

    move: async (from, to) =>
      filesAfter(
        await server.request('workspace/willRenameFiles', {
          files: [{ oldUri: server.uri(from), newUri: server.uri(to) }],
        }),
      ),

    show: (build) => server.request('workspace/executeCommand', { command: 'hashif.chooseBuild', arguments: [build] }),
  };
}

/** TypeScript 7 has no refactorings yet. */
const EDITORS = [
  { title: 'tsserver 5.9', refactors: true, start: (t, ...rest) => tsserverCommands(t, 'typescript', ...rest) },
  { title: 'tsserver 6', refactors: true, start: (t, ...rest) => tsserverCommands(t, 'typescript-6', ...rest) },
  { title: 'hashif lsp on 7.1', refactors: false, start: (t, ...rest) => lspCommands(t, 'typescript-7', ...rest) },
];

const TSCONFIG = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      module: 'preserve',
      jsx: 'preserve',
      target: 'es2022',
      lib: ['es2015'],
      types: [],
      plugins: [{ name: 'babel-plugin-hashif/typescript' }],
    },
  }),
};

module.exports = { EDITORS, TSCONFIG };
