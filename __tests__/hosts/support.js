const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { after } = require('node:test');
const { folders } = require('../support/folder');

const ROOT = path.join(__dirname, '../..');
const SCRATCH = path.join(__dirname, '.scratch');

// Projects are made below this folder, where they find its packages, and this checkout under its name.
fs.mkdirSync(path.join(SCRATCH, 'node_modules'), { recursive: true });
fs.rmSync(path.join(SCRATCH, 'node_modules/babel-plugin-hashif'), { force: true });
fs.symlinkSync(ROOT, path.join(SCRATCH, 'node_modules/babel-plugin-hashif'));
const folderOf = folders(after, SCRATCH);

/** Runs a command of this folder's packages, and returns its output. */
function run(cwd, [command, ...words], env = {}) {
  const PATH = [path.join(__dirname, 'node_modules/.bin'), process.env.PATH].join(path.delimiter);
  return execFileSync(command, words, {
    cwd,
    env: { ...process.env, PATH, ...env },
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 300_000,
  });
}

/** The text of all files in a folder. */
function contentOf(folder) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => fs.readFileSync(path.join(entry.parentPath, entry.name), 'utf8')).join('\n');
}

const lines = (...texts) => `${texts.join('\n')}\n`;
const entry = (name) => require(require.resolve(`babel-plugin-hashif/${name}`, { paths: [SCRATCH] }));

module.exports = { ROOT, contentOf, entry, folderOf, lines, run };
