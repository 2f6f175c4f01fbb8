const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** Imports point one way: a folder may import only from the rows above its own. */
const LAYERS = [
  ['core'],
  ['conditions', 'javascript'],
  ['1-scan'],
  ['2-parse'],
  ['3-plan'],
  ['4-resolve'],
  ['5-visitor', '5-text'],
  ['6-verify'],
  ['pipeline'],
  ['check'],
  ['audit', 'retire', 'types'],
  ['hosts'],
];

function importRule(folder, row) {
  const forbidden = LAYERS.slice(row)
    .flat()
    .filter((other) => other !== folder);
  const patterns = ['node:fs', ...forbidden.map((other) => `**/../${other}`)];
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

module.exports = [
  { ignores: ['dist', '__fixtures__', '**/.scratch', '**/.next', '**/.stage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
  ...typescript.configs.strict.map((config) => ({ ...config, files: ['**/*.ts', '**/*.tsx'] })),
  {
    files: ['src/**/*.ts', 'editors/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // With `noUncheckedIndexedAccess`, this is how an index that is known to be in range is said.
      '@typescript-eslint/no-non-null-assertion': 'off',
      // What only some runs need is loaded when they do, and Babel's plugins cannot wait for `import()`.
      '@typescript-eslint/no-require-imports': 'off',
      'no-control-regex': 'off',
    },
  },
  ...LAYERS.slice(0, -1).flatMap((folders, row) => folders.map((folder) => importRule(folder, row))),
  { files: ['examples/**'], languageOptions: { globals: globals.browser } },
];
