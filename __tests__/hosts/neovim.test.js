const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders } = require('../support/folder');
const { TSCONFIG } = require('./editors/commands');
const { installTypeScript } = require('./editors/lsp');
const { attempt, BIN, EDITIONS, lines, ROOT } = require('./support');

const folderOf = folders(after);

test('Neovim on TypeScript 7.1, set up as the docs say', () => {
  const limit = (name, equals) =>
    lines(
      '// #if PRO',
      `export const ${name}${equals}1000;`,
      '// #else',
      `export const ${name}${equals}'ten';`,
      '// #endif',
      `${name}.toUpperCase();`,
    );
  const user = (name) => lines(`import { ${name} } from './limit';`, '// #if PRO', `void ${name};`, '// #endif');
  const root = folderOf({
    ...EDITIONS,
    ...TSCONFIG,
    'limit.ts': limit('limit', '='),
    'user.ts': user('limit'),
    'init.lua': /```lua\n([^]*?)```/.exec(fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8'))[1],
    'node_modules/.bin/hashif': `#!/bin/sh\nexec node ${JSON.stringify(BIN)} "$@"\n`,
  });
  fs.chmodSync(path.join(root, 'node_modules/.bin/hashif'), 0o755);
  installTypeScript('typescript-7', root);

  const home = folderOf();
  const session = `luafile ${path.join(__dirname, 'editors/session.lua')}`;
  const { status, output } = attempt(
    root,
    ['nvim', '--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-c', session],
    {
      XDG_CACHE_HOME: home,
      XDG_DATA_HOME: home,
    },
  );
  assert.equal(status, 0, `Is Neovim installed? ${output}`);

  const read = (name) => fs.readFileSync(path.join(root, name), 'utf8');
  const { fault, free, pro, hover } = JSON.parse(read('seen.json'));
  assert.equal(fault, undefined, output);
  // Lua writes an empty list as an object.
  assert.deepEqual([Object.values(free.errors), free.greyed], [[], [2]]);
  assert.match(hover, /const limit: 1000/);
  assert.deepEqual([read('limit.ts'), read('user.ts')], [limit('cap', ' = '), user('cap')]);
  assert.deepEqual(pro, { errors: [6], greyed: [4] });
});
