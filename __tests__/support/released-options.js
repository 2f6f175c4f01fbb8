import { lines } from './babel';

// Rows of released.test.js. A release adds rows here, and changes or removes none.
//
// A row has options, and what they make of `source` in `file`, among other `files` and with the variables `env`:
//   calls   the functions that the result still calls
//   codes   the diagnostics
//   error   the code of what is thrown
//   mapped  the functions that the source map's text calls

const block = (condition, body) => lines(`// #if ${condition}`, body, '// #endif', '');
const either = (condition) => block(condition, lines('a();', '// #else', 'b();'));
const row = (options, source, expected, more) => ({ options, source, expected, file: 'src/a.js', ...more });

const [A, B, UNTOUCHED] = [{ calls: 'a' }, { calls: 'b' }, { calls: 'a b' }];
const EITHER = either('A');
const FENCED = lines('// dev:start 2', 'a();', '// dev:end', 'b();');
const WARNS = '// #warning slow';
const marker = (when) => ({ markers: [{ start: 'dev:start', end: 'dev:end', when }] });
const inPackage = { file: 'node_modules/zip/a.js' };
const withVariable = { env: { HASHIF_A: 'yes' } };

export const BUILDS = { build: 'free', builds: { free: { symbols: { A: false } }, pro: { symbols: { A: true } } } };
const withBuilds = { files: { 'hashif.config.json': JSON.stringify(BUILDS) } };

/** Every host takes these. */
export const COMMON = [
  row({ symbols: { A: true } }, EITHER, A),
  row({ directives: { debug: false } }, '// #debug\na();\nb();', B),
  row({ directives: { trace: true } }, '// #!trace\na();', { ...A, codes: [] }),
  row({ directives: { level: (text, { N }) => N >= text }, symbols: { N: 1 } }, '// #level 2\na();\nb();', B),
  row({ directives: { call: (text) => `${text}();` } }, '// #call a', A),
  row({ strict: true }, EITHER, { error: 'unknown-symbol' }),
  row({ env: ['HASHIF_A'] }, either('HASHIF_A'), A, withVariable),
  row({ env: ['HASHIF_*'] }, either('HASHIF_A'), A, withVariable),
  row({ env: true }, either('HASHIF_A'), A, withVariable),
  row({ prefixes: ['@'] }, EITHER.replaceAll('#', '@'), B),
  row({ tags: { T: false } }, 'a(); // [T/]\nb();', B),
  row({ tags: { T: true, U: 'c();' } }, 'a(); // [T/]\n/* [U] */ b(); /* [/U] */', { calls: 'a c' }),
  row(marker('A'), FENCED, B),
  row(marker(false), FENCED, B),
  row({ ...marker((text, { N }) => text !== N), symbols: { N: '2' } }, FENCED, B),
  row({ uncomment: '//? ' }, block('true', '//? a();'), A),
  row({ verbose: true }, block('true', 'a();'), { codes: ['decision'] }),
  row({ rules: { 'warning-directive': 'off' } }, WARNS, { codes: [] }),
  row({ rules: { 'warning-directive': 'error' } }, WARNS, { error: 'warning-directive' }),
  row({ rules: { 'warning-directive': 'warning' }, strict: true }, WARNS, { codes: ['warning-directive'] }),
  row({ languages: { '.tpl': '.js' } }, '/* #if A */ a(); /* #endif */ b();', B, { file: 'src/a.tpl' }),
  row({ templates: true }, `\`\n${EITHER}\`;`, B),
  row({ redact: true }, EITHER, { mapped: 'b' }),
  row({ nodeModules: true }, EITHER, B, inPackage),
  row({ nodeModules: ['zip'] }, EITHER, B, inPackage),
];

/** These, every host that reads the configuration, and that file. */
export const OF_PROJECTS = [
  row({ include: 'src/b*.js' }, EITHER, UNTOUCHED, { files: { 'src/b.js': '' } }),
  row({ include: ['src', '!src/a.js'] }, EITHER, UNTOUCHED),
  row({ include: /b\.js$/ }, EITHER, UNTOUCHED),
  row({ exclude: 'src' }, EITHER, UNTOUCHED),
  row({ exclude: ['**/a.js'] }, EITHER, UNTOUCHED),
  row({ exclude: [/a\.js$/] }, EITHER, UNTOUCHED),
  row({ only: { src: 'A' }, symbols: { A: false } }, EITHER, { error: 'absent-file' }),
  row({ only: { '**/{a,b}.j?': 'A' }, symbols: { A: false } }, 'a();', { error: 'absent-file' }),
  row({ only: { src: 'A' }, symbols: { A: true } }, EITHER, A),
  ...['.env', '.env.local', '.env.test', '.env.test.local'].map((name) =>
    row({ envFiles: true, env: ['HASHIF_A'] }, either('HASHIF_A'), A, { files: { [name]: 'HASHIF_A=yes' } }),
  ),
];

/** These, every plugin. */
export const OF_PLUGINS = [
  row({ config: 'other.json' }, EITHER, A, { files: { 'other.json': '{ "symbols": { "A": true } }' } }),
  row({ config: false }, EITHER, B, { files: { 'hashif.config.json': '{ "symbols": { "A": true } }' } }),
  row({ build: 'pro' }, EITHER, A, withBuilds),
  row({ build: 'pro' }, EITHER, A, { ...withBuilds, env: { HASHIF_BUILD: 'free' } }),
  row({ build: 'none' }, EITHER, { error: 'invalid-option' }, withBuilds),
  row({ symbols: { A: true } }, EITHER, A, withBuilds),
];

/** What every plugin does with no options. */
export const UNASKED = [
  row({}, EITHER, { ...B, codes: [], mapped: 'a b' }),
  row({}, EITHER, UNTOUCHED, inPackage),
  row({}, either('HASHIF_A'), B, withVariable),
  row({}, either('A === false'), A, withBuilds),
  row({}, EITHER, A, { ...withBuilds, env: { HASHIF_BUILD: 'pro' } }),
  row({}, EITHER, A, {
    files: { 'hashif.config.json': JSON.stringify({ ...BUILDS, envFiles: true }), '.env': 'HASHIF_BUILD=pro' },
  }),
];

/** This, all but the Babel plugin. */
export const ROOT = [
  row({ root: 'src' }, '// #include ../b.js', { error: 'include-failed' }, { files: { 'b.js': 'b();' } }),
];
