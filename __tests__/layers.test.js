import { spawnSync } from 'node:child_process';

// The project's own ESLint is given a text under the name of a real file, whose place decides what it may import.

const PROGRAM = `
  const eslint = new (require('eslint').ESLint)();
  Promise.all(JSON.parse(process.argv[1]).map(([filePath, text]) => eslint.lintText(text, { filePath })))
    .then((results) => console.log(JSON.stringify(results.map(([{ messages }]) => messages))));`;

const CASES = [
  ['src/hosts/cli/main.ts', "import '../../compiler/core/lines';", []],
  ['src/compiler/core/lazy.ts', "import '../../project/files/paths';", ['direction']],
  ['src/compiler/core/lazy.ts', "require('node:fs');", ['direction']],
  ['src/compiler/5-text/toggle.ts', "import type {} from '../5-visitor/guards';", ['direction']],
  ['src/hosts/lsp/server.ts', "void import('../babel/plugin.js');", ['direction']],
  ['src/hosts/new/index.ts', "import '../babel/plugin';", ['direction']],
  ['src/compiler/core/ranges.ts', "import type {} from './diagnostics';", ['no-circle']],
  ['src/hosts/cli/arguments.ts', "require('./main');", ['no-circle']],
];

test('ESLint holds the direction of imports of every kind, and refuses circles', () => {
  const { stdout } = spawnSync(process.execPath, ['-e', PROGRAM, JSON.stringify(CASES)], { encoding: 'utf8' });
  const broken = JSON.parse(stdout).map((messages) =>
    messages.flatMap(({ ruleId }) => /^imports\/(.*)/.exec(ruleId)?.[1] ?? []),
  );
  expect(broken).toEqual(CASES.map(([, , rules]) => rules));
});
