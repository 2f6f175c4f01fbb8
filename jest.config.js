/** The suites that cannot run on Windows, by what they need. `npm run test:windows` covers their subjects there. */
const NOT_ON_WINDOWS = {
  'a POSIX shell, signals or symbolic links': `audit-receipt check-in-ci cli docs echo echo-as-data eslint hooks include only released
    run run-git run-outputs run-packages run-saving`,
  'paths with `/` in messages': 'audit audit-maps config graph spellings',
};

const skipped = process.platform === 'win32' ? Object.entries(NOT_ON_WINDOWS) : [];
for (const [need, names] of skipped) console.warn(`Skipped, since they need ${need}: ${names.replace(/\s+/g, ', ')}.`);

module.exports = {
  testEnvironment: '<rootDir>/__tests__/support/environment.js',
  testMatch: ['<rootDir>/__tests__/*.test.js'],
  modulePathIgnorePatterns: [
    '<rootDir>/examples',
    '<rootDir>/__tests__/(hosts|oldest|babel8|frameworks|vscode|windows)',
    '<rootDir>/editors',
  ],
  transformIgnorePatterns: ['/node_modules/', '/dist/'],
  maxWorkers: 2,
  testTimeout: 60000,
  testPathIgnorePatterns: skipped.flatMap(([, names]) => names.split(/\s+/).map((name) => `/${name}[.]test[.]js$`)),
};
