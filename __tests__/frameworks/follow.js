// Follows a page of the manual as a new user would: in an empty folder, with the packed package and the real registry.
// A block marked `file NAME` is written. In one marked `console follow`, each command is run, and must print the lines
// below it, where `…` stands for any text. It must fail if and only if those lines show an error, or a warning of `check`.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { after, before } = require('node:test');
const { stripVTControlCharacters } = require('node:util');
const { folders, writeFiles } = require('../support/folder');
const { ROOT, run } = require('./support');

const folderOf = folders(after);
const tarballs = folderOf();
before(() => run(ROOT, ['npm', 'pack', '--ignore-scripts', '--pack-destination', tarballs]));

// None of this suite's tools may stand in for one that a guide forgets to install. Only its Node comes along.
const nodeFolder = folderOf();
fs.symlinkSync(process.execPath, path.join(nodeFolder, 'node'));
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?:package|lifecycle|config_(?:local_)?prefix)/.test(name)),
  ),
  PATH: [nodeFolder, ...process.env.PATH.split(path.delimiter).filter((folder) => !folder.startsWith(ROOT))].join(
    path.delimiter,
  ),
  ...{ HASHIF_CACHE_DIR: folderOf(), CI: '1', DO_NOT_TRACK: '1', npm_config_yes: 'true', npm_config_audit: 'false' },
  ...{ EXPO_NO_TELEMETRY: '1', EXPO_OFFLINE: '1', TMPDIR: folderOf() },
};

function assertPrinted(command, shown, { status, stdout, stderr }) {
  const printed = stripVTControlCharacters(stdout + stderr);
  const pattern = shown
    .split('…')
    .map((piece) => piece.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'))
    .join('[^]*');
  const report = `$ ${command}\n${printed}`;
  // These print a file, of which the page shows all.
  if (/^(?:cat|npx babel) /.test(command)) assert.equal(printed.trim(), shown);
  assert.match(printed, new RegExp(pattern), report);
  assert.equal(status !== 0, /: (?:error|warning): /.test(shown), report);
}

/** Follows a text in a folder, or in a new one. Returns the folder in which it ends. */
function follow(text, cwd = path.join(folderOf({ 'project/package.json': '{}' }), 'project')) {
  let commands = 0;
  for (const [, name, code] of text.matchAll(/^```(?:console follow|\w+ file (\S+))\n([^]*?)^```$/gm)) {
    if (name) writeFiles(cwd, { [name]: code });
    for (const step of name ? [] : code.split(/^\$ /m).slice(1)) {
      const [command, ...shown] = step.trimEnd().split('\n');
      commands++;
      if (command.startsWith('cd ')) cwd = path.join(cwd, command.slice(3));
      else assertPrinted(command, shown.join('\n'), shell(cwd, command.replace('/path/to', tarballs)));
    }
  }
  assert.equal(commands, text.match(/^\$ /gm).length);
  return cwd;
}

const shell = (cwd, command) => spawnSync(command, { cwd, env, shell: true, encoding: 'utf8', timeout: 600_000 });
const pageAt = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

module.exports = { env, follow, pageAt, shell };
