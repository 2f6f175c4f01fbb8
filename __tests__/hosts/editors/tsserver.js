const { fork } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** Starts a real tsserver in a project, and speaks its protocol. Places are given as a text and what precedes it. */
function startServer(t, typescript, root, flags = []) {
  const server = fork(
    require.resolve(`${typescript}/lib/tsserver.js`),
    ['--useNodeIpc', '--disableAutomaticTypingAcquisition', '--pluginProbeLocations', root, ...flags],
    { cwd: root, execArgv: [] },
  );
  t.after(() => server.kill());
  const pending = new Map();
  const events = [];
  const texts = new Map();
  let seq = 0;
  server.on('message', (message) =>
    message.type === 'event' ? events.push(message) : pending.get(message.request_seq)(message),
  );

  const send = (command, values) => server.send({ seq: ++seq, type: 'request', command, arguments: values });
  const request = (command, values) =>
    new Promise((resolve, reject) => {
      send(command, values);
      pending.set(seq, ({ success, body, message }) =>
        success || message === 'No content available.' ? resolve(body) : reject(new Error(message)),
      );
    });
  const file = (name) => path.join(root, name);
  const textOf = (name) => texts.get(name) ?? fs.readFileSync(file(name), 'utf8');
  const locationAt = (name, index) => {
    const before = textOf(name).slice(0, index).split('\n');
    return { line: before.length, offset: before.at(-1).length + 1 };
  };
  const indexAt = (name, { line, offset }) =>
    textOf(name)
      .split('\n')
      .slice(0, line - 1)
      .join('\n').length + (line > 1 ? offset : offset - 1);
  /** The place of the `|` in a piece of a file. */
  const at = (name, piece) => {
    const index = textOf(name).indexOf(piece.replace('|', ''));
    if (index < 0) throw new Error(`${name} has no ${piece}`);
    return { file: file(name), ...locationAt(name, index + piece.indexOf('|')) };
  };
  const spanned = (name, { start, end }) => textOf(name).slice(indexAt(name, start), indexAt(name, end));

  return {
    events,
    request,
    send,
    file,
    at,
    locationAt,
    spanned,
    open(name) {
      texts.set(name, textOf(name));
      return request('updateOpen', {
        openFiles: [{ file: file(name), fileContent: textOf(name), projectRootPath: root }],
      });
    },
    /** Types over a piece of an open file. */
    type(name, piece, newText) {
      const index = textOf(name).indexOf(piece);
      const textChanges = [{ start: locationAt(name, index), end: locationAt(name, index + piece.length), newText }];
      texts.set(
        name,
        textOf(name).replace(piece, () => newText),
      );
      return request('updateOpen', { changedFiles: [{ fileName: file(name), textChanges }] });
    },
    /** The syntactic and semantic diagnostics, each as its line and its code or, if it is ours, its message. */
    async errors(name) {
      const kinds = ['syntactic', 'semantic'].map((kind) => request(`${kind}DiagnosticsSync`, { file: file(name) }));
      return (await Promise.all(kinds))
        .flat()
        .map(({ start, code, source, text }) => `${start.line} ${source ? text : code}`);
    },
    async greyed(name) {
      const suggestions = await request('suggestionDiagnosticsSync', { file: file(name) });
      return suggestions.filter(({ reportsUnnecessary }) => reportsUnnecessary).map((each) => spanned(name, each));
    },
    /** The text of a file after some edits. */
    edited(name, edits) {
      const placed = edits.map(({ start, end, newText }) => [indexAt(name, start), indexAt(name, end), newText]);
      return placed
        .toSorted(([a], [b]) => a - b)
        .reduceRight((text, [start, end, newText]) => text.slice(0, start) + newText + text.slice(end), textOf(name));
    },
  };
}

module.exports = { startServer };
