const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** Imports point toward the core: a folder may not import those that come after it here. */
const LAYERS = ['core', 'script', 'languages', 'visitor', 'text', 'check', 'hosts'];

module.exports = [
  { ignores: ['dist', '__fixtures__', '**/.scratch'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['__tests__/**'], languageOptions: { globals: globals.jest } },
  ...typescript.configs.strict.map((config) => ({ ...config, files: ['**/*.ts', '**/*.tsx'] })),
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // With `noUncheckedIndexedAccess`, this is how an index that is known to be in range is said.
      '@typescript-eslint/no-non-null-assertion': 'off',
      'no-control-regex': 'off',
    },
  },
  ...LAYERS.slice(0, -1).map((layer, index) => ({
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: ['node:fs', ...LAYERS.slice(index + 1).map((outer) => `**/../${outer}`)] },
      ],
    },
  })),
  { files: ['examples/**'], languageOptions: { globals: globals.browser } },
];
