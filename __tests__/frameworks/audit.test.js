const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, test } = require('node:test');
const { folders, writeFiles } = require('../support/folder');
const { attempt, BIN, EDITIONS, folderOf, lines, run } = require('./support');

// Minified output with React in it. The losing branch also uses names that React has.
const PROJECT = {
  ...EDITIONS,
  'package.json': '{ "dependencies": { "react": "19", "react-dom": "19" } }',
  'src/App.jsx': lines(
    'export default () => <main>',
    '{/* #if PRO */}',
    '<p suppressHydrationWarning onDoubleClick={(event) => event.currentTarget.getBoundingClientRect("Minified React error")}>Quarterly forecasts</p>',
    '{/* #endif */}',
    'Notes</main>;',
  ),
  'src/main.jsx': lines(
    "import { createRoot } from 'react-dom/client';",
    "import App from './App.jsx';",
    'createRoot(document.body).render(<App />);',
  ),
  'index.html': '<script type="module" src="/src/main.jsx"></script>',
  'app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/page.jsx': lines("'use client';", "export { default } from '../src/App';"),
  'vite.config.mjs': lines(
    "import hashif from 'babel-plugin-hashif/vite';",
    'const options = JSON.parse(process.env.OPTIONS);',
    "export default { plugins: options ? [hashif(options)] : [], build: { outDir: 'out', sourcemap: Boolean(options) } };",
  ),
  'webpack.config.js': lines(
    'const options = JSON.parse(process.env.OPTIONS);',
    "const rule = { test: /\\.jsx$/, loader: 'babel-loader', options: { presets: [['@babel/preset-react', { runtime: 'automatic' }]] } };",
    "module.exports = { mode: 'production', entry: './src/main.jsx', output: { path: `${__dirname}/out`, clean: true }, module: { rules: [rule] },",
    "devtool: options && 'source-map', plugins: options ? [require('babel-plugin-hashif/webpack')(options)] : [] };",
  ),
  'next.config.mjs': lines(
    "import withHashif from 'babel-plugin-hashif/next';",
    'const options = JSON.parse(process.env.OPTIONS);',
    "const config = { output: 'export', productionBrowserSourceMaps: Boolean(options) };",
    'export default options ? withHashif(config, options) : config;',
  ),
};

for (const command of [['vite', 'build'], ['webpack'], ['next', 'build']]) {
  test(`the audit of ${command[0]}'s output passes the right build, and no other`, () => {
    const root = folderOf(PROJECT);
    const audit = (options) => {
      run(root, command, { OPTIONS: JSON.stringify(options), NODE_ENV: 'production' });
      const { status, output } = attempt(root, ['node', BIN, 'audit', 'out', '--src', 'src']);
      return `${status} ${output}`;
    };
    assert.match(audit({ redact: true }), /^0 No leaks/);
    assert.match(audit({}), /^1 src\/App\.jsx:2:.*"Quarterly forecasts" is in \S+\.map\. /);
    // Next also prerenders the text into a page, and then the finding rests on the script's map.
    assert.match(
      audit({ build: 'pro', redact: true }),
      /^1 src\/App\.jsx:2:.*(?:"Quarterly forecasts" is in|a source map leads from \S+\.js into it)/,
    );
    assert.match(audit(false), /^1 src\/App\.jsx:2:.*"Quarterly forecasts" is in \S+(?<!\.map)\. /);
  });
}

const outside = folders(after);
const caches = outside();

// Neither the branch nor the module that it imports has a word of its own.
const WORDLESS = {
  ...PROJECT,
  'package.json': '{ "dependencies": { "next": "*", "react": "19", "react-dom": "19" } }',
  '.gitignore': 'out\n.next\n',
  'src/App.jsx': lines(
    '// #if PRO',
    "import { Chart } from './Chart.jsx';",
    '// #endif',
    'export default function App({ size = Date.now() }) {',
    '  // #if PRO',
    '  size *= 100;',
    '  // #endif',
    '  return <main>{/* #if PRO */}<Chart size={size} />{/* #endif */}<p title={size}>Notes</p></main>;',
    '}',
  ),
  // Used once, App would be inlined, which the last test is about.
  'src/main.jsx': PROJECT['src/main.jsx'].replace('<App />', '[<App />, <App size={2} />]'),
  'src/Chart.jsx': 'export const Chart = ({ size }) => <b>{size / Math.random()}</b>;',
  'vite.config.mjs': "export default { build: { outDir: 'out', sourcemap: 'hidden' } };",
  'webpack.config.js': PROJECT['webpack.config.js'].replace(/devtool.*/, "devtool: 'hidden-nosources-source-map' };"),
  'next.config.mjs': "export default { output: 'export', productionBrowserSourceMaps: true };",
};

/** Returns a function that builds an edition in a copy, and audits that as the free one. */
function auditorOf(files, command) {
  const root = outside(files);
  fs.symlinkSync(path.join(__dirname, 'node_modules'), path.join(root, 'node_modules'));
  return (build, ofAudit) => {
    const env = { OPTIONS: 'false', NODE_ENV: 'production', HASHIF_CACHE_DIR: caches };
    run(root, ['node', BIN, 'run', '--build', build, '--out', 'out', '--', ...command], env);
    return attempt(root, ['node', BIN, 'audit', 'out', '--src', 'src', '--min-verified', '100'], {
      ...env,
      ...ofAudit,
    });
  };
}

for (const command of [['vite', 'build'], ['webpack'], ['next', 'build']]) {
  test(`the receipt and ${command[0]}'s source maps verify the right edition, and show the wrong one`, () => {
    const audit = auditorOf(WORDLESS, command);
    // Some of Next's scripts have no map, and could hold the orphan.
    assert.match(
      audit('free').output,
      command[0] === 'next' ? /0 leaked, 3 verified/ : /\nVerified: 3 by receipt, 1 by map\.\n$/,
    );
    const { status, output } = audit('pro');
    assert.deepEqual(
      [status, ...output.match(/^src\S+(?=: error)/gm)],
      [1, 'src/App.jsx:1:1', 'src/App.jsx:5:3', 'src/App.jsx:8:16', 'src/Chart.jsx:1:1'],
    );
    assert.equal(output.match(/a source map leads/g).length, 3);
  });
}

test('a module that webpack’s minifier has inlined, and left out of the map, is not verified without a receipt', () => {
  const audit = auditorOf({ ...WORDLESS, 'src/main.jsx': PROJECT['src/main.jsx'] }, ['webpack']);
  assert.match(audit('pro', { HASHIF_CACHE_DIR: outside() }).output, /1 leaked, 0 verified absent, 3 unverified/);
});

const BLOCK = '// #if PRO\nconst seats = 1000;\n// #else\nconst seats = 10;\n// #endif\nconsole.log(seats);\n';
const IN_MARKUP = '<!-- #if PRO --><b>1</b><!-- #endif -->';
for (const [template, main, component, edit] of [
  ['react', 'main.jsx', 'App.jsx', (text) => text.replace('<>', '<>{/* #if PRO */}<b>1</b>{/* #endif */}')],
  ['vue', 'main.js', 'App.vue', (text) => text.replace('<template>', `<template>${IN_MARKUP}`)],
  ['svelte', 'main.js', 'App.svelte', (text) => text + IN_MARKUP],
]) {
  test(`the right build of Vite's ${template} template is verified whole, with no setting`, () => {
    const holder = outside();
    run(holder, ['create-vite', 'app', '--template', template, '--no-interactive']);
    const root = writeFiles(path.join(holder, 'app'), {
      'hashif.config.json': JSON.stringify({
        builds: { free: { symbols: { PRO: false } }, pro: { symbols: { PRO: true } } },
        outputs: ['dist'],
        only: { 'src/pro': 'PRO' },
      }),
      'src/pro/a.js': 'export const a = 1;',
    });
    fs.symlinkSync(path.join(__dirname, 'node_modules'), path.join(root, 'node_modules'));
    const change = (name, how) =>
      fs.writeFileSync(path.join(root, 'src', name), how(fs.readFileSync(path.join(root, 'src', name), 'utf8')));
    change(main, (text) => text + BLOCK);
    change(component, edit);
    const env = { HASHIF_CACHE_DIR: caches };
    const outcomes = ['free', 'pro'].map((build) => {
      run(root, ['node', BIN, 'run', '--build', build, '--', 'vite', 'build'], env);
      const { status, output } = attempt(root, ['node', BIN, 'audit', '--build', 'free', '--min-verified', '100'], env);
      return [status, /\d+ leaked.*/.exec(output)[0]];
    });
    assert.deepEqual(outcomes, [
      [0, '0 leaked, 3 verified absent, 0 unverified.'],
      [1, '3 leaked, 0 verified absent, 0 unverified.'],
    ]);
  });
}
