const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, describe, test } = require('node:test');
const { folders } = require('../support/folder');
const { attempt, BIN, EDITIONS, folderOf, lines, ROOT } = require('./support');

const cacheOf = folders(after);
const README = /^```jsx file src\/page\.jsx\n([^]*?)^```$/m.exec(
  fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8'),
)[1];
const EXAMPLE = {
  'package.json': '{ "type": "module" }',
  'src/page.jsx': README,
  'src/list.jsx': "export { List } from './either.js';\n",
  'src/either.js': lines(
    '// #if PRO',
    'export const List = () => 1;',
    '// #else',
    'export const List = () => 2;',
    '// #endif',
  ),
  'src/user.js': "import * as either from './either.js';\nexport default either.List;\n",
  'src/pro/chart.jsx': 'export const Chart = () => null;\n',
};

const configWith = (imports, others) => ({
  'eslint.config.mjs': lines(
    "import hashif from 'babel-plugin-hashif/eslint';",
    "import { defineConfig } from 'eslint/config';",
    ...imports,
    `export default defineConfig([${others}, hashif.configs.recommended]);`,
  ),
});

// ESLint 9 needs a plugin to see that JSX uses a name.
const OWN_PARSER = configWith(
  ["import js from '@eslint/js';", "import react from 'eslint-plugin-react';"],
  `js.configs.recommended, { files: ['**/*.jsx'], plugins: { react }, rules: { 'react/jsx-uses-vars': 2 },
  languageOptions: { globals: { console: false }, parserOptions: { ecmaFeatures: { jsx: true } } } }`,
);
const NEXT = configWith(
  [
    "import vitals from 'eslint-config-next/core-web-vitals';",
    "import typescript from 'eslint-config-next/typescript';",
  ],
  "vitals, typescript, { settings: { react: { version: '19' } } }",
);
const EXPO = configWith(
  ["import expo from 'eslint-config-expo/flat.js';"],
  "expo, { settings: { react: { version: '19' } } }",
);

const TYPED = {
  'tsconfig.json':
    '{ "compilerOptions": { "strict": true, "module": "preserve", "jsx": "react-jsx", "types": [] }, "include": ["src"] }',
  'src/page.tsx': README.replaceAll('.jsx', ''),
  'src/list.tsx': 'export const List = (props: { limit: number; children?: unknown }) => props.limit;\n',
  'src/pro/chart.tsx': 'export const Chart = () => null;\n',
  'src/a.ts': lines(
    '// #if PRO',
    'export const paid = (): number => 1;',
    "const size = Math.random() > 1 ? 1 : 'a';",
    '// #else',
    'export const gratis = (): number => 1;',
    'const size = Math.random();',
    '// #endif',
    'export const cast = size as number;',
  ),
  'src/b.ts': lines(
    '// #if PRO',
    "import { paid as count } from './a';",
    '// #else',
    "import { gratis as count } from './a';",
    '// #endif',
    'export const total = count();',
  ),
  'src/c.ts': lines(
    '// #if PRO',
    'const start = () => Promise.resolve();',
    '// #else',
    'const start = () => 1;',
    '// #endif',
    'start();',
  ),
};

for (const [version, name] of [
  [9, 'eslint'],
  [10, 'eslint-10'],
]) {
  const bin = path.join(__dirname, 'node_modules', name, 'bin/eslint.js');
  const lint = (root, words = []) => {
    const { output } = attempt(root, ['node', bin, '--output-file', 'out.json', '--format', 'json', 'src', ...words], {
      CI: 'true',
    });
    assert.ok(fs.existsSync(path.join(root, 'out.json')), output);
    return JSON.parse(fs.readFileSync(path.join(root, 'out.json'), 'utf8')).flatMap(({ filePath, messages }) =>
      messages.map(({ line, ruleId, message }) => `${path.basename(filePath)}:${line} ${ruleId} ${message}`),
    );
  };

  describe(`ESLint ${version}`, () => {
    for (const [title, config] of Object.entries({
      'its own parser': OWN_PARSER,
      "Next's rules": NEXT,
      "Expo's rules": EXPO,
    })) {
      test(`passes the README's example with ${title}, with and without hashif.config`, () => {
        for (const editions of [EDITIONS, {}])
          assert.deepEqual(lint(folderOf({ ...EXAMPLE, ...config, ...editions })), []);
        const broken = { 'src/page.jsx': README.replace('= 1000', '= = 1000') };
        assert.match(
          lint(folderOf({ ...EXAMPLE, ...config, ...EDITIONS, ...broken })).join(),
          /^page\.jsx:7 null Parsing[^]*\[pro\]$/,
        );
      });
    }

    for (const option of ['project', 'projectService']) {
      test(`gives each build its own types, with \`${option}\``, () => {
        const others = `ts.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { ${option}: true, tsconfigRootDir: import.meta.dirname } } }`;
        const root = folderOf({
          ...EDITIONS,
          ...TYPED,
          ...configWith(["import ts from 'typescript-eslint';"], others),
        });
        const messages = lint(root, ['--fix']);
        assert.equal(messages.length, 1, messages.join('\n'));
        assert.match(messages[0], /^c\.ts:6 @typescript-eslint\/no-floating-promises .*\[pro\]$/);
        assert.equal(fs.readFileSync(path.join(root, 'src/a.ts'), 'utf8'), TYPED['src/a.ts']);
      });
    }

    test('with Prettier and Stylistic passes what Prettier has formatted, and mends what it has not', async () => {
      const source = lines(
        README,
        'export const tools = [pen,',
        '// #if PRO',
        'laser, { size: 1,',
        'colour: 2 },',
        '// #endif',
        '];',
        'export function start(a) {',
        '// #if PRO',
        'if (a) { go(); }',
        '',
        'rest();',
        '// #endif',
        '}',
        'export const view = <List limit={1}',
        '// #if PRO',
        'paid',
        '// #endif',
        '>',
        '{/* #if PRO */}',
        '<Chart><b /></Chart>',
        '{/* #else */}',
        '<p>Upgrade</p>',
        '{/* #endif */}',
        '</List>;',
        'start(1, /* #if PRO */ 2, /* #endif */ 3);',
      );
      const formatted = await require('prettier').format(source, { filepath: 'a.jsx' });
      const config = configWith(
        ["import prettier from 'eslint-plugin-prettier';", "import stylistic from '@stylistic/eslint-plugin';"],
        `stylistic.configs.customize({ semi: true, quotes: 'double' }), { files: ['**/*.jsx'], plugins: { prettier }, rules: { 'prettier/prettier': 2 },
        languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } }`,
      );
      const root = folderOf({
        ...EDITIONS,
        ...config,
        '.prettierrc': '{}',
        'src/a.jsx': formatted,
        'src/b.jsx': formatted.replace('rest();', 'rest( )').replace('= 10;', '=  10;'),
      });
      assert.deepEqual([...new Set(lint(root).map((each) => each.split(':')[0]))], ['b.jsx']);
      assert.deepEqual(lint(root, ['--fix']), []);
      assert.equal(fs.readFileSync(path.join(root, 'src/b.jsx'), 'utf8'), formatted);
    });
  });
}

test('oxlint passes the example in each build, by the commands of the manual', () => {
  const root = folderOf({ ...EXAMPLE, ...EDITIONS, '.gitignore': '' });
  const env = { HASHIF_CACHE_DIR: cacheOf() };
  attempt(root, ['git', 'init', '-q']);
  assert.equal(attempt(root, ['oxlint']).status, 1);
  const commands = fs.readFileSync(path.join(ROOT, 'docs/eslint.md'), 'utf8').match(/(?<=^hashif )run .*/gm);
  const results = commands.map((command) => attempt(root, ['node', BIN, ...command.split(' ')], env));
  assert.deepEqual(
    results.map(({ status }) => status),
    [0, 0],
    results[0].output,
  );
});
