// Runs the tests of this folder with Windows' Node, and those of Jest's that are named, or else the ones below.
const { spawnSync } = require('node:child_process');
const path = require('node:path');

const SUITES = ['fixtures', 'config-files'];

const cwd = path.join(__dirname, '../..');
const node = (...words) =>
  process.platform === 'win32'
    ? spawnSync(process.execPath, words, { cwd, stdio: 'inherit' }).status
    : require('./wine').node(words, { cwd, nodePath: path.join(__dirname, 'node_modules') });

const named = process.argv.slice(2);
const paths = (named.length > 0 ? named : SUITES).map((name) => `__tests__/${name}.test.js`);
const statuses = [
  named.length > 0 ? 0 : node('--test-reporter=spec', '__tests__/windows/windows.test.js'),
  node('node_modules/jest/bin/jest.js', '--silent', '--runInBand', '--runTestsByPath', ...paths),
];
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1;
