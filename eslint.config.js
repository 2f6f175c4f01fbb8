const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');
const imports = require('./lint/imports');

/** Imports point one way: within each of these folders, a part may import only from the rows above its own. */
const LAYERS = {
  src: [['compiler'], ['project'], ['tools'], ['hosts'], ['api.ts', 'config.ts', 'index.ts']],
  'src/compiler': [
    ['core'],
    ['conditions', 'javascript'],
    ['1-scan'],
    ['2-parse'],
    ['3-plan'],
    ['4-resolve'],
    ['5-visitor', '5-text'],
    ['6-verify'],
    ['pipeline'],
  ],
  'src/project': [['files'], ['config'], ['mirror', 'graph'], ['copy']],
  'src/tools': [
    ['view', 'transform'],
    ['type-check'],
    ['check'],
    ['audit', 'editor', 'init', 'retire', 'run', 'symbols'],
    ['lint'],
  ],
  'src/hosts': [['babel', 'bundlers', 'eslint', 'lsp', 'metro', 'register', 'tsserver'], ['cli']],
};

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
  {
    files: ['src/**/*.ts'],
    plugins: { imports },
    rules: {
      'imports/direction': ['error', { layers: LAYERS, readsNoFiles: 'src/compiler' }],
      'imports/no-circle': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/project/files/paths.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { name: 'node:url', importNames: ['fileURLToPath'], message: 'Use `pathOfUrl`.' },
      ],
    },
  },
  { files: ['examples/**'], languageOptions: { globals: globals.browser } },
];
